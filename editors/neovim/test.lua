-- Edits two files in headless Neovim, with the set-up from the manual: `nvim --clean -l test.lua` with `a0` on the PATH.

local manual = vim.fs.joinpath(vim.fs.dirname(arg[0]), "../../docs/editors.md")
assert(load(table.concat(vim.fn.readfile(manual), "\n"):match("```lua\n(.-)```")))()
vim.cmd("filetype on")

local folder = vim.fn.tempname()
vim.fn.mkdir(folder .. "/.git", "p")
vim.fn.mkdir(folder .. "/my lib")
vim.fn.writefile({ "export { convert }", "fn convert { amount } {", "  return amount * 2", "}" }, folder .. "/my lib/rates.a0")
vim.fn.writefile({
  'import "./my lib/rates.a0" as rates',
  "let order={price:3}",
  'return ["é😀", rates.convert { amount: ordr.price }]',
}, folder .. "/main.a0")
vim.cmd.edit(folder .. "/main.a0")
local main = vim.api.nvim_get_current_buf()

local function eventually(what, read, expected)
  local is_reached = vim.wait(30000, function() return vim.deep_equal(read(), expected) end)
  assert(is_reached, ("%s: expected %s, found %s"):format(what, vim.inspect(expected), vim.inspect(read())))
  io.write("ok ", what, "\n")
end

local function line(buffer, number)
  return function() return vim.fn.getbufoneline(buffer, number) end
end

local function codes()
  return vim.tbl_map(function(each) return each.code end, vim.diagnostic.get(main))
end

local function go(word)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(word, "c") > 0, word)
end

local function ask(method)
  local client = vim.lsp.get_clients({ bufnr = main })[1]
  local position = vim.lsp.util.make_position_params(0, client.offset_encoding)
  return client:request_sync("textDocument/" .. method, position, 30000, main).result
end

eventually("diagnostics", codes, { "W_UNUSED", "E_UNBOUND" })

go("ordr")
vim.lsp.buf.code_action({ apply = true })
eventually("quick fix", line(main, 3), 'return ["é😀", rates.convert { amount: order.price }]')
eventually("diagnostics after an edit", codes, {})

vim.lsp.buf.format({ timeout_ms = 30000 })
eventually("formatting", line(main, 3), "let order = { price: 3 }")

go("order\\.")
eventually("hover", function() return ask("hover").contents.value end, "```a0\norder: { price: number }\n```")
go("order\\.\\zsprice")
eventually("completion", function() return ask("completion")[1].label end, "price")
eventually("outline", function() return vim.tbl_map(function(each) return each.name end, ask("documentSymbol")) end, { "rates", "order" })

go("rates\\.convert")
eventually("semantic tokens", function()
  local cursor = vim.api.nvim_win_get_cursor(0)
  return vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos(main, cursor[1] - 1, cursor[2]) or {}, 1, "type")
end, "namespace")

go("convert")
vim.lsp.buf.references(nil, { on_list = function(list) vim.g.references = #list.items end })
eventually("references", function() return vim.g.references end, 3)
vim.lsp.buf.definition()
eventually("definition", function() return { vim.fn.expand("%:t"), vim.fn.line(".") } end, { "rates.a0", 2 })

vim.lsp.buf.rename("double")
eventually("rename in the module", line(vim.api.nvim_get_current_buf(), 1), "export { double }")
eventually("rename in its importer", function() return vim.fn.match(vim.fn.getbufline(main, 1, "$"), "rates.double {") >= 0 end, true)
vim.api.nvim_buf_set_lines(0, 0, 1, true, { "export { other }", "let other = 1" })
eventually("an importer after an unsaved edit", codes, { "E_UNKNOWN_FN" })
