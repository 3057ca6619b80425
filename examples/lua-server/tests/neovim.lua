-- Runs inside Neovim, with the file open. It exits with status 1 and a message if a step fails.

local function same(found, wanted)
  assert(vim.deep_equal(found, wanted), vim.inspect(found) .. " is not " .. vim.inspect(wanted))
end

local function await(what, condition)
  assert(vim.wait(20000, condition, 10), "waited in vain for " .. what)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "tx", false)
end

local function session()
  local buffer = vim.api.nvim_get_current_buf()
  local id = vim.lsp.start_client({ cmd = { vim.env.SERVER }, flags = { debounce_text_changes = 0 } })
  vim.lsp.buf_attach_client(buffer, id)
  local client = vim.lsp.get_client_by_id(id)
  await("the server", function() return client.initialized end)

  local function ask(method, params)
    params.textDocument = vim.lsp.util.make_text_document_params()
    local response = assert(client.request_sync("textDocument/" .. method, params, 20000, buffer))
    return assert(response.result, vim.inspect(response.err))
  end

  local symbols = ask("documentSymbol", {})
  same({ symbols[1].name, symbols[2].name, symbols[2].children[1].name }, { "greeting", "greet", "line" })
  same(ask("foldingRange", {}), { { startLine = 1, endLine = 3 } })
  -- The fourth token is the string, of four UTF-16 units.
  same(vim.list_slice(ask("semanticTokens/full", {}).data, 16, 20), { 0, 2, 4, 1, 0 })
  local completions = ask("completion", { position = { line = 1, character = 8 } })
  same(vim.tbl_map(function(item) return item.label end, completions), { "function", "greet", "greeting", "line", "name" })
  same(vim.diagnostic.get(buffer), {})

  -- The `then` is missing. Neovim turns the server's UTF-16 column into bytes.
  press("Goif greeting == '🦀' greet('é') end<Esc>")
  await("the diagnostic", function()
    local all = vim.diagnostic.get(buffer)
    return #all == 1 and all[1].lnum == 5 and all[1].col == #"if greeting == '🦀' " and all[1].message:find("found a name")
  end)

  local offered
  vim.ui.select = function(items, _, choose)
    offered = #items
    choose(items[1], 1)
  end
  vim.lsp.buf.code_action()
  await("the diagnostic to go", function() return offered and #vim.diagnostic.get(buffer) == 0 end)
  same(offered, 1)
  vim.cmd("write")
end

local is_done, failure = pcall(session)
if not is_done then
  io.stderr:write(tostring(failure), "\n", vim.inspect(vim.diagnostic.get(0)), "\n")
end
vim.cmd(is_done and "qall!" or "cquit")
