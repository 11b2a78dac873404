-- Neovim's whole configuration under `cargo xtask demo`.
vim.opt.runtimepath:prepend(vim.env.PFUN_PLUGIN)
vim.lsp.config('pfun', { cmd = { vim.env.PFUN_SERVER, 'lsp' } })
vim.diagnostic.config({ virtual_lines = true })
vim.o.number = true
vim.o.signcolumn = 'yes'
vim.o.winborder = 'rounded'
vim.o.statusline = ' %t %m%=K type   gra actions   grn rename   :PfunTrace   :help pfun   :qa! quit '
