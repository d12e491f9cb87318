" Highlighting for EasyCrypt. The server's semantic tokens refine it.
if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,39

syntax keyword easycryptDeclaration abbrev abstract as axiom axiomatized bind clone const declare end exception export
      \ from global hint import include inductive instance lemma local module notation of op pred proc realize
      \ remove rename require section subtype theory type var with
syntax keyword easycryptCommand abort debug dump exit fail goal locate pragma print proof prover qed search time
      \ timeout undo why3
syntax keyword easycryptKeyword Pr Self Top async ehoare elif else equiv exists for forall fun glob hoare if in is
      \ islossless let match phoare raise res return then while
syntax keyword easycryptTactic algebra alias apply auto beta byehoare byequiv byphoare bypr byupto call case cbv
      \ cfold change circuit clear congr conseq delta eager ecall elim eta exfalso exlim extens fel field fieldeq fission fusion
      \ gen have idassign idtac inline interleave iota kill left logic modpath move outline pose pr_bounded progress
      \ rcondf rcondt replace rewrite right ring ringeq rnd rndsem rwnormal seq sim simplify skip sp split
      \ splitwhile subst suff swap symmetry transitivity trivial unroll weakmem wlog wp zeta
syntax keyword easycryptCloser assumption by coq done exact reflexivity smt solve
syntax keyword easycryptTactical do expect first last try
syntax keyword easycryptAdmit admit admitted
syntax keyword easycryptType bool distr int list option real unit
syntax keyword easycryptBoolean false true

syntax match easycryptNumber /\<\d\+\%(\.\d\+\)\=\>/
syntax match easycryptTypeVariable /\<'\l\k*/
syntax match easycryptMemory /&\@1<!&\w\k*\|{[12]}/
syntax match easycryptOperator /<[-$@:]\|<=>\|==\=>\|\/\\\|\\\//
syntax region easycryptString start=/"/ skip=/\\./ end=/"/
" Comments nest, and (*) is an operator.
syntax region easycryptComment start=/(\*)\@!/ end=/\*)/ contains=easycryptComment,easycryptTodo,@Spell
syntax keyword easycryptTodo contained FIXME TODO XXX
syntax sync minlines=500

highlight default link easycryptDeclaration Keyword
highlight default link easycryptCommand Keyword
highlight default link easycryptKeyword Conditional
highlight default link easycryptTactic Function
highlight default link easycryptCloser Special
highlight default link easycryptTactical Repeat
highlight default link easycryptAdmit WarningMsg
highlight default link easycryptType Type
highlight default link easycryptBoolean Boolean
highlight default link easycryptNumber Number
highlight default link easycryptTypeVariable Type
highlight default link easycryptMemory Special
highlight default link easycryptOperator Operator
highlight default link easycryptString String
highlight default link easycryptComment Comment
highlight default link easycryptTodo Todo

let b:current_syntax = 'easycrypt'
