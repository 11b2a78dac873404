-- Runs the tests in *_test.lua, each in a Neovim of its own. An argument selects tests by part of their name.
local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
package.path = here .. '/?.lua;' .. package.path
local Editor = require('editor')

local passed, failed = 0, 0

for _, file in ipairs(vim.fn.glob(here .. '/*_test.lua', true, true)) do
  dofile(file)(function(name, body)
    if not name:find(arg[1] or '', 1, true) then
      return
    end
    local editor = Editor.new()
    local ok, failure = xpcall(body, debug.traceback, editor)
    if ok then
      passed = passed + 1
      io.write('ok      ', name, '\n')
    else
      failed = failed + 1
      io.write('FAILED  ', name, '\n', tostring(failure), '\n', select(2, pcall(editor.screen, editor)), '\n')
    end
    io.flush()
    editor:close()
  end)
end

io.write(('%d passed, %d failed\n'):format(passed, failed))
os.exit((failed == 0 and passed > 0) and 0 or 1)
