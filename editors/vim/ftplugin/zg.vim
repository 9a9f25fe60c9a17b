" Comments in zgc's .zg files, and :make to check one.
if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=#\ %s comments=:#,://,s1:/*,mb:*,ex:*/ makeprg=zgc\ check\ %:S
let b:undo_ftplugin = 'setlocal commentstring< comments< makeprg<'
