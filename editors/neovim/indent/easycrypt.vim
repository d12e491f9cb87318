" A first guess for the line being typed, since 'indentexpr' cannot wait for the
" server. `gq` indents whole sentences with the server's rules.
if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal autoindent indentexpr=EasyCryptIndent(v:lnum)
setlocal indentkeys=!^F,o,O,0},0=qed.,0=admitted.,0=abort.
let b:undo_indent = 'setlocal autoindent< indentexpr< indentkeys<'

function! EasyCryptIndent(lnum) abort
  let line = getline(a:lnum)
  let above = prevnonblank(a:lnum - 1)
  call cursor(a:lnum, 1)
  if line =~# '^\s*}'
    return indent(searchpair('{', '', '}', 'bnW'))
  elseif line =~# '^\s*\%(qed\|admitted\|abort\)\.'
    return indent(search('^\s*\%(proof\|\%(local\s\+\)\=lemma\|realize\)\>', 'bnW'))
  elseif getline(above) =~# '\%([{([]\|^\s*proof\.\)\s*$'
    return indent(above) + shiftwidth()
  elseif line =~# '\S'
    return -1
  endif
  " A bullet goes on until a step closes its goal.
  let bullet = matchend(getline(above), '^\s*[-+*]\+\s\+\%(\s\|\%(by\|exact\|smt\|done\)\>\)\@!')
  return bullet > 0 ? bullet : indent(above)
endfunction
