-- What a user does in Neovim, through its own commands.

local function wait(what, condition)
  assert(vim.wait(60000, condition, 10), "in vain: " .. what .. vim.inspect(vim.diagnostic.get(0)))
end

local function diagnostics(count)
  wait(count .. " diagnostics", function() return #vim.diagnostic.get(0) == count end)
  return vim.diagnostic.get(0)
end

local function marked(found)
  return vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, true)[1]:sub(found.col + 1, found.end_col)
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern)
end

local function ask(method)
  local answers = vim.lsp.buf_request_sync(0, method, vim.lsp.util.make_position_params(0, "utf-16"), 60000)
  return select(2, next(answers)).result
end

vim.ui.select = function(items, _, choose) choose(items[1], 1) end

local function edit_spec()
  vim.cmd("edit draft.toml")
  assert(marked(diagnostics(1)[1]) == "NAEM")
  go_to("NAEM")
  vim.lsp.buf.code_action()
  diagnostics(0)

  go_to([[value:\zsexpr]])
  assert(ask("textDocument/hover").contents.value:find("FIRST  = { NAME, NUMBER, '-', '(' }", 1, true))
  assert(#ask("textDocument/completion") > 5)
  vim.lsp.buf.definition()
  wait("the definition", function() return vim.api.nvim_get_current_line():find("^expr =") ~= nil end)

  go_to("negate")
  vim.lsp.buf.rename("minus")
  wait("the rename", function() return vim.fn.search("negate", "nw") == 0 end)

  vim.cmd([[%s/(number "1")/(wrong)/]])
  assert(diagnostics(1)[1].message:find("does not hold"))
  go_to("(wrong)")
  vim.lsp.buf.code_action()
  diagnostics(0)
  vim.cmd("write")

  vim.cmd("edit Cargo.toml")
  wait("the server", function() return next(vim.lsp.buf_request_sync(0, "textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16"), 1000) or {}) ~= nil end)
  assert(ask("textDocument/documentSymbol") == nil and #vim.diagnostic.get(0) == 0)
end

local function edit_language()
  vim.cmd("edit a.calc")
  assert(marked(diagnostics(1)[1]) == "1")
  go_to("1")
  vim.lsp.buf.code_action()
  diagnostics(0)
  assert(vim.api.nvim_get_current_line() == "/* 😀 */ let x = 1;")

  vim.api.nvim_buf_set_lines(0, 1, 1, true, { "show x;" })
  diagnostics(1)
  local spec = vim.tbl_map(function(line) return (line:gsub("'print'", "'show'")) end, vim.fn.readfile("calc.toml"))
  vim.fn.writefile(spec, "calc.toml")
  diagnostics(0)
  go_to([[sh\zsow]])
  assert(ask("textDocument/completion")[1].label == "show")
end

local passed, failure = xpcall(function() edit_spec(); edit_language() end, debug.traceback)
if passed then io.stdout:write("all steps passed\n") else io.stderr:write(failure .. "\n") end
vim.cmd(passed and "qall!" or "cquit!")
