---`:PfunLang` and `:PfunStrategy`.
local server = require('pfun.server')

local M = {}

---@alias pfun.Directive 'lang'|'strategy'

---@class pfun.Choice
---@field name string
---@field summary string

---@class pfun.Status
---@field language string
---@field strategy? string
---@field languages pfun.Choice[]
---@field strategies pfun.Choice[]

---@param status pfun.Status
---@param directive pfun.Directive
---@return pfun.Choice[] choices
---@return string? current
local function choices_of(status, directive)
  if directive == 'lang' then
    return status.languages, status.language
  end
  return status.strategies, status.strategy
end

---@param directive pfun.Directive
---@param value string
local function set(directive, value)
  local edits, client = server.ask_at_cursor('pfun/setDirective', { directive = directive, value = value })
  if not edits then
    return server.complain(client)
  end
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), client.offset_encoding)
end

---@param directive pfun.Directive
---@param value? string Without one, the user picks from a list.
function M.switch(directive, value)
  if value then
    return set(directive, value)
  end
  local status, reason = server.ask_at_cursor('pfun/status')
  if not status then
    return server.complain(reason)
  end
  local choices, current = choices_of(status, directive)
  if #choices == 0 then
    return server.complain(('`%s` has no strategies to choose from.'):format(status.language))
  end
  local window = vim.api.nvim_get_current_win()
  vim.ui.select(choices, {
    prompt = ('#%s (now %s)'):format(directive, current),
    ---@param choice pfun.Choice
    format_item = function(choice)
      return ('%-13s %s'):format(choice.name, choice.summary)
    end,
  }, function(choice)
    if choice then
      vim.api.nvim_win_call(window, function()
        set(directive, choice.name)
      end)
    end
  end)
end

---@param directive pfun.Directive
---@param prefix string
---@return string[]
function M.complete(directive, prefix)
  local status = server.ask_at_cursor('pfun/status')
  local names = {} ---@type string[]
  for _, choice in ipairs(status and choices_of(status, directive) or {}) do
    if vim.startswith(choice.name, prefix) then
      table.insert(names, choice.name)
    end
  end
  return names
end

return M
