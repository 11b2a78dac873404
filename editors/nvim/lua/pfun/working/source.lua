---The item that a split is about, followed through the edits to its buffer.

---@class pfun.Source
---@field bufnr integer
---@field private anchor integer An extmark over the item.
local Source = {}
Source.__index = Source

local ANCHORS = vim.api.nvim_create_namespace('pfun.working.anchor')
local HIGHLIGHT = vim.api.nvim_create_namespace('pfun.working.source')

---@param bufnr integer
---@param position lsp.Position
---@return pfun.Source
function Source.new(bufnr, position)
  local source = setmetatable({ bufnr = bufnr }, Source)
  source:settle({ start = position, ['end'] = position })
  return source
end

---@return vim.lsp.Client?
function Source:client()
  return vim.api.nvim_buf_is_loaded(self.bufnr) and vim.lsp.get_clients({ name = 'pfun', bufnr = self.bufnr })[1] or nil
end

---@param row integer
---@return string
function Source:line(row)
  return vim.api.nvim_buf_get_lines(self.bufnr, row, row + 1, false)[1] or ''
end

---@param position lsp.Position
---@return integer row
---@return integer byte
function Source:locate(position)
  local encoding = assert(self:client()).offset_encoding
  return position.line, vim.str_byteindex(self:line(position.line), encoding, position.character, false)
end

---@param namespace integer
---@param range lsp.Range
---@param options vim.api.keyset.set_extmark
---@return integer id
function Source:mark(namespace, range, options)
  local row, column = self:locate(range.start)
  options.end_row, options.end_col = self:locate(range['end'])
  options.strict = false
  return vim.api.nvim_buf_set_extmark(self.bufnr, namespace, row, column, options)
end

---@param range lsp.Range Where the item is now.
function Source:settle(range)
  self.anchor = self:mark(ANCHORS, range, { id = self.anchor })
end

---@return integer row
---@return integer byte
---@return integer last_row
function Source:extent()
  local mark = vim.api.nvim_buf_get_extmark_by_id(self.bufnr, ANCHORS, self.anchor, { details = true })
  local row, column, details = unpack(mark)
  local end_row, end_column = details.end_row or row, details.end_col or column
  -- Replacing the whole item carries its start past the new text, and leaves its end before it.
  if end_row < row or (end_row == row and end_column < column) then
    return end_row, end_column, end_row
  end
  return row, column, end_row
end

---@return string text The lines that the item is on.
function Source:text()
  local first, _, last = self:extent()
  return table.concat(vim.api.nvim_buf_get_lines(self.bufnr, first, last + 1, false), '\n')
end

---@param client vim.lsp.Client
---@return lsp.TextDocumentPositionParams
function Source:params(client)
  local row, column = self:extent()
  return {
    textDocument = vim.lsp.util.make_text_document_params(self.bufnr),
    position = { line = row, character = vim.str_utfindex(self:line(row), client.offset_encoding, column, false) },
  }
end

---@param range? lsp.Range Nil for no highlight.
function Source:highlight(range)
  if vim.api.nvim_buf_is_valid(self.bufnr) then
    vim.api.nvim_buf_clear_namespace(self.bufnr, HIGHLIGHT, 0, -1)
  end
  if range and self:client() then
    self:mark(HIGHLIGHT, range, { hl_group = 'PfunSource' })
  end
end

function Source:release()
  self:highlight(nil)
  if vim.api.nvim_buf_is_valid(self.bufnr) then
    vim.api.nvim_buf_del_extmark(self.bufnr, ANCHORS, self.anchor)
  end
end

return Source
