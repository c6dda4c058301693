-- Opens the current file in Neovim's own client, makes the first fix, and prints what happened as JSON.
local function diagnostics(count)
  vim.wait(20000, function() return #vim.diagnostic.get(0) == count end)
  return vim.tbl_map(function(each) return each.message end, vim.diagnostic.get(0))
end

local id = vim.lsp.start_client({
  cmd = { vim.env.NODE, vim.env.SUNDOWN, "server" },
  root_dir = vim.env.ROOT,
  settings = { sundown = { ignore = { "lib.idle" } } },
  -- Before 0.8, Neovim does not offer workspace/configuration, and sends its settings only when told to.
  on_init = function(client)
    if vim.fn.has("nvim-0.8") == 0 then
      client.notify("workspace/didChangeConfiguration", { settings = client.config.settings })
    end
  end,
})
vim.lsp.buf_attach_client(0, id)
local before = diagnostics(1)

local here = { line = 1, character = 5 }
local document = { uri = vim.uri_from_bufnr(0) }
local function ask(method, params) return vim.lsp.buf_request_sync(0, method, params, 60000)[id].result end
local hover = ask("textDocument/hover", { textDocument = document, position = here })
local actions = ask("textDocument/codeAction", {
  textDocument = document,
  range = { start = here, ["end"] = here },
  context = { diagnostics = {} },
})
vim.lsp.util.apply_workspace_edit(actions[1].edit, "utf-16")

io.stdout:write(vim.json.encode({
  before = before,
  hover = hover.contents.kind,
  line = vim.fn.getline(2),
  left = #diagnostics(0),
}))
