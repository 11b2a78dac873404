---The split: what it shows, and keeping that up to date. Nothing here waits for the server.
local Page = require('pfun.working.page')
local layout = require('pfun.working.layout')
local server = require('pfun.server')

---@class pfun.Query
---@field view string
---@field choices? integer[][] The redexes picked for the first steps.
---@field step? integer
---@field size? integer
---@field count? integer

---@class pfun.Pane
---@field bufnr integer
---@field source pfun.Source
---@field query pfun.Query
---@field working pfun.Working
---@field page pfun.Page
---@field folded table<string, boolean>
---@field titles table<string, string> Of views, by id.
---@field item_text? string The source that the choices and folds are for.
---@field cancel? fun() Set while a request for working is on its way.
local Pane = {}
Pane.__index = Pane

local CURSOR = vim.api.nvim_create_namespace('pfun.working.cursor')
local CHANGES = { 'textDocument/didChange', 'textDocument/didOpen', 'workspace/didChangeConfiguration' }
local LONGEST_TITLE = 32
local WINDOW_OPTIONS = {
  number = false,
  relativenumber = false,
  signcolumn = 'no',
  foldenable = false,
  spell = false,
  colorcolumn = '',
  cursorline = true,
  linebreak = true,
  breakindent = true,
  listchars = 'leadmultispace:│ ,tab:  ,extends:›,precedes:‹',
}

---@param source pfun.Source
---@return pfun.Pane
function Pane.new(source)
  local bufnr = vim.api.nvim_create_buf(false, true)
  local pane = setmetatable({ bufnr = bufnr, source = source, page = Page.new(), titles = {} }, Pane)
  vim.api.nvim_buf_set_name(bufnr, 'pfun://working')
  vim.bo[bufnr].bufhidden = 'wipe'
  vim.bo[bufnr].undolevels = -1
  local window = vim.api.nvim_open_win(bufnr, true, { split = 'below' })
  for name, value in pairs(WINDOW_OPTIONS) do
    vim.wo[window][0][name] = value
  end
  pane:listen()
  return pane
end

function Pane:listen()
  local group = vim.api.nvim_create_augroup('pfun.working', {})
  ---@param events string|string[]
  ---@param bufnr? integer
  ---@param callback fun(event: vim.api.keyset.create_autocmd.callback_args)
  local function on(events, bufnr, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = bufnr, callback = callback })
  end
  on({ 'CursorMoved', 'WinEnter' }, self.bufnr, function()
    self:follow_cursor()
  end)
  on('WinLeave', self.bufnr, function()
    self.source:highlight(nil)
  end)
  on('BufWipeout', self.bufnr, function()
    self:abandon()
    self.source:release()
    vim.api.nvim_del_augroup_by_id(group)
  end)
  -- Any file may be imported, so a change to any of them counts.
  on('LspNotify', nil, function(event)
    local client = self.source:client()
    if client and client.id == event.data.client_id and vim.list_contains(CHANGES, event.data.method) then
      self:refresh()
    end
  end)
end

---@return boolean
function Pane:is_open()
  return vim.api.nvim_buf_is_valid(self.bufnr)
end

---@return integer
function Pane:window()
  return vim.fn.win_findbuf(self.bufnr)[1]
end

function Pane:close()
  vim.api.nvim_buf_delete(self.bufnr, { force = true })
end

---Asks about the item.
---@param method string
---@param params table
---@param receive fun(result: any)
---@param fail? fun(reason: string) By default, an error message.
---@return fun()? cancel
function Pane:ask(method, params, receive, fail)
  fail = fail or server.complain
  local client = self.source:client()
  if not client then
    return fail('The file is closed, or its language server has stopped.')
  end
  local is_wanted = true
  params = vim.tbl_extend('error', self.source:params(client), params)
  local _, id = client:request(method, params, function(failure, result)
    if not (is_wanted and self:is_open() and self.source:client()) then
      return
    elseif not failure then
      receive(result)
    elseif failure.code ~= vim.lsp.protocol.ErrorCodes.ContentModified then
      fail(failure.message)
    end
  end, self.source.bufnr)
  return function()
    is_wanted = false
    if id and client.requests[id] then
      client:cancel_request(id)
    end
  end
end

function Pane:abandon()
  if self.cancel then
    self.cancel()
    self.cancel = nil
  end
end

