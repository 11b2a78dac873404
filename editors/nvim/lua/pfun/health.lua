---`:checkhealth pfun`.
local server = require('pfun.server')

local M = {}

local VERSION_TIMEOUT_MS = 10000

local function check_executable()
  local executable = server.executable()
  if not executable then
    return vim.health.info('Your configuration starts the server with a function.')
  end
  if vim.fn.executable(executable) == 0 then
    return vim.health.error(('Cannot find the language server `%s`.'):format(executable), server.INSTALL_ADVICE)
  end
  local path = vim.fn.exepath(executable)
  local started, process = pcall(vim.system, { path, '--version' }, { text = true })
  local version = started and process:wait(VERSION_TIMEOUT_MS).stdout or ''
  if vim.startswith(version, 'pfun ') then
    vim.health.ok(('%s at %s'):format(vim.trim(version), path))
  else
    vim.health.error(('`%s --version` does not answer as pfun does.'):format(path), server.INSTALL_ADVICE)
  end
end

local function check_clients()
  if vim.g.pfun_lsp == false then
    vim.health.warn('`vim.g.pfun_lsp` is false, so the plugin does not start the server.')
  end
  local clients = vim.lsp.get_clients({ name = 'pfun' })
  if #clients == 0 then
    vim.health.info('No server is running. One starts when you open a .pfun file.')
  end
  for _, client in ipairs(clients) do
    local buffers = vim.tbl_count(client.attached_buffers)
    vim.health.ok(('Running for %s (buffers: %d)'):format(client.root_dir or 'unnamed buffers', buffers))
  end
end

function M.check()
  vim.health.start('pfun')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('pfun needs Neovim 0.11 or later.')
  end
  if vim.filetype.match({ filename = 'a.pfun' }) == 'pfun' then
    vim.health.ok('Files that end in .pfun are recognised.')
  else
    vim.health.error('Files that end in .pfun are not recognised.', 'Put `:filetype plugin indent on` in your config.')
  end
  check_executable()
  check_clients()
end

return M
