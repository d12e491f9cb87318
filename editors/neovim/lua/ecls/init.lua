--- EasyCrypt in Neovim, through the ecls language server. See :help ecls.
local actions = require("ecls.actions")
local config = require("ecls.config")
local goals = require("ecls.goals")
local output = require("ecls.output")
local panes = require("ecls.pane")
local server = require("ecls.server")
local status = require("ecls.status")

local M = {}

local group = vim.api.nvim_create_augroup("ecls", {})
local goals_were_opened = false

---@param buf integer
local function refresh_lenses(buf)
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buf })
  else
    vim.lsp.codelens.refresh({ bufnr = buf })
  end
end

---@type table<string, lsp.Handler>
local handlers = {
  ["workspace/applyEdit"] = require("ecls.edits").apply,
  ["$/easycrypt/fileProgress"] = function(_, progress)
    local buf = server.buffer(progress.textDocument.uri)
    if buf and server.client(buf) and status.set_progress(buf, progress) then
      goals.refresh()
      refresh_lenses(buf)
    end
    goals.retitle()
  end,
  ["$/easycrypt/run"] = function(_, run)
    status.set_run(run)
    goals.retitle()
    output.refresh_runs()
  end,
  ["window/showMessage"] = function(_, params)
    local levels = vim.log.levels
    server.say(params.message, ({ levels.ERROR, levels.WARN })[params.type])
  end,
  -- A prompt would swallow what the user is typing. The choices stay in the panel of searches.
  ["window/showMessageRequest"] = function(_, params)
    server.say(params.message .. " See :Ecls runs.")
    return vim.NIL
  end,
}

---@param buf integer
local function on_attach(_, buf)
  local options = config.get()
  vim.api.nvim_clear_autocmds({ group = group, buffer = buf })
  vim.api.nvim_create_autocmd({ "BufEnter", "CursorMoved", "CursorMovedI", "TextChanged", "TextChangedI" }, {
    group = group,
    buffer = buf,
    callback = goals.refresh,
  })
  vim.api.nvim_create_autocmd("LspDetach", {
    group = group,
    buffer = buf,
    callback = function()
      status.forget(buf)
    end,
  })
  if options.inlay_hints then
    require("ecls.hints").enable(buf)
  end
  if options.open_goals and not goals_were_opened and buf == vim.api.nvim_get_current_buf() and not vim.wo.diff then
    goals_were_opened = true
    goals.open()
  end
  goals.refresh()
  actions.load_agents(buf)
end

local function on_exit()
  vim.schedule(function()
    local pane = panes.goals
    if pane:window() and pane.source and not server.client(pane.source) then
      pane:paint_text(pane.source, "The server has stopped. :Ecls restart starts it again.", "warning")
    end
  end)
end

--- Closes the panels with the last other window, so that :quit quits.
local function close_lone_panels()
  local others = vim.tbl_filter(function(win)
    return vim.api.nvim_win_get_config(win).relative == "" and vim.bo[vim.api.nvim_win_get_buf(win)].filetype ~= "ecls"
  end, vim.api.nvim_tabpage_list_wins(0))
  if #others == 1 and others[1] == vim.api.nvim_get_current_win() then
    panes.output:close()
    panes.goals:close()
  end
end

require("ecls.colours").define()
vim.api.nvim_create_autocmd("ColorScheme", { group = group, callback = require("ecls.colours").define })
vim.api.nvim_create_autocmd("QuitPre", { group = group, callback = close_lone_panels })
vim.api.nvim_create_autocmd("WinResized", { group = group, callback = goals.refresh })

--- Sets options. Calling it is not required.
---@param options? ecls.Config
function M.setup(options)
  config.set(options or {})
end

--- Connects a buffer to a server. The file type plugin calls it.
---@param buf integer
function M.attach(buf)
  local options, problems = config.get()
  if #problems > 0 then
    vim.notify_once("ecls: " .. table.concat(problems, "; ") .. ". See :help ecls-options", vim.log.levels.WARN)
  end
  if vim.bo[buf].buftype ~= "" then
    return
  end
  if options.key_prefix then
    require("ecls.keys").map(buf, options.key_prefix)
  end
  if buf == vim.api.nvim_get_current_buf() and vim.wo.signcolumn == "auto" then
    -- Progress marks come and go, and would push the text to and fro.
    vim.opt_local.signcolumn = "yes"
  end
  if vim.api.nvim_buf_get_name(buf) ~= "" then
    server.start(buf, { handlers = handlers, on_attach = on_attach, on_exit = on_exit })
  end
end

--- Runs an action, as :Ecls does.
---@param line string The action's name, and then its argument.
function M.run(line)
  local name, argument = line:match("^%s*(%S*)%s*(.-)%s*$")
  local action = actions.by_name[name]
  if not action then
    return server.say(("There is no action `%s`. See :help :Ecls."):format(name), vim.log.levels.WARN)
  end
  if vim.bo.filetype == "ecls" and panes.goals.source then
    vim.fn.win_gotoid(vim.fn.bufwinid(panes.goals.source))
  end
  action(argument ~= "" and argument or nil)
end

--- What the server is doing for a buffer, for a status line. It is empty at rest.
---@param buf? integer
---@return string
function M.status(buf)
  return status.summary(buf or vim.api.nvim_get_current_buf())
end

return M
