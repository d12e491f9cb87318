--- The options: the defaults, then vim.g.ecls, then what setup() was given.
local M = {}

---@class ecls.Config
---@field command? string The ecls executable.
---@field easycrypt? string The EasyCrypt executable. By default the server finds it.
---@field settings? table The server's settings, such as `provers` and `timeout`.
---@field agent? string The agent of the prove actions. By default the server's.
---@field open_goals? boolean Open the goal panel with the first file.
---@field panel_width? number Columns, or a share of the screen when below 1.
---@field inlay_hints? boolean
---@field key_prefix? string|false The prefix of the default keys, or false for none.

---@type ecls.Config
local defaults = {
  command = "ecls",
  settings = vim.empty_dict(),
  open_goals = true,
  panel_width = 0.42,
  inlay_hints = true,
  key_prefix = "<LocalLeader>",
}

local types = {
  command = "string",
  easycrypt = "string",
  settings = "table",
  agent = "string",
  open_goals = "boolean",
  panel_width = "number",
  inlay_hints = "boolean",
  key_prefix = "string",
}

---@type ecls.Config
local given = {}

---@param options ecls.Config
function M.set(options)
  given = vim.tbl_extend("force", given, options)
end

--- A bad option keeps its default, and is named in the second result.
---@return ecls.Config options
---@return string[] problems
function M.get()
  local options, problems = vim.deepcopy(defaults), {}
  local global = type(vim.g.ecls) == "table" and vim.g.ecls or {}
  for name, value in pairs(vim.tbl_extend("force", global, given)) do
    if not types[name] then
      table.insert(problems, ("unknown option `%s`"):format(name))
    elseif type(value) ~= types[name] and not (name == "key_prefix" and value == false) then
      table.insert(problems, ("the option `%s` must be a %s"):format(name, types[name]))
    elseif name ~= "settings" or next(value) then
      options[name] = value
    end
  end
  return options, problems
end

return M
