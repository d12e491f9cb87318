--- Inlay hints that never describe text that is gone.
local server = require("ecls.server")

local M = {}

---@param buf integer
---@param first integer
---@param last integer
local function clear(buf, first, last)
  for name, namespace in pairs(vim.api.nvim_get_namespaces()) do
    if name:match("lsp.inlayhint$") then
      vim.api.nvim_buf_clear_namespace(buf, namespace, first, last)
    end
  end
end

--- Neovim keeps the hints of edited lines until the server has new ones, which
--- takes a run of the checker. This drops them at once.
---@param buf integer
function M.enable(buf)
  vim.lsp.inlay_hint.enable(true, { bufnr = buf })
  vim.api.nvim_buf_attach(buf, false, {
    on_lines = function(_, _, _, first, _, last)
      vim.schedule(function()
        if vim.api.nvim_buf_is_loaded(buf) then
          clear(buf, first, last + 1)
        end
      end)
      return server.client(buf) == nil
    end,
  })
end

return M
