---@type vim.lsp.Config
return {
  cmd = { 'pfun', 'lsp' },
  filetypes = { 'pfun' },
  commands = {
    ---@param command lsp.Command
    ---@param context { bufnr: integer }
    ['pfun.show'] = function(command, context)
      local _, position, view = unpack(command.arguments)
      require('pfun.working').show(context.bufnr or vim.api.nvim_get_current_buf(), position, view)
    end,
  },
  ---@param bufnr integer
  ---@param on_dir fun(root?: string)
  root_dir = function(bufnr, on_dir)
    local untitled = require('pfun.untitled')
    untitled.ensure_name(bufnr)
    if untitled.is_untitled(bufnr) then
      return on_dir(nil)
    end
    on_dir(vim.fs.root(bufnr, '.git') or vim.fs.dirname(vim.api.nvim_buf_get_name(bufnr)))
  end,
}
