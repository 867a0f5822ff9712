-- KPL in Neovim. Copy this file into ~/.config/nvim/plugin/.
local start = vim.lsp.start or vim.lsp.start_client
local client_id

--- Attaches the current buffer, and first starts the server if it is not running.
local function attach()
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  if not client or client:is_stopped() then
    client_id = start({ name = "kplc", cmd = { "kplc", "lsp" } }, { reuse_client = function() return false end })
  end
  if client_id then vim.lsp.buf_attach_client(0, client_id) end
end

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*.[kK][pP][lL]", command = "set filetype=kpl" })
vim.api.nvim_create_autocmd("FileType", { pattern = "kpl", callback = function()
  vim.bo.commentstring, vim.bo.omnifunc = "(* %s *)", "v:lua.vim.lsp.omnifunc"
  attach()
end })

vim.api.nvim_create_user_command("KplRestart", function()
  local client = client_id and vim.lsp.get_client_by_id(client_id)
  if client then client:stop() end
  client_id = nil
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].filetype == "kpl" then vim.api.nvim_buf_call(buffer, attach) end
  end
end, { desc = "Restart the KPL language server" })
