if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = "(* %s *)"
vim.bo.comments = "s:(*,m:  ,e:*)"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.suffixesadd = ".ec,.eca"
vim.cmd("setlocal iskeyword+=39")
vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< suffixesadd< iskeyword<"

if vim.fn.has("nvim-0.10") == 1 then
  require("ecls").attach(vim.api.nvim_get_current_buf())
elseif not vim.g.ecls_warned_of_version then
  vim.g.ecls_warned_of_version = true
  vim.notify("ecls: checking proofs needs Neovim 0.10 or later. Highlighting still works.", vim.log.levels.WARN)
end
