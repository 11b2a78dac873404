---Highlighting that needs no server. The server's semantic tokens refine it.
local keywords = require('pfun.data').keywords

local M = {}

local DEFAULT_LANGUAGE = 'pfun'
---`#lang` comes before the first item, so only comments push it down.
local HEADER_LINES = 200

local RULES = [=[
  syntax iskeyword @,48-57,_,',192-214,216-246,248-255
  syntax match pfunOperator /[-+*\/%=<>!:|&;~→≤≥≠−∗×⇓]/
  syntax match pfunNumber /\<\d\+\>/
  syntax match pfunBinder /[\\λΛ∀μµ]\|\/\\\|\<forall\>/
  syntax match pfunType /\<\%(int\|Int\|bool\|Bool\|nat\|unit\|void\)\>/
  syntax match pfunDirective /^\s*\zs#\a\+/
  syntax match pfunDirective /^\s*\zs#\%(lang\|strategy\)\>/ nextgroup=pfunChoice skipwhite
  syntax match pfunChoice /\w\+/ contained
  syntax region pfunString start=/"/ end=/"/ oneline
  syntax match pfunComment /--.*/ contains=@Spell
  syntax region pfunBlockComment start=/{-/ end=/-}/ contains=pfunBlockComment,@Spell
  syntax sync minlines=200
]=]

---@type table<string, string>
local LINKS = {
  pfunBinder = 'Keyword',
  pfunBlockComment = 'Comment',
  pfunChoice = 'Constant',
  pfunComment = 'Comment',
  pfunDirective = 'PreProc',
  pfunKeyword = 'Keyword',
  pfunNumber = 'Number',
  pfunOperator = 'Operator',
  pfunString = 'String',
  pfunType = 'Type',
  ['@lsp.type.parameter.pfun'] = 'Identifier',
  ['@lsp.mod.free.pfun'] = 'Special',
}

---@return string
local function language_of_buffer()
  for _, line in ipairs(vim.api.nvim_buf_get_lines(0, 0, HEADER_LINES, false)) do
    local name = line:match('^%s*#lang%s+(%w+)')
    if keywords[name] then
      return name
    end
  end
  return DEFAULT_LANGUAGE
end

---A word is a keyword only in the languages that have its construct.
---@param language string
local function highlight_keywords(language)
  vim.cmd('silent! syntax clear pfunKeyword')
  vim.cmd(([[syntax match pfunKeyword /\v<%%(%s)>/]]):format(table.concat(keywords[language], '|')))
end

function M.attach()
  vim.cmd(RULES)
  for group, target in pairs(LINKS) do
    vim.api.nvim_set_hl(0, group, { link = target, default = true })
  end
  local language = language_of_buffer()
  highlight_keywords(language)

  local group = vim.api.nvim_create_augroup('pfun.syntax', { clear = false })
  vim.api.nvim_clear_autocmds({ group = group, buffer = 0 })
  vim.api.nvim_create_autocmd({ 'TextChanged', 'TextChangedI' }, {
    group = group,
    buffer = 0,
    desc = 'Follow #lang',
    callback = function()
      local current = language_of_buffer()
      if current ~= language and vim.b.current_syntax == 'pfun' then
        language = current
        highlight_keywords(language)
      end
    end,
  })
end

return M
