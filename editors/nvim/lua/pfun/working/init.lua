---`:PfunTrace`, `:PfunDerive` and `:PfunMachine`, and the keys of the split that they open.
local Pane = require('pfun.working.pane')
local Source = require('pfun.working.source')
local actions = require('pfun.working.actions')
local server = require('pfun.server')

local M = {}

---Each command's views. Its default is the first that suits the item.
---@type table<string, string[]>
local VIEWS = {
  PfunTrace = { 'trace', 'debruijn', 'graph' },
  PfunDerive = { 'typing', 'evaluation', 'closures', 'step', 'phi', 'w', 'denotation' },
  PfunMachine = { 'secd', 'css', 'c', 'e' },
}

local pane ---@type pfun.Pane?

---@param action fun(pane: pfun.Pane, amount: integer)
---@param direction 1|-1
---@param is_counted? boolean
---@return fun(pane: pfun.Pane)
local function towards(action, direction, is_counted)
  return function(target)
    action(target, direction * (is_counted and vim.v.count1 or 1))
  end
end

local function help()
  vim.cmd.help('pfun-keys')
end

---@type [string[], fun(pane: pfun.Pane), string][]
local KEYS = {
  { { 'J', ']]' }, towards(actions.step, 1, true), 'Step forward' },
  { { 'K', '[[' }, towards(actions.step, -1, true), 'Step back' },
  { { 'm' }, actions.more, 'Fetch more' },
  { { '<Tab>' }, towards(actions.next_redex, 1), 'Go to the next redex' },
  { { '<S-Tab>' }, towards(actions.next_redex, -1), 'Go to the previous redex' },
  { { '<CR>', '<2-LeftMouse>' }, actions.enter, 'Reduce the redex, or fold the judgement' },
  { { 'za' }, actions.toggle, 'Fold or unfold the judgement' },
  { { 'u' }, actions.reset, 'Start again' },
  { { 's' }, actions.justify, 'Show the derivation of this step, or go back' },
  { { 'S' }, actions.resize, 'Set the size of the base type' },
  { { 'gd' }, actions.go_to_source, 'Go to the source' },
  { { 'gv' }, actions.switch_view, 'Switch to another view' },
  { { 'Y' }, actions.yank_latex, 'Yank as LaTeX' },
  { { 'g?' }, help, 'Show the keys' },
  { { 'q' }, Pane.close, 'Close' },
}

---@param source pfun.Source
---@return pfun.Pane
local function open(source)
  local opened = Pane.new(source)
  for _, key in ipairs(KEYS) do
    for _, name in ipairs(key[1]) do
      vim.keymap.set('n', name, function()
        key[2](opened)
      end, { buffer = opened.bufnr, nowait = true, desc = key[3] })
    end
  end
  vim.bo[opened.bufnr].filetype = 'pfun-working'
  return opened
end

---Shows a view of the item at a position. There is one split, which moves to the current tab page.
---@param bufnr integer
---@param position lsp.Position
---@param view string
function M.show(bufnr, position, view)
  local source = Source.new(bufnr, position)
  if pane and pane:is_open() and vim.fn.bufwinid(pane.bufnr) == -1 then
    pane:close()
  end
  if pane and pane:is_open() then
    pane.source:release()
    pane.source = source
    vim.api.nvim_set_current_win(pane:window())
  else
    pane = open(source)
  end
  pane:show({ view = view })
end

---@param command string
---@param found? { views: { id: string }[] }
---@return string[] views Those of the command's that suit the item.
local function suitable(command, found)
  local ids = vim.tbl_map(function(view)
    return view.id
  end, found and found.views or {})
  return vim.tbl_filter(function(id)
    return vim.list_contains(ids, id)
  end, VIEWS[command])
end

---@return boolean
local function is_in_pane()
  return pane ~= nil and pane.bufnr == vim.api.nvim_get_current_buf()
end

---@param command string
---@param view? string
function M.run(command, view)
  local views = VIEWS[command]
  if view and not vim.list_contains(views, view) then
    return server.complain(('`:%s` has no view `%s`. Choose from %s.'):format(command, view, table.concat(views, ', ')))
  end
  ---When no view suits, the first is asked for all the same: the server then says why it does not.
  ---@param found? table
  ---@return string
  local function chosen(found)
    return view or suitable(command, found)[1] or views[1]
  end
  if is_in_pane() then
    pane:ask('pfun/views', {}, function(found)
      pane:show({ view = chosen(found) })
    end)
    return
  end
  local nothing = 'there is no working to show here. Put the cursor on an expression, a definition or a claim.'
  local found, reason = server.ask_at_cursor('pfun/views', nil, nothing)
  if not found then
    return server.complain(reason)
  end
  M.show(vim.api.nvim_get_current_buf(), found.range.start, chosen(found))
end

---@param command string
---@param prefix string
---@return string[]
function M.complete(command, prefix)
  local views = is_in_pane() and VIEWS[command] or suitable(command, (server.ask_at_cursor('pfun/views')))
  return vim.tbl_filter(function(view)
    return vim.startswith(view, prefix)
  end, views)
end

return M
