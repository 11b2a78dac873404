-- A second Neovim with an empty home, driven by keys and read from its screen.
local Editor = {}
Editor.__index = Editor

local TIMEOUT_MS = tonumber(vim.env.PFUN_TEST_TIMEOUT or 90) * 1000
local SERVER = assert(vim.env.PFUN_SERVER, 'PFUN_SERVER is not set; run `cargo xtask test nvim`')

Editor.ROOT = vim.fs.normalize(debug.getinfo(1, 'S').source:sub(2) .. '/../../../..')
Editor.PLUGIN = Editor.ROOT .. '/editors/nvim'

-- Stands in for a picker plugin, and keeps messages from waiting for Enter.
local PRELUDE = [[
  vim.o.cmdheight = 8
  vim.o.more = false
  vim.ui.select = function(items, options, choose)
    _G.menu = { labels = vim.tbl_map(options.format_item, items), items = items, choose = choose }
  end
]]

function Editor.new()
  local home = vim.fn.tempname()
  vim.fn.mkdir(home .. '/work', 'p')
  return setmetatable({ home = home, work = home .. '/work' }, Editor)
end

function Editor.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(('expected %s\n but got %s'):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

function Editor:write(name, text)
  vim.fn.writefile(vim.split(text, '\n'), self.work .. '/' .. name)
end

function Editor:read(name)
  return table.concat(vim.fn.readfile(self.work .. '/' .. name), '\n')
end

-- Unless `options.package` is false, the plugin is installed as docs/editors.md says for a plain package.
function Editor:start(options)
  options = options or {}
  if options.package ~= false then
    local start = self.home .. '/nvim/site/pack/pfun/start'
    vim.fn.mkdir(start, 'p')
    assert(vim.uv.fs_symlink(Editor.PLUGIN, start .. '/pfun'))
  end
  vim.fn.mkdir(self.home .. '/nvim', 'p')
  vim.fn.writefile(vim.split(PRELUDE .. (options.init or ''), '\n'), self.home .. '/nvim/init.lua')
  local env = { PATH = options.server == false and self.work or vim.fs.dirname(SERVER) }
  for _, kind in ipairs({ 'CONFIG', 'DATA', 'STATE', 'CACHE' }) do
    env['XDG_' .. kind .. '_HOME'] = self.home
  end
  local size = 'set columns=200 lines=70'
  local command = { vim.v.progpath, '--embed', '--headless', '-n', '--cmd', size, options.file }
  self.job = vim.fn.jobstart(command, { rpc = true, cwd = self.work, env = env })
  self:wait_for('v:vim_did_enter')
end

-- Starts Neovim on a file with this text, and waits for the server.
function Editor:open(text)
  self:write('main.pfun', text)
  self:start({ file = 'main.pfun' })
  self:wait_for_server()
end

function Editor:close()
  if self.job then
    vim.fn.jobstop(self.job)
    vim.fn.jobwait({ self.job }, TIMEOUT_MS)
  end
  vim.fn.delete(self.home, 'rf')
end

function Editor:lua(code, ...)
  if vim.rpcrequest(self.job, 'nvim_get_mode').mode == 'r' then
    self:keys('<CR>')
  end
  return vim.rpcrequest(self.job, 'nvim_exec_lua', code, { ... })
end

function Editor:command(command)
  return self:lua('return vim.api.nvim_exec2(..., { output = true }).output', command)
end

function Editor:eval(expression)
  return self:lua('return vim.fn.eval(...)', expression)
end

function Editor:keys(keys)
  vim.rpcrequest(self.job, 'nvim_input', keys)
end

function Editor:text()
  return table.concat(self:eval('getline(1, "$")'), '\n')
end

function Editor:screen()
  return self:lua([[
    vim.cmd('redraw')
    local rows = {}
    for row = 1, vim.o.lines do
      local cells = {}
      for column = 1, vim.o.columns do
        cells[column] = vim.fn.screenstring(row, column)
      end
      rows[row] = table.concat(cells):gsub('%s+$', '')
    end
    return (table.concat(rows, '\n'):gsub('\n~\n[~\n]*', '\n'))
  ]])
end

-- Waits until `read()` gives `expected`.
function Editor.eventually(read, expected)
  local actual
  vim.wait(TIMEOUT_MS, function()
    actual = read()
    return vim.deep_equal(actual, expected)
  end, 50)
  Editor.equal(actual, expected)
end

function Editor:wait_for(expression)
  Editor.eventually(function()
    return { [expression] = self:eval(('!empty(%s)'):format(expression)) }
  end, { [expression] = 1 })
end

function Editor:wait_for_server()
  self:wait_for([[luaeval('#vim.lsp.get_clients({ name = "pfun", bufnr = 0 })')]])
end

function Editor:wait_for_text(expected)
  Editor.eventually(function()
    return self:text()
  end, expected)
end

function Editor:wait_on_screen(text, shown)
  Editor.eventually(function()
    return { [text] = self:screen():find(text, 1, true) ~= nil }
  end, { [text] = shown ~= false })
end

function Editor:wait_for_message(text)
  Editor.eventually(function()
    local messages = self:command('messages')
    return messages:find(text, 1, true) and text or messages
  end, text)
end

-- The one-line pieces of text with this highlight group, in the current buffer or in these.
function Editor:marked(group, buffers)
  return self:lua(
    [[
      local group, buffers = ...
      local pieces = {}
      for _, bufnr in ipairs(buffers) do
        for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(bufnr, -1, 0, -1, { details = true })) do
          local _, row, column, details = unpack(mark)
          if details.hl_group == group then
            table.insert(pieces, vim.fn.getbufoneline(bufnr, row + 1):sub(column + 1, details.end_col))
          end
        end
      end
      return pieces
    ]],
    group,
    buffers or { self:eval('bufnr()') }
  )
end

function Editor:underlined()
  return self:marked('DiagnosticUnderlineError')
end

function Editor:wait_for_underlined(pieces)
  Editor.eventually(function()
    return self:underlined()
  end, pieces)
end

-- Picks the entry of the open menu that starts with `label`.
function Editor:choose(label)
  self:wait_for([[luaeval('_G.menu ~= nil')]])
  self:lua(
    [[
      local menu = _G.menu
      _G.menu = nil
      for index, label in ipairs(menu.labels) do
        if vim.startswith(label, ...) then
          return menu.choose(menu.items[index], index)
        end
      end
      error('no such entry in ' .. vim.inspect(menu.labels))
    ]],
    label
  )
end

return Editor
