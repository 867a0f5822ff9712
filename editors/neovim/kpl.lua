-- KPL in Neovim. Copy this file into ~/.config/nvim/plugin/.
local start, server = vim.lsp.start or vim.lsp.start_client, nil

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*.kpl", command = "set filetype=kpl" })
vim.api.nvim_create_autocmd("FileType", { pattern = "kpl", callback = function()
  vim.bo.commentstring, vim.bo.omnifunc = "(* %s *)", "v:lua.vim.lsp.omnifunc"
  server = server or start({ name = "kplc", cmd = { "kplc", "lsp" } })
  if server then vim.lsp.buf_attach_client(0, server) end
end })
