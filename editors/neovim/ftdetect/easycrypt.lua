-- Neovim takes .ec for ESQL/C.
if vim.fn.has("nvim-0.8") == 1 then
  vim.filetype.add({ extension = { ec = "easycrypt", eca = "easycrypt" } })
else
  vim.cmd("autocmd BufRead,BufNewFile *.ec,*.eca setlocal filetype=easycrypt")
end
