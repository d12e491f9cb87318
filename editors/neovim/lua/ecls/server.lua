--- Starts the language server and talks to it.
local config = require("ecls.config")

local M = {}

M.missing = "`%s` is not an executable. Run `make install` in the ecls repository and put its folder on PATH, "
  .. "or set the option `command`. See :help ecls-options"

---@param message string
---@param level? integer
function M.say(message, level)
  vim.notify("ecls: " .. message, level or vim.log.levels.INFO)
end

--- Client functions became methods in Neovim 0.11.
---@param client vim.lsp.Client
---@param name string
local function call(client, name, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

--- The command line for a subcommand of ecls.
---@param subcommand string
---@return string[]
function M.command_line(subcommand)
  local options = config.get()
  local line = { vim.fs.normalize(options.command), subcommand }
  if options.easycrypt then
    vim.list_extend(line, { "--easycrypt", vim.fs.normalize(options.easycrypt) })
  end
  return line
end

---@param buf integer
---@param hooks { handlers: table<string, lsp.Handler>, on_attach: function, on_exit: function }
function M.start(buf, hooks)
  local cmd, path = M.command_line("serve"), vim.api.nvim_buf_get_name(buf)
  if vim.fn.executable(cmd[1]) == 0 then
    vim.notify_once("ecls: " .. M.missing:format(cmd[1]), vim.log.levels.WARN)
    return
  end
  local settings = config.get().settings
  local own = {
    name = "ecls",
    cmd = cmd,
    root_dir = vim.fs.root(path, { "easycrypt.project", ".git" }) or vim.fs.dirname(path),
    init_options = settings,
    settings = { easycrypt = settings },
    -- The server waits for half-typed text itself.
    flags = { debounce_text_changes = 20 },
  }
  local users = vim.lsp.config and (vim.lsp.config.ecls or vim.lsp.config["*"]) or {}
  local merged = vim.tbl_deep_extend("force", own, users, hooks)
  merged.on_attach = vim.iter({ hooks.on_attach, users.on_attach }):flatten():totable()
  vim.lsp.start(merged, { bufnr = buf })
end

---@param buf integer
---@return vim.lsp.Client?
function M.client(buf)
  return vim.lsp.get_clients({ bufnr = buf, name = "ecls" })[1]
end

--- Sends a request. Without `on_error`, an error is shown to the user.
---@param buf integer
---@param method string
---@param params table
---@param on_result? fun(result: any)
---@param on_error? fun(err: lsp.ResponseError)
---@return fun() cancel Drops the answer, too.
function M.request(buf, method, params, on_result, on_error)
  on_error = on_error or function(err)
    M.say(err.message, vim.log.levels.WARN)
  end
  local client, waiting = M.client(buf), true
  if not client then
    on_error({ code = 0, message = "No server is attached to this buffer. See :checkhealth ecls." })
    return function() end
  end
  local _, id = call(client, "request", method, params, function(err, result)
    if waiting and err then
      on_error(err)
    elseif waiting and on_result then
      on_result(result)
    end
    waiting = false
  end, buf)
  return function()
    if waiting and client.requests[id] then
      call(client, "cancel_request", id)
    end
    waiting = false
  end
end

---@param buf integer
---@param name string A server command, without its `easycrypt.`.
---@param argument table
---@param on_result? fun(result: any)
function M.execute(buf, name, argument, on_result)
  M.request(buf, "workspace/executeCommand", { command = "easycrypt." .. name, arguments = { argument } }, on_result)
end

--- The cursor's place. Outside Insert mode the cursor covers a character, and the
--- place is after it: otherwise the end of a line's last sentence is out of reach.
---@param win integer
---@return lsp.TextDocumentPositionParams
function M.place(win)
  local buf = vim.api.nvim_win_get_buf(win)
  local row, byte = unpack(vim.api.nvim_win_get_cursor(win))
  local line = vim.api.nvim_buf_get_lines(buf, row - 1, row, true)[1]
  if byte < #line and not vim.startswith(vim.api.nvim_get_mode().mode, "i") then
    byte = byte + vim.str_utf_end(line, byte + 1) + 1
  end
  local client = M.client(buf)
  local encoding = client and client.offset_encoding or "utf-8"
  local character = byte
  if encoding ~= "utf-8" then
    local before = line:sub(1, byte)
    character = encoding == "utf-16" and vim.fn.strutf16len(before, true) or vim.fn.strchars(before)
  end
  return { textDocument = { uri = vim.uri_from_bufnr(buf) }, position = { line = row - 1, character = character } }
end

--- The row and byte column, both from 0, of a position that may lie past the text.
---@param buf integer
---@param position lsp.Position
---@return integer row
---@return integer byte
function M.locate(buf, position)
  local client, last = M.client(buf), vim.api.nvim_buf_line_count(buf) - 1
  local row = math.min(position.line, last)
  local line = vim.api.nvim_buf_get_lines(buf, row, row + 1, true)[1]
  local byte = position.character
  if client and client.offset_encoding ~= "utf-8" then
    byte = vim.fn.byteidxcomp(line, byte, client.offset_encoding == "utf-16")
  end
  if position.line > last or byte < 0 then
    return row, #line
  end
  return row, math.min(byte, #line)
end

--- The loaded buffer of a URI.
---@param uri string
---@return integer?
function M.buffer(uri)
  local path = vim.uri_to_fname(uri)
  return vim.iter(vim.api.nvim_list_bufs()):find(function(buf)
    return vim.api.nvim_buf_is_loaded(buf) and vim.api.nvim_buf_get_name(buf) == path
  end)
end

return M
