---Sets out each kind of answer to `pfun/working` as a page.
local Page = require('pfun.working.page')

---@alias pfun.MarkKind 'redex'|'reduct'|'renamed'|'candidate'

---@class pfun.Row
---@field rule? string Of the step that led here.
---@field term { text: string, marks: { start: integer, end: integer, kind: pfun.MarkKind, path?: integer[] }[] }
---@field context? string
---@field renamings { from: string, to: string }[]
---@field store? string
---@field parts? { label: string, text: string }[] A machine's registers.

---@class pfun.Node
---@field rule string
---@field conclusion string
---@field condition? string
---@field range? lsp.Range
---@field failed? string
---@field premises pfun.Node[]
---@field cut? boolean

---@class pfun.Working
---@field kind 'steps'|'tree'|'graph'|'tables'|'message'
---@field range? lsp.Range
---@field title? string
---@field notes? string[]
---@field arrow? string
---@field rows? pfun.Row[]
---@field end? { outcome: string, message: string }
---@field root? pfun.Node
---@field calls? boolean The tree is of calls, whose conclusions name them.
---@field nodes? { term: string, normal: boolean, cut?: boolean }[]
---@field edges? { from: integer, to: integer }[]
---@field cut? boolean
---@field blocks? { caption: string, header: string[], rows: string[][] }[]
---@field message? string

local CAPTION_WIDTH = 76

local width = vim.api.nvim_strwidth

---@param text string
---@param columns integer
---@return string
local function padded(text, columns)
  return text .. (' '):rep(columns - width(text))
end

---Breaks prose into lines, for a page that does not wrap.
---@param text string
---@return string
local function filled(text)
  local column = 0
  return (text:gsub('( ?)([^ ]+)', function(space, word)
    column = column + #space + width(word)
    if column > CAPTION_WIDTH and space ~= '' then
      column = width(word)
      return '\n' .. word
    end
  end))
end

---@type table<string, fun(page: pfun.Page, working: pfun.Working, folded: table<string, boolean>)>
local kinds = {}

---@param page pfun.Page
---@param row pfun.Row
---@param lead pfun.Chunk[]
---@param margin string
local function add_row(page, row, lead, margin)
  local parts = row.parts or {}
  local first = parts[1] and { { parts[1].label, 'PfunHeading' }, { '  ' .. parts[1].text } } or { { row.term.text } }
  for _, renaming in ipairs(row.renamings) do
    vim.list_extend(first, { { '    ' }, { ('(renames %s to %s)'):format(renaming.from, renaming.to), 'PfunRemark' } })
  end
  local entry = page:entry(lead, first)
  entry.row = row
  for kind, group in pairs({ redex = 'PfunRedex', renamed = 'PfunRenamed' }) do
    for _, mark in ipairs(Page.marks(entry, kind)) do
      table.insert(page.spans, { line = entry.line, from = mark.from, to = mark.to, group = group })
    end
  end
  for index = 2, #parts do
    page:add({ { margin }, { parts[index].label, 'PfunHeading' }, { '  ' .. parts[index].text } })
  end
  if row.store and #parts == 0 then
    page:add({ { margin }, { 'with ', 'PfunRemark' }, { row.store } })
  end
  if row.context then
    page:add({ { margin }, { 'redex in ' .. row.context, 'PfunRemark' } })
  end
end

