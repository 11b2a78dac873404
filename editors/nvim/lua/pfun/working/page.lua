---Lines with highlights, divided into the entries that the keys move between.

---@alias pfun.Chunk [string, string?] Text and its highlight group.

---@class pfun.Entry A step, a judgement or a term of a graph.
---@field line integer Counted from 0, as is the column.
---@field column integer The byte at which its term starts.
---@field row? pfun.Row
---@field node? pfun.Node
---@field path? integer[] From the root to `node`.

---@class pfun.Page
---@field lines string[]
---@field spans { line: integer, from: integer, to: integer, group: string }[]
---@field entries pfun.Entry[]
---@field hint string The keys that matter most here.
---@field wrapping string|false A value for 'breakindentopt', or false if lines must not wrap.
---@field guides? boolean Whether to draw a line for each level of indentation.
local Page = {}
Page.__index = Page

local NAMESPACE = vim.api.nvim_create_namespace('pfun.working.page')

local LINKS = {
  PfunRule = 'Keyword',
  PfunRedex = 'Underlined',
  PfunReduct = 'DiffAdd',
  PfunRenamed = 'WarningMsg',
  PfunCandidate = 'Visual',
  PfunFailed = 'DiagnosticError',
  PfunSource = 'Visual',
  PfunRemark = 'Comment',
  PfunHeading = 'Title',
}
for group, link in pairs(LINKS) do
  vim.api.nvim_set_hl(0, group, { link = link, default = true })
end

---@return pfun.Page
function Page.new()
  return setmetatable({ lines = {}, spans = {}, entries = {}, hint = '', wrapping = '' }, Page)
end

---@param chunks pfun.Chunk[]
function Page:add(chunks)
  local text = ''
  for _, chunk in ipairs(chunks) do
    if chunk[2] and chunk[1] ~= '' then
      table.insert(self.spans, { line = #self.lines, from = #text, to = #text + #chunk[1], group = chunk[2] })
    end
    text = text .. chunk[1]
  end
  table.insert(self.lines, (text:gsub('[\r\n]', ' ')))
end

---@param text string
---@param group? string
function Page:paragraph(text, group)
  if #self.lines > 0 then
    self:add({})
  end
  for line in vim.gsplit(text, '\n') do
    self:add({ { line, group } })
  end
end

---Starts an entry on the line that is added next.
---@param lead pfun.Chunk[] What stands before its term.
---@param rest pfun.Chunk[]
---@return pfun.Entry
function Page:entry(lead, rest)
  local entry = { line = #self.lines, column = 0 }
  for _, chunk in ipairs(lead) do
    entry.column = entry.column + #chunk[1]
  end
  table.insert(self.entries, entry)
  self:add(vim.list_extend(lead, rest))
  return entry
end

---@param line integer
---@return integer index Of the last entry that starts at or above the line; 0 if there is none.
function Page:index_at(line)
  local index = #self.entries
  while index > 0 and self.entries[index].line > line do
    index = index - 1
  end
  return index
end

---The marks of one kind in a step's term, as bytes of its line.
---@param entry pfun.Entry
---@param kind pfun.MarkKind
---@return { from: integer, to: integer, path?: integer[] }[]
function Page.marks(entry, kind)
  local found = {}
  local term = entry.row and not entry.row.parts and entry.row.term
  for _, mark in ipairs(term and term.marks or {}) do
    if mark.kind == kind then
      table.insert(found, {
        from = entry.column + vim.str_byteindex(term.text, 'utf-16', mark.start, false),
        to = entry.column + vim.str_byteindex(term.text, 'utf-16', mark['end'], false),
        path = mark.path,
      })
    end
  end
  return found
end

---The innermost redex that can be picked at a column.
---@param entry pfun.Entry
---@param column integer
---@return { from: integer, to: integer, path: integer[] }?
function Page.candidate_at(entry, column)
  local best
  for _, mark in ipairs(Page.marks(entry, 'candidate')) do
    if mark.from <= column and column < mark.to and (not best or mark.to - mark.from < best.to - best.from) then
      best = mark
    end
  end
  return best
end

---@param bufnr integer
function Page:write(bufnr)
  vim.api.nvim_buf_clear_namespace(bufnr, NAMESPACE, 0, -1)
  vim.bo[bufnr].modifiable = true
  vim.api.nvim_buf_set_lines(bufnr, 0, -1, false, self.lines)
  vim.bo[bufnr].modifiable = false
  for _, span in ipairs(self.spans) do
    vim.api.nvim_buf_set_extmark(bufnr, NAMESPACE, span.line, span.from, { end_col = span.to, hl_group = span.group })
  end
end

return Page
