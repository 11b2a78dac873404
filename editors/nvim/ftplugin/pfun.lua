if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = '-- %s'
vim.bo.comments = 's1:{-,mb:-,ex:-},:--'
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1
vim.bo.suffixesadd = '.pfun'
vim.opt_local.iskeyword:append("'")
vim.opt_local.matchpairs:append('⟦:⟧')
vim.opt_local.formatoptions:remove('t')

vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< suffixesadd<'
  .. " iskeyword< matchpairs< formatoptions< | call v:lua.require'pfun.symbols'.detach()"

-- Types and results are inlay hints, which Neovim all but hides unless the colour scheme styles them.
if vim.api.nvim_get_hl(0, { name = 'LspInlayHint' }).link == 'NonText' then
  vim.api.nvim_set_hl(0, 'PfunInlayHint', { link = 'Comment', default = true })
  vim.opt_local.winhighlight:append({ LspInlayHint = 'PfunInlayHint' })
  vim.b.undo_ftplugin = 'setlocal winhighlight-=LspInlayHint:PfunInlayHint | ' .. vim.b.undo_ftplugin
end

if vim.g.pfun_symbol_input ~= false then
  require('pfun.symbols').attach()
end

if vim.g.pfun_lsp ~= false and vim.bo.buftype == '' and vim.fn.has('nvim-0.11') == 1 then
  require('pfun.server').warn_if_missing()
end
