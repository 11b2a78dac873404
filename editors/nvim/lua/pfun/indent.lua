---Indentation decides where an item starts, so a line that has text keeps its depth and only a new line is placed.
local M = {}

local UNFINISHED = vim.regex([[\v%([=.([⟦]|[-=]\>|→|<%(then|else|of|do|with))\s*$]])

---@param lnum integer
---@return integer columns -1 keeps the line as it is.
function M.of_line(lnum)
  local previous = vim.fn.prevnonblank(lnum - 1)
  local splitting = vim.startswith(vim.fn.mode(), 'i')
  if previous == 0 or (vim.fn.getline(lnum):find('%S') and not splitting) then
    return -1
  end
  if previous < lnum - 1 then
    return vim.fn.indent(vim.fn.nextnonblank(1))
  end
  local code = vim.fn.getline(previous):gsub('%-%-.*', '')
  return vim.fn.indent(previous) + (UNFINISHED:match_str(code) and vim.fn.shiftwidth() or 0)
end

return M
