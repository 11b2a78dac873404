---The plugin's public functions. Nothing here has to be called for it to work.
local M = {}

---@class pfun.Settings
---@field budget? integer Steps per item; 0 for no limit.
---@field symbols? 'unicode'|'ascii'
---@field inlayHints? { types?: boolean, results?: boolean, claims?: boolean }
---@field codeLens? boolean

---Changes settings, for running servers and for those that start later.
---@param settings pfun.Settings
function M.configure(settings)
  vim.lsp.config('pfun', { settings = { pfun = settings } })
  for _, client in ipairs(vim.lsp.get_clients({ name = 'pfun' })) do
    client.settings = vim.tbl_deep_extend('force', client.settings, { pfun = settings })
    client:notify('workspace/didChangeConfiguration', { settings = client.settings })
  end
end

return M
