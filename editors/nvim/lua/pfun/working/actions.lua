---What the keys of the split do.
local Page = require('pfun.working.page')
local server = require('pfun.server')

local M = {}

local STEPS_AT_ONCE = 200

---@param message string
local function tell(message)
  vim.notify('pfun: ' .. message)
end

---@param pane pfun.Pane
---@param count integer
---@param after? fun()
local function fetch_steps(pane, count, after)
  local working = pane.working
  pane:fetch({ from = #working.rows, count = math.max(count, STEPS_AT_ONCE) }, function(more)
    vim.list_extend(working.rows, more.rows)
    working['end'] = more['end']
    pane.query.count = #working.rows
  end, after)
end

---@param pane pfun.Pane
---@return boolean
local function has_more_steps(pane)
  return pane.working.kind == 'steps' and not pane.working['end']
end

---@param pane pfun.Pane
---@param distance integer Negative to go back.
function M.step(pane, distance)
  local query = pane.query
  if query.view == 'step' then
    if distance > 0 and pane.working.kind == 'message' and not pane.cancel then
      return
    end
    local step = math.max(1, (query.step or 1) + distance)
    return pane:show({ view = 'step', choices = query.choices, step = step })
  end
  local _, index = pane:current()
  local missing = index + distance - #pane.page.entries
  pane:go_to(index + distance)
  if missing > 0 and has_more_steps(pane) and not pane.cancel then
    fetch_steps(pane, missing, function()
      pane:go_to(index + distance)
    end)
  end
end

---@param pane pfun.Pane
function M.more(pane)
  if pane.cancel then
    return
  elseif has_more_steps(pane) then
    fetch_steps(pane, vim.v.count)
  elseif pane.working.kind == 'graph' and pane.working.cut then
    pane.query.count = 2 * #pane.working.nodes
    pane:fetch({})
  else
    tell(pane.working.kind == 'tree' and 'Press Enter on a judgement that is cut.' or 'There is no more to show.')
  end
end

---Moves to the next place in the term where another redex can be picked.
---@param pane pfun.Pane
---@param direction 1|-1
function M.next_redex(pane, direction)
  local entry, index, column = pane:current()
  local stops = {} ---@type integer[]
  local candidates = entry and Page.marks(entry, 'candidate') or {}
  for _, candidate in ipairs(candidates) do
    -- A redex may start with a smaller one, which would be picked there.
    local stop = candidate.from
    local inner = Page.candidate_at(entry, stop)
    while inner and inner.to < candidate.to do
      stop = inner.to
      inner = Page.candidate_at(entry, stop)
    end
    table.insert(stops, stop)
  end
  if #stops == 0 then
    return tell('There is no redex to pick here.')
  end
  table.sort(stops, function(left, right)
    return left * direction < right * direction
  end)
  pane:go_to(index, vim.iter(stops):find(function(stop)
    return stop * direction > column * direction
  end) or stops[1])
end

---@param entry pfun.Entry
---@return integer[]? path Of the redex that the step from here reduces.
local function path_taken(entry)
  local redex = Page.marks(entry, 'redex')[1]
  for _, candidate in ipairs(Page.marks(entry, 'candidate')) do
    if redex and candidate.from == redex.from and candidate.to == redex.to then
      return candidate.path
    end
  end
end

---@param pane pfun.Pane
local function reduce(pane)
  local entry, index, column = pane:current()
  local candidate = Page.candidate_at(entry, column)
  if not candidate then
    return M.step(pane, 1)
  end
  local choices = {} ---@type integer[][]
  for earlier = 1, index - 1 do
    choices[earlier] = (pane.query.choices or {})[earlier] or path_taken(pane.page.entries[earlier])
    if not choices[earlier] then
      return tell(('The redex of step %d is not shown in full, so no later one can be picked.'):format(earlier))
    end
  end
  choices[index] = candidate.path
  pane.query.choices, pane.query.count = choices, index + STEPS_AT_ONCE
  pane:fetch({}, nil, function()
    pane:go_to(index + 1)
  end)
end

---@param pane pfun.Pane
function M.toggle(pane)
  local entry, index = pane:current()
  local node = entry and entry.node
  if node and node.cut then
    pane:fetch({ path = entry.path }, function(part)
      node.premises, node.cut = part.root.premises, part.root.cut
    end)
  elseif node then
    local key = table.concat(entry.path, '.')
    pane.folded[key] = not pane.folded[key]
    pane:draw()
    pane:go_to(index)
  end
end

---@param pane pfun.Pane
function M.enter(pane)
  local entry = pane:current()
  return (entry and entry.row and reduce or M.toggle)(pane)
end

---@param pane pfun.Pane
function M.reset(pane)
  pane:show({ view = pane.query.view })
end

---Goes from a step to its derivation, and back.
---@param pane pfun.Pane
function M.justify(pane)
  local query, _, index = pane.query, pane:current()
  if query.view == 'step' then
    local step = query.step or 1
    pane:show({ view = 'trace', choices = query.choices, count = step + STEPS_AT_ONCE }, step + 1)
  elseif query.view == 'trace' or query.view == 'debruijn' then
    pane:show({ view = 'step', choices = query.choices, step = math.max(index - 1, 1) })
  else
    tell('Only a step of `:PfunTrace` has a derivation.')
  end
end

---@param pane pfun.Pane
function M.resize(pane)
  if pane.query.view ~= 'denotation' or vim.v.count == 0 then
    return tell('In a denotation, type a number and then S to give the base type that many elements.')
  end
  pane:show({ view = 'denotation', size = vim.v.count })
end

---@param pane pfun.Pane
function M.go_to_source(pane)
  local entry, source = pane:current(), pane.source
  local range = entry and entry.node and entry.node.range or pane.working.range
  if not (range and source:client()) then
    return tell('There is no source to go to.')
  end
  local window = vim.fn.win_findbuf(source.bufnr)[1] or vim.api.nvim_open_win(source.bufnr, false, { split = 'above' })
  local row, column = source:locate(range.start)
  vim.api.nvim_set_current_win(window)
  vim.fn.cursor(row + 1, column + 1)
end

---@param pane pfun.Pane
function M.switch_view(pane)
  pane:ask('pfun/views', {}, function(found)
    if not found then
      return tell('This item has no working to show.')
    end
    vim.ui.select(found.views, {
      prompt = 'Show',
      format_item = function(view)
        return view.title
      end,
    }, function(view)
      if view and pane:is_open() then
        pane:show({ view = view.id, choices = pane.query.choices })
      end
    end)
  end)
end

---@param pane pfun.Pane
function M.yank_latex(pane)
  if pane.working.kind == 'message' then
    return server.complain('There is no working to yank.')
  end
  local register = vim.v.register
  local shown = has_more_steps(pane) and #pane.working.rows or nil
  local params = vim.tbl_extend('force', pane.query, { format = 'latex', count = shown })
  pane:ask('pfun/render', params, function(rendered)
    vim.fn.setreg(register, rendered.text, 'l')
    tell(('Yanked as LaTeX into register %s.'):format(register))
  end)
end

return M
