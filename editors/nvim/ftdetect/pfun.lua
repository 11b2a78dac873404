vim.filetype.add({ extension = { pfun = 'pfun' } })
