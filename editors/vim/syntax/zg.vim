" Highlighting for zgc's grammars and machines. Where two items start at one place, the later one wins.
if exists('b:current_syntax')
  finish
endif

syntax match zgOperator /->\|[-|*+?;:!]\|::=\|\%u2192/
syntax match zgName /\<\h\w*\|<[^>=[:space:]][^>]*>/
syntax match zgNumber /\<\d\+\>/
syntax match zgAny /\./
syntax match zgRule /\%(\<\h\w*\|<[^>]\+>\)\ze\s*\%(:\|->\|\%u2192\)/

" The clause words are ordinary names except after the colon of a move.
syntax match zgMove /^\s*\%(\h\w*\|<[^>]\+>\)\s*\%(->\|\%u2192\)\s*\%(\h\w*\|<[^>]\+>\)\s*:\%(:=\)\@!/
      \ contains=zgRule,zgOperator nextgroup=zgClauses
syntax region zgClauses start=// end=/$/ contained
      \ contains=zgClause,zgString,zgClass,zgEffect,zgNumber,zgAny,zgBuiltin,zgComment
syntax keyword zgClause if bottom pop push flip left right stay on contained

syntax match zgDirective /%[a-z][a-z-]*/
syntax region zgLine matchgroup=zgDirective start=/%\%(counters\|require\|pattern\|two-way\|reversals\|max-count\|grammar\|input\)\>/ end=/$/
      \ contains=zgWord,zgNumber,zgComment
syntax keyword zgWord in sqrt cfg cfgc ulg ulgc utf8 bytes tokens contained
syntax match zgBuiltin /%\%(empty\|decimal\|hex\|octal\|digit\|be\|le\|varint\|sized\|begin\|end\)\>\|\%u03b5\|\%u03bb/

syntax match zgEscape /\\\%(x\x\x\|u{\x\+}\|.\)/ contained
syntax region zgString start=/\z(['"]\)/ end=/\z1\%(i\>\)\=/ oneline contains=zgEscape
syntax region zgClass start=/\[/ end=/\]/ oneline contains=zgEscape
syntax region zgEffect start=/{\s*[[:alpha:]_<]/ end=/}/ contains=zgComment
syntax region zgEffect start=/@(/ end=/)/ contains=zgComment
syntax match zgRepeat /{\s*[0-9,][0-9, ]*}/
syntax match zgRepeat /{\s*\%(\h\w*\|<[^>]*>\)\s*}/

syntax keyword zgTodo TODO FIXME contained
syntax match zgComment /\%(#\|\/\/\).*/ contains=zgTodo,@Spell
syntax region zgComment start=/\/\*/ end=/\*\// contains=zgTodo,@Spell
syntax sync minlines=200

highlight default link zgAny Character
highlight default link zgBuiltin Constant
highlight default link zgClass Character
highlight default link zgClause Keyword
highlight default link zgComment Comment
highlight default link zgDirective PreProc
highlight default link zgEffect Type
highlight default link zgEscape SpecialChar
highlight default link zgNumber Number
highlight default link zgOperator Operator
highlight default link zgRepeat Operator
highlight default link zgRule Function
highlight default link zgString String
highlight default link zgTodo Todo
highlight default link zgWord Keyword

let b:current_syntax = 'zg'
