-- The split that shows steps, derivations and machines.
local COUNTING = 'up n = up (n + 1)\nup 0'
local TWO_REDEXES = '#lang lambda\n(λx. x x) ((λy. y) z)'

-- Opens the text, and runs the command on its last line.
local function show(nvim, text, command, expected)
  nvim:open(text)
  nvim:keys(('G:%s<CR>'):format(command))
  nvim:wait_on_screen(expected)
end

-- Waits until these are the first pieces of text with the highlight group, in any buffer.
local function wait_for_marked(nvim, group, expected)
  nvim.eventually(function()
    local pieces = nvim:lua(
      [[
        local pieces = {}
        for _, bufnr in ipairs(vim.api.nvim_list_bufs()) do
          for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(bufnr, -1, 0, -1, { details = true })) do
            local _, row, column, details = unpack(mark)
            if details.hl_group == ... then
              local lines = vim.api.nvim_buf_get_text(bufnr, row, column, details.end_row, details.end_col, {})
              table.insert(pieces, table.concat(lines, '\n'))
            end
          end
        end
        return pieces
      ]],
      group
    )
    return vim.list_slice(pieces, 1, math.max(#expected, 1))
  end, expected)
end

local function wait_for_step(nvim, number)
  nvim.eventually(function()
    return tonumber(nvim:eval('getline(".")'):match('%d+'))
  end, number)
end

return function(test)
  test('working: a trace marks redexes, and steps forward and back', function(nvim)
    show(nvim, '(1 + 2) * (3 + 4)', 'PfunTrace', 'After 3 steps')
    wait_for_marked(nvim, 'PfunRedex', { '1 + 2', '3 + 4', '3 * 7' })
    nvim:keys('2J')
    wait_for_marked(nvim, 'PfunReduct', { '7' })
    nvim:keys('K')
    wait_for_marked(nvim, 'PfunReduct', { '3' })
    nvim:keys('s')
    nvim:wait_on_screen('Derivation of one step (step 1)')
    nvim:keys('Js')
    wait_for_marked(nvim, 'PfunReduct', { '7' })
    nvim:keys('q')
    nvim:wait_for('winnr("$") == 1')
  end)

  test('working: marks are placed in UTF-16, and show a renamed binder', function(nvim)
    show(nvim, '#lang lambda\n𝔹 ((λx. λy. x) y)', 'PfunTrace', 'renames y to')
    wait_for_marked(nvim, 'PfunRedex', { '(λx. λy. x) y' })
    wait_for_marked(nvim, 'PfunRenamed', { "y'" })
  end)

  test('working: an endless trace fetches steps on demand', function(nvim)
    show(nvim, COUNTING, 'PfunTrace', 'Steps: up 0')
    nvim:keys('250J')
    wait_for_step(nvim, 250)
    nvim:keys('mG')
    nvim:wait_for([[search('599 steps so far', 'nw')]])
  end)

  test('working: a redex can be picked, also after steps of the strategy', function(nvim)
    show(nvim, TWO_REDEXES, 'PfunTrace', 'After 3 steps')
    wait_for_marked(nvim, 'PfunCandidate', {})
    nvim:keys('<Tab><Tab>')
    wait_for_marked(nvim, 'PfunCandidate', { '(λy. y) z' })
    nvim:keys('<CR>')
    nvim:wait_on_screen('After 2 steps')
    wait_for_marked(nvim, 'PfunRedex', { '(λy. y) z', '(λx. x x) z' })
    nvim:keys('u')
    nvim:wait_on_screen('After 3 steps')
    nvim:keys('J<S-Tab><CR>')
    wait_for_step(nvim, 2)
    nvim:wait_for([[getline('.') =~# '(λy. y) z z$']])
  end)

  test('working: a derivation folds, and highlights the source of a judgement', function(nvim)
    show(nvim, '(λ𝔹. 𝔹 + 1) 20', 'PfunDerive', 'Typing derivation: (')
    wait_for_marked(nvim, 'PfunSource', { '(λ𝔹. 𝔹 + 1) 20' })
    local whole = nvim:text()
    nvim:keys('2J')
    wait_for_marked(nvim, 'PfunSource', { '𝔹 + 1' })
    nvim:keys('<CR>J')
    wait_for_marked(nvim, 'PfunSource', { '20' })
    nvim:keys('Kza')
    nvim:wait_for_text(whole)
    nvim:keys('gd')
    wait_for_marked(nvim, 'PfunSource', {})
    nvim.equal({ nvim:eval('&filetype'), nvim:eval('charcol(".")') }, { 'pfun', 6 })
  end)

  test('working: the failing premise is marked', function(nvim)
    show(nvim, '1 + true', 'PfunDerive', '✗')
    wait_for_marked(nvim, 'PfunFailed', { '⊢ true :: int' })
  end)

  test('working: a cut judgement is loaded', function(nvim)
    local fib = 'fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)\nfib 12'
    show(nvim, fib, 'PfunDerive evaluation', 'fib 12 ⇓ᵉ 144')
    local lines = nvim:eval('line("$")')
    nvim:keys('/⋮ cut<CR><CR>')
    nvim:wait_for(([[line('$') > %d && getline('.') =~# '▾' && getline('.') !~# 'cut']]):format(lines))
  end)

  test('working: it follows its item through edits', function(nvim)
    show(nvim, '1 + 1\n6 * 7\n2 + 2\n-- end', '2<CR>:PfunTrace', 'Steps: 6 * 7')
    nvim:keys('<C-w>pO3 + 3<Esc>jA + 1<Esc>')
    nvim:wait_on_screen('Steps: 6 * 7 + 1')
    nvim:keys('cc5 * 5<Esc>')
    nvim:wait_on_screen('Steps: 5 * 5')
    nvim:lua([[vim.api.nvim_buf_set_lines(0, 2, 3, true, { '8 * 8' })]])
    nvim:wait_on_screen('Steps: 8 * 8')
    nvim.equal(nvim:eval('&filetype'), 'pfun')
  end)

  test('working: machines run, and views complete and switch', function(nvim)
    nvim:open(TWO_REDEXES)
    nvim:command('normal! G')
    nvim.equal(nvim:eval([[getcompletion('PfunTrace ', 'cmdline')]]), { 'trace', 'debruijn', 'graph' })
    nvim:command('PfunTrace graph')
    nvim:wait_on_screen('z z    normal form')
    nvim:keys('gv')
    nvim:choose('Steps with de Bruijn')
    nvim:wait_on_screen('λ. 0 0')
    nvim:command('PfunMachine')
    nvim:wait_on_screen('no rule for the free variable `z`')
    nvim:keys('<C-w>po(λx. x) (λy. y)<Esc>:PfunMachine<CR>')
    nvim:wait_on_screen('This machine is call by value')
    wait_for_marked(nvim, 'PfunHeading', { 'S', 'E', 'C', 'D' })
    nvim.equal(nvim:eval('winnr("$")'), 2)
  end)

  test('working: a denotation is a table, whose size can be set', function(nvim)
    show(nvim, '#lang stlc\nλx:A. x', 'PfunDerive denotation', ' │ ')
    nvim:wait_for([[getline('$') ==# '1 │ 1']])
    nvim:keys('4S')
    nvim:wait_for([[getline('$') ==# '3 │ 3']])
    assert(nvim:eval([[max(map(getline(1, '$'), 'strwidth(v:val)'))]]) <= 76, nvim:text())
  end)

  test('working: what cannot be shown says why', function(nvim)
    show(nvim, '1 + 2\n\n-- no item', 'PfunTrace', 'Put the cursor on an expression')
    nvim:keys('gg:PfunTrace secd<CR>')
    nvim:wait_for_message('has no view `secd`. Choose from trace, debruijn, graph.')
    nvim:keys(':PfunTrace graph<CR>')
    nvim:wait_on_screen('This view is for pure λ-terms')
    nvim:command('new | bwipeout! main.pfun | wincmd p')
    nvim:keys(':call win_gotoid(bufwinid("pfun://working"))<CR>u')
    nvim:wait_on_screen('The file is closed')
  end)

  test('working: it yanks LaTeX, and its help names every key', function(nvim)
    show(nvim, '1 + 2', 'PfunDerive', 'Typing derivation: 1')
    nvim:keys('"aY')
    nvim:wait_for([[@a =~# 'BinaryInfC']])
    local keys = nvim:eval([[map(nvim_buf_get_keymap(0, 'n'), 'v:val.lhs')]])
    nvim:keys('g?')
    nvim:wait_for('&filetype == "help"')
    local listed = nvim:text():match('%*pfun%-keys%*(.-)For keys')
    for _, key in ipairs(keys) do
      assert(key:find('Mouse') or listed:find('[ %]]' .. vim.pesc(key) .. ' '), key)
    end
  end)

  test('working: code actions and lenses open the split', function(nvim)
    nvim:open('6 * 7')
    nvim:keys('gra')
    nvim:choose('Show: Typing')
    nvim:wait_on_screen('Typing derivation: 6 * 7')
    nvim:keys('q:lua vim.lsp.codelens.refresh()<CR>')
    nvim:wait_for([[luaeval('#vim.lsp.codelens.get(0)')]])
    nvim:lua('vim.lsp.codelens.run()')
    nvim:choose('Steps')
    nvim:wait_on_screen('After 1 step')
    nvim.equal(nvim:eval('&filetype'), 'pfun-working')
  end)
end
