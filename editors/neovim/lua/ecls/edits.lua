--- Applies the server's edits, which may arrive while the user is typing.
local server = require("ecls.server")

local M = {}

---@param buffers integer[]
local function break_undo(buffers)
  for _, buf in ipairs(buffers) do
    vim.api.nvim_buf_call(buf, function()
      vim.cmd("let &l:undolevels = &l:undolevels")
    end)
  end
end

--- Handles workspace/applyEdit. Neovim's own handler skips an outdated edit but
--- reports it as applied, and lets it share an undo step with what is being typed.
---@type lsp.Handler
function M.apply(_, params, context)
  local buffers = {}
  for _, change in ipairs(params.edit.documentChanges or {}) do
    local document = change.textDocument
    local buf = document and server.buffer(document.uri)
    if buf and type(document.version) == "number" and document.version ~= vim.lsp.util.buf_versions[buf] then
      return { applied = false, failureReason = "the buffer has changed" }
    end
    buffers[#buffers + 1] = buf
  end
  for uri in pairs(params.edit.changes or {}) do
    buffers[#buffers + 1] = server.buffer(uri)
  end
  local client = assert(vim.lsp.get_client_by_id(context.client_id))
  break_undo(buffers)
  local applied, reason = pcall(vim.lsp.util.apply_workspace_edit, params.edit, client.offset_encoding)
  break_undo(buffers)
  return { applied = applied, failureReason = not applied and tostring(reason) or nil }
end

return M
