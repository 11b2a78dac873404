if vim.g.loaded_pfun then
  return
end
vim.g.loaded_pfun = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('pfun needs Neovim 0.11 or later.', vim.log.levels.ERROR)
  return
end

vim.api.nvim_create_autocmd('LspAttach', {
  group = vim.api.nvim_create_augroup('pfun', {}),
  desc = 'Show types, results and errors while the user types',
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'pfun' then
      vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
      if vim.g.pfun_update_in_insert ~= false then
        vim.diagnostic.config({ update_in_insert = true }, vim.lsp.diagnostic.get_namespace(client.id))
      end
    end
  end,
})

vim.api.nvim_create_user_command('PfunRestart', function()
  require('pfun.server').restart()
end, { desc = 'Restart the pfun language server' })

for command, directive in pairs({ PfunLang = 'lang', PfunStrategy = 'strategy' }) do
  vim.api.nvim_create_user_command(command, function(call)
    require('pfun.directive').switch(directive, call.fargs[1])
  end, {
    nargs = '?',
    desc = ('Set the #%s that holds at the cursor'):format(directive),
    complete = function(prefix)
      return require('pfun.directive').complete(directive, prefix)
    end,
  })
end

for command, subject in pairs({ PfunTrace = 'steps', PfunDerive = 'derivation', PfunMachine = 'run on a machine' }) do
  vim.api.nvim_create_user_command(command, function(call)
    require('pfun.working').run(command, call.args ~= '' and vim.trim(call.args) or nil)
  end, {
    nargs = '?',
    desc = ('Show the %s of the item at the cursor'):format(subject),
    complete = function(prefix)
      return require('pfun.working').complete(command, prefix)
    end,
  })
end

if vim.g.pfun_lsp ~= false then
  vim.lsp.enable('pfun')
end
