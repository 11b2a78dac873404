---Typing `\lambda` gives `λ`. Each name is an abbreviation, which expands only after a backslash.
local symbols = require('pfun.data').symbols

local M = {}

local BINDERS = { ['λ'] = true, ['Λ'] = true, ['∀'] = true, ['μ'] = true }
local OPEN_BINDER = vim.regex([[\v([\\λΛ∀μ]|<%(fn|forall|mu)>)%(\k|\s)*$]])

---Whether the backslash was meant as a λ, a Λ or part of a path.
---@param before string The line up to the backslash.
---@param name string
---@param typed string The character that ended the name.
---@return boolean
local function is_literal(before, name, typed)
  local _, quotes = before:gsub('"', '')
  if quotes % 2 == 1 or vim.endswith(before, '/') then
    return true
  end
  local ends_binder = (typed == '.' or typed == ':') and name:match('^%a') ~= nil
  return ends_binder and not OPEN_BINDER:match_str(before)
end

---@param name string
---@return string keys
local function expand(name)
  local line = vim.api.nvim_get_current_line():sub(1, vim.fn.col('.') - 1)
  local before = line:match('^(.*)\\' .. name .. '$')
  if not before or is_literal(before, name, vim.v.char) then
    return name
  end
  local symbol = symbols[name]
  if BINDERS[symbol] and vim.v.char == ' ' then
    return '<BS>' .. symbol .. '<Cmd>call getchar(0)<CR>'
  end
  return '<BS>' .. symbol
end

function M.attach()
  for name in pairs(symbols) do
    vim.keymap.set('ia', name, function()
      return expand(name)
    end, { buffer = true, expr = true, silent = true, desc = symbols[name] })
  end
end

function M.detach()
  for name in pairs(symbols) do
    pcall(vim.keymap.del, 'ia', name, { buffer = true })
  end
end

return M
