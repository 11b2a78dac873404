-- What the plugin does with no server.
local function open(nvim, text, init)
  nvim:write('main.pfun', text)
  nvim:start({ file = 'main.pfun', init = 'vim.g.pfun_lsp = false\n' .. (init or '') })
end

local function group_at(nvim, line, text)
  return nvim:eval(([[synIDattr(synID(%d, stridx(getline(%d), '%s') + 1, 1), 'name')]]):format(line, line, text))
end

return function(test)
  test('editing: names after a backslash become symbols', function(nvim)
    open(nvim, '')
    local cases = vim.json.decode(table.concat(vim.fn.readfile(nvim.ROOT .. '/tests/editors/symbol-cases.json')))
    for _, case in ipairs(cases) do
      nvim:keys('cc' .. case[1]:gsub('\\', '<Bslash>') .. '<Esc>')
      nvim:wait_for_text(case[2])
    end
    nvim:keys('cca <Bslash>times<CR>b<Esc>')
    nvim:wait_for_text('a ×\nb')
  end)

  test('editing: symbol input repeats with the dot', function(nvim)
    open(nvim, '')
    nvim:keys('a<Bslash>lambda x. <Esc>.')
    nvim:wait_for_text('λx. λx. ')
  end)

  test('editing: symbol input can be turned off', function(nvim)
    open(nvim, '', 'vim.g.pfun_symbol_input = false')
    nvim:keys('ia <Bslash>to b<Esc>')
    nvim:wait_for_text('a \\to b')
  end)

  test('editing: another filetype undoes the plugin', function(nvim)
    open(nvim, '')
    nvim:keys(':set filetype=text<CR>ia <Bslash>to b<Esc>')
    nvim:wait_for_text('a \\to b')
    nvim.equal(nvim:eval('&indentexpr'), '')
  end)

  test('editing: gcc comments a line', function(nvim)
    open(nvim, 'f x = x')
    nvim:keys('gcc')
    nvim:wait_for_text('-- f x = x')
  end)

  test('editing: an unfinished line indents the next, and a blank line ends the item', function(nvim)
    open(nvim, '')
    nvim:keys('if x =<CR>if x then 1<CR>else 2<CR><CR>f true -- a comment.<CR>f false<Esc>')
    nvim:wait_for_text('f x =\n  if x then 1\n  else 2\n\nf true -- a comment.\nf false')
  end)

  test('editing: reindenting never joins or splits items', function(nvim)
    local text = 'f x =\n    g\n      x\ng y = y\nf 1'
    open(nvim, text)
    nvim:command('normal! gg=G')
    nvim.equal(nvim:text(), text)
  end)

  test('editing: syntax knows nested comments, and the keywords of the current language', function(nvim)
    open(nvim, "#lang pfun\n{- a {- b -} c -} λx. if if' then fold else 42 -- end")
    for text, group in pairs({
      ['c -'] = 'pfunBlockComment',
      ['λ'] = 'pfunBinder',
      ['if '] = 'pfunKeyword',
      ["if''"] = '',
      ['fold'] = '',
      ['42'] = 'pfunNumber',
      ['end'] = 'pfunComment',
    }) do
      nvim.equal({ text, group_at(nvim, 2, text) }, { text, group })
    end
    nvim:keys('$ciwstlc<Esc>')
    nvim.eventually(function()
      return group_at(nvim, 2, 'fold')
    end, 'pfunKeyword')
  end)

  test('editing: the help has current tags, and lists every symbol and command', function(nvim)
    open(nvim, '')
    nvim:command('help pfun')
    local help = nvim:text()
    for name, symbol in pairs(nvim:lua([[return require('pfun.data').symbols]])) do
      assert(help:find('\\' .. name .. ' +' .. symbol), name)
    end
    for _, command in ipairs(nvim:eval([[getcompletion('Pfun', 'command')]])) do
      assert(help:find('*:' .. command .. '*', 1, true), command)
    end
    nvim:write('pfun.txt', help)
    nvim:command('helptags .')
    nvim.equal(vim.fn.readfile(nvim.PLUGIN .. '/doc/tags'), vim.split(nvim:read('tags'), '\n'))
  end)
end