function kinds.steps(page, working)
  local steps, rule_width = math.max(#working.rows - 1, 0), 0
  for _, row in ipairs(working.rows) do
    rule_width = math.max(rule_width, width(row.rule or ''))
  end
  local number = '%' .. #tostring(steps) .. 'd  '
  local margin = (' '):rep(#number:format(0) + rule_width + width(working.arrow) + 2)
  for index, row in ipairs(working.rows) do
    local rule = row.rule or ''
    local arrow = padded(index > 1 and working.arrow or '', width(working.arrow))
    local gap = (' '):rep(rule_width - width(rule) + 1)
    local lead = { { number:format(index - 1), 'PfunRemark' }, { rule, 'PfunRule' }, { gap .. arrow .. ' ' } }
    add_row(page, row, lead, margin)
  end
  local count, ending = ('%d step%s'):format(steps, steps == 1 and '' or 's'), working['end']
  if ending then
    local group = ending.outcome == 'stuck' and 'PfunFailed' or 'PfunHeading'
    page:paragraph(('After %s: %s.'):format(count, ending.message), group)
  else
    page:paragraph(('⋮ %s so far. Press m for more.'):format(count), 'PfunRemark')
  end
  local can_pick = page.entries[1] and #Page.marks(page.entries[1], 'candidate') > 0
  page.hint = can_pick and 'J/K step  Tab redex  Enter reduce' or 'J/K step'
  page.wrapping = 'column:' .. #margin + 2
end

function kinds.tree(page, working, folded)
  local pending = { { working.root, {} } }
  while #pending > 0 do
    local node, path = unpack(table.remove(pending))
    local is_folded = #node.premises > 0 and folded[table.concat(path, '.')]
    local is_closed = is_folded or node.cut
    local indent = ('  '):rep(#path)
    local rule = working.calls and '' or node.rule
    local entry = page:entry({
      { indent },
      { is_closed and '▸ ' or #node.premises > 0 and '▾ ' or '· ', 'PfunRemark' },
      { rule, 'PfunRule' },
      { rule == '' and '' or '  ' },
    }, {
      { node.conclusion, node.failed and 'PfunFailed' },
      { node.condition and ('    [%s]'):format(node.condition) or '', 'PfunRemark' },
      { node.cut and '  ⋮ cut' or is_folded and '  ⋯' or '', 'PfunRemark' },
    })
    entry.node, entry.path = node, path
    for line in vim.gsplit(node.failed and '✗ ' .. node.failed or '', '\n', { trimempty = true }) do
      page:add({ { indent .. '  ' }, { line, 'PfunFailed' } })
    end
    for index = is_folded and 0 or #node.premises, 1, -1 do
      table.insert(pending, { node.premises[index], vim.list_extend(vim.list_slice(path), { index - 1 }) })
    end
  end
  page.hint, page.wrapping, page.guides = 'Enter fold  gd source', 'shift:4', true
end

function kinds.graph(page, working)
  local reducts = vim.defaulttable(function()
    return {}
  end)
  for _, edge in ipairs(working.edges) do
    table.insert(reducts[edge.from + 1], edge.to + 1)
  end
  local number = '%' .. #tostring(#working.nodes) .. 'd  '
  local margin = (' '):rep(#number:format(0) + 2)
  for index, node in ipairs(working.nodes) do
    local remark = { node.normal and '    normal form' or '', 'PfunHeading' }
    page:entry({ { number:format(index), 'PfunRemark' } }, { { node.term }, remark })
    local targets = vim.list_extend(reducts[index], { node.cut and '…' or nil })
    if #targets > 0 then
      page:add({ { margin }, { 'reduces to ' .. table.concat(targets, ', '), 'PfunRemark' } })
    end
  end
  if working.cut then
    page:paragraph('⋮ Some reducts are left out. Press m for more.', 'PfunRemark')
  end
  page.wrapping = 'column:' .. #margin
end

function kinds.tables(page, working)
  for _, block in ipairs(working.blocks) do
    page:paragraph(filled(block.caption))
    local rows = vim.list_extend(#block.header > 0 and { block.header } or {}, block.rows)
    local widths = {} ---@type integer[]
    for _, row in ipairs(rows) do
      for column, cell in ipairs(row) do
        widths[column] = math.max(widths[column] or 0, width(cell))
      end
      -- A wrapped table loses its columns.
      page.wrapping = false
    end
    for _, row in ipairs(rows) do
      local cells = {} ---@type string[]
      for column, cell in ipairs(row) do
        cells[column] = column < #row and padded(cell, widths[column]) or cell
      end
      page:entry({}, { { table.concat(cells, ' │ '), row == block.header and 'PfunHeading' or nil } })
    end
  end
end

function kinds.message(page, working)
  page:paragraph(working.message)
end

---@param working pfun.Working
---@param folded table<string, boolean> By the paths of nodes, joined with dots.
---@return pfun.Page
return function(working, folded)
  local page = Page.new()
  for _, note in ipairs(working.notes or {}) do
    page:add({ { note, 'PfunRemark' } })
  end
  kinds[working.kind](page, working, folded)
  return page
end
