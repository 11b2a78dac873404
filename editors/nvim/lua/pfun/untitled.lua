---Neovim gives every unnamed buffer the URI `file://`, and sends replies about it to a buffer named `/`.
---So an unnamed buffer gets a name of its own, and is written as if it still had none.
local server = require('pfun.server')

local M = {}

local PREFIX = 'untitled:///Untitled-'

---@param bufnr integer
---@return boolean
function M.is_untitled(bufnr)
  return vim.startswith(vim.api.nvim_buf_get_name(bufnr), PREFIX)
end

---@param bufnr integer
---@param name string
local function rename(bufnr, name)
  vim.api.nvim_buf_call(bufnr, function()
    vim.cmd.file({ name, magic = { file = false, bar = false }, mods = { keepalt = true, silent = true } })
  end)
end

---@param bufnr integer
function M.ensure_name(bufnr)
  if vim.api.nvim_buf_get_name(bufnr) ~= '' then
    return
  end
  rename(bufnr, PREFIX .. bufnr)

  local group = vim.api.nvim_create_augroup('pfun.untitled.' .. bufnr, {})
  ---@param event string
  ---@param callback fun(event: vim.api.keyset.create_autocmd.callback_args)
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, { group = group, buffer = bufnr, nested = true, callback = callback })
  end

  on('BufWriteCmd', function(event)
    if vim.startswith(event.match, PREFIX) then
      vim.api.nvim_echo({ { 'E32: No file name' } }, true, { err = true })
      return
    end
    rename(bufnr, vim.fn.fnamemodify(event.match, ':.'))
    -- Neovim has already refused to overwrite a file, unless the user insisted.
    vim.cmd.write({ bang = true })
  end)
  on('BufFilePre', function()
    server.detach(bufnr)
  end)
  on('BufFilePost', function()
    vim.api.nvim_del_augroup_by_id(group)
    server.attach(bufnr)
  end)
end

return M
