-- Drives `kplc lsp` from Neovim's own client, as `.ci/neovim` does from the repository's root.
-- Where Neovim has a command, that is used, and the buffer or the cursor is what is checked.

local WITH_MISTAKE = {
  "program Demo; (* Tính tổng 😀 *)",
  "var (* 😀 số *) total : integer;",
  "begin",
  "(* 😀😀 *) Total := 1 (* ệ *)",
  "total := TOTAL + 1; call WriteI(total) end.",
}
local FORMATTED = {
  "PROGRAM Demo; (* Tính tổng 😀 *)",
  "VAR (* 😀 số *) sum : INTEGER;",
  "",
  "BEGIN",
  "  (* 😀😀 *)",
  "  sum := 1; (* ệ *)",
  "  sum := sum + 1;",
  "  CALL WriteI(sum)",
  "END.",
}
local TIMEOUT_MS = 10000

---@type string[]
local notices = {}
vim.notify = function(message) table.insert(notices, message) end
vim.ui.select = function(items, _, choose) choose(items[1]) end

---@param what string
---@param holds fun(): boolean
local function await(what, holds)
  local held = vim.wait(TIMEOUT_MS, holds, 5)
  assert(held, what .. " failed:\n" .. table.concat(vim.fn.getline(1, "$"), "\n") .. "\n" .. vim.inspect(notices))
  io.write("ok: ", what, "\n")
end

---@param lines string[]
---@param line_end string
---@param name? string
---@return string path
local function open(lines, line_end, name)
  local path = vim.fn.tempname() .. (name or " bài [1].kpl")
  vim.fn.writefile(vim.split(table.concat(lines, line_end) .. line_end, "\n"), path, "b")
  vim.cmd("edit " .. vim.fn.fnameescape(path))
  return path
end

--- The line, from 1, and the byte, from 0, where some text starts.
---@param line integer
---@param text string
---@return integer[]
local function place(line, text) return { line, vim.fn.getline(line):find(text, 1, true) - 1 } end

---@param line_end string
local function fix_rename_and_format(line_end)
  local path = open(WITH_MISTAKE, line_end)
  await("a diagnostic at the missing `;`", function()
    local found = vim.tbl_map(function(it) return { it.code, { it.lnum + 1, it.col } } end, vim.diagnostic.get(0))
    return vim.deep_equal(found, { { "E0201", place(4, " (* ệ") } })
  end)

  vim.api.nvim_win_set_cursor(0, place(5, "TOTAL"))
  vim.lsp.buf.definition()
  await("definition", function() return vim.deep_equal(vim.api.nvim_win_get_cursor(0), place(2, "total")) end)

  vim.api.nvim_win_set_cursor(0, { 4, 0 })
  vim.lsp.buf.code_action()
  await("the fix", function() return vim.fn.getline(4):find("1; ", 1, true) ~= nil and #vim.diagnostic.get(0) == 0 end)

  vim.api.nvim_win_set_cursor(0, place(4, "Total"))
  vim.lsp.buf.rename("sum")
  await("rename", function() return vim.fn.getline(5) == "sum := sum + 1; call WriteI(sum) end." end)

  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format()
  vim.cmd("silent write")
  local wanted = table.concat(FORMATTED, line_end) .. line_end
  await("formatting", function() return table.concat(vim.fn.readfile(path, "b"), "\n") == wanted end)
end

---@param method string
---@return any result
local function ask(method)
  local responses = vim.lsp.buf_request_sync(0, method, vim.lsp.util.make_position_params(0, "utf-16"), TIMEOUT_MS)
  local _, response = next(responses or {})
  assert(response and not (response.error or response.err), method .. " failed: " .. vim.inspect(responses))
  return response.result
end

---@param example string
local function type_out(example)
  open({ "" }, "\n")
  await("an empty file has an error", function() return #vim.diagnostic.get(0) > 0 end)
  vim.wo.virtualedit = "onemore"
  local characters, hovers, completions = vim.fn.split(table.concat(vim.fn.readfile(example), "\n"), [[\zs]]), 0, 0
  for _, character in ipairs(characters) do
    local line, column = vim.fn.line("$") - 1, #vim.fn.getline("$")
    vim.api.nvim_buf_set_text(0, line, column, line, column, vim.split(character, "\n"))
    vim.api.nvim_win_set_cursor(0, { vim.fn.line("$"), #vim.fn.getline("$") })
    hovers = hovers + (ask("textDocument/hover") and 1 or 0)
    completions = completions + math.min(#ask("textDocument/completion"), 1)
  end
  local summary = ("%d characters typed, %d with a hover, %d with completions"):format(#characters, hovers, completions)
  await(summary, function() return hovers > 0 and completions > 0 and #vim.diagnostic.get(0) == 0 end)
end

---@return integer[] ids
local function running_clients()
  return vim.tbl_map(function(it) return it.id end, (vim.lsp.get_clients or vim.lsp.get_active_clients)())
end

local function restart()
  local function has_error() return #vim.diagnostic.get(0) == 1 end
  open(WITH_MISTAKE, "\n", "SUM.KPL")
  await("a name in capitals", has_error)

  vim.lsp.stop_client(running_clients(), true)
  await("the server is killed", function() return #running_clients() == 0 and not has_error() end)
  vim.cmd("edit")
  await("`:edit` starts it again", has_error)

  local old = running_clients()[1]
  vim.cmd("KplRestart")
  await("`:KplRestart` replaces it", function()
    local ids = running_clients()
    return #ids == 1 and ids[1] ~= old and has_error()
  end)
end

local passed, failure = pcall(function()
  fix_rename_and_format("\n")
  fix_rename_and_format("\r\n")
  type_out("kpl-examples/calculator.kpl")
  restart()
end)
if not passed then io.stderr:write(failure, "\n") end
vim.cmd(passed and "quitall!" or "cquit")
