--- A side window that paints a page laid out by the server.
local config = require("ecls.config")
local server = require("ecls.server")

---@class ecls.Line
---@field segments { text: string, style: string?, mark: string? }[]
---@field command? lsp.Command

---@class ecls.Pane
---@field name string
---@field above? ecls.Pane The pane that it opens under.
---@field buf? integer
---@field source? integer The buffer that the page is about.
---@field lines ecls.Line[]
local Pane = {}
Pane.__index = Pane

local namespace = vim.api.nvim_create_namespace("ecls.pane")

local window_options = {
  colorcolumn = "",
  cursorline = false,
  fillchars = "eob: ",
  foldcolumn = "0",
  foldenable = false,
  list = false,
  number = false,
  relativenumber = false,
  signcolumn = "no",
  spell = false,
  statuscolumn = " ",
  winfixwidth = true,
  wrap = false,
}

---@param name string
---@param above? ecls.Pane
---@return ecls.Pane
local function new(name, above)
  return setmetatable({ name = name, above = above, lines = {} }, Pane)
end

---@return integer? win Its window in this tab page.
function Pane:window()
  local win = self.buf and vim.fn.bufwinid(self.buf) or -1
  return win ~= -1 and win or nil
end

---@return integer columns
function Pane:width()
  local win = self:window()
  return win and vim.api.nvim_win_get_width(win) - 2 or 80
end

---@return integer buf
function Pane:buffer()
  if self.buf and vim.api.nvim_buf_is_loaded(self.buf) then
    return self.buf
  end
  if self.buf and vim.api.nvim_buf_is_valid(self.buf) then
    vim.api.nvim_buf_delete(self.buf, { force = true })
  end
  self.buf = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(self.buf, "ecls://" .. self.name)
  vim.bo[self.buf].filetype = "ecls"
  vim.bo[self.buf].undolevels = -1
  vim.bo[self.buf].modifiable = false
  for _, key in ipairs({ "<CR>", "<2-LeftMouse>" }) do
    vim.keymap.set("n", key, function()
      self:choose(vim.fn.line("."))
    end, { buffer = self.buf, desc = "Choose this line" })
  end
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = self.buf, desc = "Close the panel" })
  return self.buf
end

function Pane:open()
  if self:window() then
    return
  end
  local width, above = config.get().panel_width, self.above and self.above:window()
  local layout = above and { win = above, split = "below" }
    or { win = -1, split = "right", width = math.floor(width < 1 and width * vim.o.columns or width) }
  local win = vim.api.nvim_open_win(self:buffer(), false, layout)
  for option, value in pairs(window_options) do
    vim.api.nvim_set_option_value(option, value, { win = win, scope = "local" })
  end
end

function Pane:close()
  local win = self:window()
  if win and #vim.api.nvim_tabpage_list_wins(0) > 1 then
    vim.api.nvim_win_close(win, true)
  end
end

---@param title string
function Pane:title(title)
  local win = self:window()
  if win then
    vim.api.nvim_set_option_value("winbar", " " .. title:gsub("%%", "%%%%") .. "%<", { win = win, scope = "local" })
  end
end

---@param source integer
---@param lines ecls.Line[]
function Pane:paint(source, lines)
  local buf, texts = self:buffer(), {}
  self.source, self.lines = source, lines
  for row, line in ipairs(lines) do
    local parts = {}
    for i, segment in ipairs(line.segments) do
      parts[i] = segment.text
    end
    texts[row] = table.concat(parts)
  end
  vim.bo[buf].modifiable = true
  vim.api.nvim_buf_set_lines(buf, 0, -1, true, texts)
  vim.bo[buf].modifiable = false
  self:wrap(false)
end

---@param source integer
---@param text string
---@param style? string
function Pane:paint_text(source, text, style)
  local lines = {}
  for row in vim.gsplit(text, "\n", { plain = true }) do
    table.insert(lines, { segments = { { text = row, style = style } } })
  end
  self:paint(source, lines)
  self:wrap(true)
end

--- The server wraps pages, but not plain text.
---@param enabled boolean
function Pane:wrap(enabled)
  local win = self:window()
  for _, option in ipairs(win and { "wrap", "linebreak", "breakindent" } or {}) do
    vim.api.nvim_set_option_value(option, enabled, { win = win, scope = "local" })
  end
end

--- Runs the command of a line, and goes back to the source.
---@param row integer
function Pane:choose(row)
  local command = self.lines[row] and self.lines[row].command
  if not command then
    return
  end
  server.request(self.source, "workspace/executeCommand", { command = command.command, arguments = command.arguments })
  vim.fn.win_gotoid(vim.fn.bufwinid(self.source))
end

local goals = new("goals")
local panes = { goals = goals, output = new("output", goals) }

---@param buf integer
---@param row integer
---@param line ecls.Line
---@param faded boolean
local function highlight(buf, row, line, faded)
  local column = 0
  for _, segment in ipairs(line.segments) do
    local stop = column + #segment.text
    for _, name in pairs({ style = faded and "dim" or segment.style, mark = segment.mark }) do
      local group = "Ecls" .. name:gsub("^%l", string.upper)
      vim.api.nvim_buf_set_extmark(buf, namespace, row, column, { end_col = stop, hl_group = group, ephemeral = true })
    end
    column = stop
  end
end

-- Only the lines on the screen are coloured, so that a huge goal paints quickly.
vim.api.nvim_set_decoration_provider(namespace, {
  on_win = function(_, _, buf)
    return buf == panes.goals.buf or buf == panes.output.buf
  end,
  on_line = function(_, _, buf, row)
    local pane = buf == panes.goals.buf and panes.goals or panes.output
    if pane.lines[row + 1] then
      highlight(buf, row, pane.lines[row + 1], vim.b[buf].ecls_outdated == true)
    end
  end,
})

return panes
