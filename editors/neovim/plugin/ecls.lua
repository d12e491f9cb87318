if vim.g.loaded_ecls or vim.fn.has("nvim-0.10") == 0 then
  return
end
vim.g.loaded_ecls = true

vim.api.nvim_create_user_command("Ecls", function(call)
  require("ecls").run(call.args)
end, {
  nargs = "+",
  desc = "Work on an EasyCrypt proof",
  complete = function(lead, line)
    return require("ecls.actions").complete(lead, line)
  end,
})

for _, action in ipairs(require("ecls.keys").actions) do
  vim.keymap.set("n", ("<Plug>(ecls-%s)"):format(action.name), function()
    require("ecls").run(action.name)
  end, { desc = action.summary })
end
