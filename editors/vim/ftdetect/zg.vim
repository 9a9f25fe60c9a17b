autocmd BufRead,BufNewFile *.zg setfiletype zg
