---Finding, asking and restarting the language server.
local M = {}

M.INSTALL_ADVICE = 'Run `cargo install --locked --path server` in the pfun sources, or see `:help pfun-server`.'

local REQUEST_TIMEOUT_MS = 10000
local STOP_TIMEOUT_MS = 2000

---@return string? executable Nil when the user's configuration starts the server with a function.
function M.executable()
  local cmd = vim.lsp.config.pfun.cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

---Neovim itself mentions a missing server only in its log.
function M.warn_if_missing()
  local executable = M.executable()
  if executable and vim.fn.executable(executable) == 0 then
    local message = ('pfun: cannot find the language server `%s`. %s'):format(executable, M.INSTALL_ADVICE)
    vim.schedule(function()
      vim.notify_once(message, vim.log.levels.WARN)
    end)
  end
end

---@param reason any
function M.complain(reason)
  vim.notify(('pfun: %s'):format(reason), vim.log.levels.ERROR)
end

---Sends a request about the cursor's position, and waits for the answer.
---@param method string
---@param params? table Fields besides the document and the position.
---@param if_null? string The reason to give when the answer is null.
---@return any result Nil on failure.
---@return vim.lsp.Client|string client_or_reason
function M.ask_at_cursor(method, params, if_null)
  local client = vim.lsp.get_clients({ name = 'pfun', bufnr = 0 })[1]
  if not client then
    return nil, 'no language server is attached to this buffer. Run `:checkhealth pfun`.'
  end
  local position = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local reply, failure =
    client:request_sync(method, vim.tbl_extend('error', position, params or {}), REQUEST_TIMEOUT_MS, 0)
  if if_null and reply and not reply.err and not reply.result then
    return nil, if_null
  elseif not reply or not reply.result then
    return nil, reply and reply.err and reply.err.message or ('no answer from the server (%s).'):format(failure)
  end
  return reply.result, client
end

---Starts the server for a buffer, or attaches the buffer to one that runs.
---@param bufnr integer
function M.attach(bufnr)
  if vim.fn.exists('#nvim.lsp.enable#FileType') == 1 then
    vim.api.nvim_exec_autocmds('FileType', { group = 'nvim.lsp.enable', buffer = bufnr, modeline = false })
  end
end

---@param bufnr integer
function M.detach(bufnr)
  for _, client in ipairs(vim.lsp.get_clients({ name = 'pfun', bufnr = bufnr })) do
    vim.lsp.buf_detach_client(bufnr, client.id)
  end
end

function M.restart()
  for _, client in ipairs(vim.lsp.get_clients({ name = 'pfun' })) do
    ---@return boolean
    local function gone()
      return vim.lsp.get_client_by_id(client.id) == nil
    end
    client:stop()
    if not vim.wait(STOP_TIMEOUT_MS, gone) then
      client:stop(true)
      vim.wait(STOP_TIMEOUT_MS, gone)
    end
  end
  M.warn_if_missing()
  for _, bufnr in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(bufnr) and vim.bo[bufnr].filetype == 'pfun' then
      M.attach(bufnr)
    end
  end
end

return M