---Asks for working, in place of any that is on its way, and draws it.
---@param params table Besides the query.
---@param merge? fun(part: pfun.Working) Adds an answer of the kind that is shown. Without it, the answer replaces all.
---@param after? fun()
function Pane:fetch(params, merge, after)
  self:abandon()
  ---@param working pfun.Working
  local function receive(working)
    self.cancel = nil
    if merge and working.kind == self.working.kind then
      merge(working)
    else
      self.working = working
    end
    if working.range then
      self.source:settle(working.range)
      self.item_text = self.source:text()
    end
    self:draw()
    if after then
      after()
    end
  end
  ---@param message string
  local function say(message)
    receive({ kind = 'message', message = message })
  end
  self.cancel = self:ask('pfun/working', vim.tbl_extend('force', self.query, params), function(working)
    if working then
      receive(working)
    else
      say('There is no definition or expression here.')
    end
  end, say)
  self:label()
end

---@param query pfun.Query
---@param index? integer The entry to go to.
function Pane:show(query, index)
  self.query, self.folded = query, {}
  self.working = { kind = 'message', message = '' }
  self:draw()
  self:fetch({}, nil, function()
    self:go_to(index or 1)
  end)
  if not self.titles[query.view] then
    self:ask('pfun/views', {}, function(found)
      for _, view in ipairs(found and found.views or {}) do
        self.titles[view.id] = view.title
      end
      self:label()
    end, function() end)
  end
end

function Pane:refresh()
  if self.item_text and self.source:text() ~= self.item_text then
    self.query.choices, self.query.count, self.folded = nil, nil, {}
  end
  self.source:highlight(nil)
  self:fetch({})
end

function Pane:label()
  local view = self.titles[self.query.view] or self.query.view
  if self.query.view == 'step' then
    view = ('%s (step %d)'):format(view, self.query.step or 1)
  end
  local title = self.working.title and ': ' .. self.working.title or ''
  -- Neovim would cut off the start, which is what names the item.
  if vim.fn.strchars(title) > LONGEST_TITLE then
    title = vim.fn.strcharpart(title, 0, LONGEST_TITLE - 1) .. '…'
  end
  title = title:gsub('%c', ' '):gsub('%%', '%%%%')
  local hint = self.cancel and 'working…' or self.page.hint
  vim.wo[self:window()][0].winbar = ('%s%%<%s%%=  %%#PfunRemark#%s  g? help '):format(view, title, hint)
end

function Pane:draw()
  local window = self:window()
  local view = vim.api.nvim_win_call(window, vim.fn.winsaveview)
  self.page = layout(self.working, self.folded)
  self.page:write(self.bufnr)
  vim.wo[window][0].wrap = self.page.wrapping ~= false
  vim.wo[window][0].breakindentopt = self.page.wrapping or ''
  vim.wo[window][0].list = self.page.guides or not self.page.wrapping
  vim.api.nvim_win_call(window, function()
    vim.fn.winrestview(view)
  end)
  self:label()
  self:follow_cursor()
end

---@return pfun.Entry? entry The one that the cursor is in.
---@return integer index
---@return integer column The cursor's, or -1 if it is below the entry's first line.
function Pane:current()
  local line, column = unpack(vim.api.nvim_win_get_cursor(self:window()))
  local index = self.page:index_at(line - 1)
  local entry = self.page.entries[index]
  return entry, index, entry and entry.line == line - 1 and column or -1
end

---@param index integer
---@param column? integer
function Pane:go_to(index, column)
  local entries = self.page.entries
  index = math.max(1, math.min(index, #entries))
  if entries[index] then
    -- Visiting the entry's last line first scrolls all of it into view.
    local last = entries[index + 1] and entries[index + 1].line or #self.page.lines
    vim.api.nvim_win_set_cursor(self:window(), { last, 0 })
    -- In a step's term the cursor would pick out a redex, and hide the reduct.
    column = column or entries[index].row and 0 or entries[index].column
    vim.api.nvim_win_set_cursor(self:window(), { entries[index].line + 1, column })
    self:follow_cursor()
  end
end

---Marks what the current step made, the redex that could be picked, and the source of the current judgement.
function Pane:follow_cursor()
  vim.api.nvim_buf_clear_namespace(self.bufnr, CURSOR, 0, -1)
  local entry, _, column = self:current()
  local has_focus = vim.api.nvim_get_current_buf() == self.bufnr
  self.source:highlight(has_focus and entry and entry.node and entry.node.range or nil)
  if not entry then
    return
  end
  local marks = { PfunReduct = Page.marks(entry, 'reduct'), PfunCandidate = { Page.candidate_at(entry, column) } }
  for priority, group in ipairs({ 'PfunReduct', 'PfunCandidate' }) do
    for _, mark in ipairs(marks[group]) do
      local options = { end_col = mark.to, hl_group = group, priority = priority }
      vim.api.nvim_buf_set_extmark(self.bufnr, CURSOR, entry.line, mark.from, options)
    end
  end
end

return Pane
