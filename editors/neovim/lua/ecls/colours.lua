--- The highlight groups, derived from the colour scheme.
local M = {}

local links = {
  EclsHeading = "Title",
  EclsDim = "Comment",
  EclsName = "Identifier",
  EclsKeyword = "Keyword",
  EclsMemory = "Special",
  EclsGood = "DiagnosticOk",
  EclsWarning = "DiagnosticWarn",
  EclsError = "DiagnosticError",
  EclsAction = "Function",
  EclsChanged = "DiffAdd",
  EclsFrontier = "CursorLine",
  EclsChecked = "CursorLine",
  EclsRunning = "DiagnosticWarn",
  EclsPending = "Comment",
}

function M.define()
  for group, target in pairs(links) do
    vim.api.nvim_set_hl(0, group, { link = target, default = true })
  end
end

return M
