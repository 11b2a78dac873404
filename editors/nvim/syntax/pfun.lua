if vim.b.current_syntax then
  return
end
require('pfun.syntax').attach()
vim.b.current_syntax = 'pfun'
