---The tables in `data/`, which the VS Code extension is built from too.
local directory = vim.fs.normalize(debug.getinfo(1, 'S').source:sub(2) .. '/../../../data')

---@param name string
---@return table
local function read(name)
  return vim.json.decode(table.concat(vim.fn.readfile(vim.fs.joinpath(directory, name))))
end

return {
  ---From the name typed after a backslash to its symbol.
  ---@type table<string, string>
  symbols = read('symbols.json'),
  ---From a language's name to its keywords.
  ---@type table<string, string[]>
  keywords = read('keywords.json'),
}
