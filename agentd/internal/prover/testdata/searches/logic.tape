{"q":"02f054801a smt(count_sign)","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\n0 <= count b"]}
{"q":"03424f5d4c field","error":"refused: cannot find a field structure"}
{"q":"047f8ae691 smt(count_join)","error":"refused: cannot prove goal (strict)"}
{"q":"08578bb107 done","error":"refused: [by]: cannot close goals"}
{"q":"0ea0b97c46 elim: q p => /=","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\nforall (p : pile), height (stack p Empty) = height p","----------------------------------------------------------------------------------------------\nforall (i : int) (p : pile),\n(forall (p0 : pile), height (stack p0 p) = height p0 + height p) =>\nforall (p0 : pile), height (stack p0 (Push i p)) = height p0 + (1 + height p)"]}
{"q":"0ffa4be2ac done","error":"refused: [by]: cannot close goals"}
{"q":"13fd76dbca smt(count_join count_flip)","error":"refused: cannot prove goal (strict)"}
{"q":"1cad591215 move=> p ih q","goals":["Type variables: <none>\n\np: pile\nih: forall (q : pile), height (stack p q) = height p + height q\nq: pile\n----------------------------------------------------------------------------------------------\n1 + height (stack p q) = 1 + height p + height q"]}
{"q":"1ce8db869f search flip","messages":["axiom count_flip: forall (b : bag), count (flip b) = count b."]}
{"q":"1e71b7919f smt()"}
{"q":"21379df49e + have h := gone","error":"refused: unknown lemma `gone'"}
{"q":"22321663cc done","error":"refused: [by]: cannot close goals"}
{"q":"275c58485a smt"}
{"q":"27d57ba9ee smt()","error":"refused: cannot prove goal (strict)"}
{"q":"28382d1932 smt(count_join count_sign count_flip)"}
{"q":"2d27c9f224 smt(count_join)","error":"refused: cannot prove goal (strict)"}
{"q":"2df0aa8a9c search height"}
{"q":"2dfd0e85e4 rewrite /Empty /=","goals":["Type variables: <none>\n\np: pile\n----------------------------------------------------------------------------------------------\nheight (stack p Empty) = height p","----------------------------------------------------------------------------------------------\nforall (i : int) (p : pile),\n(forall (p0 : pile), height (stack p0 p) = height p0 + height p) =>\nforall (p0 : pile), height (stack p0 (Push i p)) = height p0 + (1 + height p)"],"messages":["unused unfold: /Empty"]}
{"q":"2e31e69ad4 print th","messages":["no such object in any category"]}
{"q":"2e3b5eb907 smt()","error":"refused: cannot prove goal (strict)"}
{"q":"2f5a9cdf24 + have h := count_sign a","goals":["Type variables: <none>\n\na: bag\nb: bag\nh: 0 <= count a\n----------------------------------------------------------------------------------------------\n0 <= count (join a b) + 1","----------------------------------------------------------------------------------------------\n0 <= count b"]}
{"q":"31470afcc3 print lemma count_sign","messages":["axiom count_sign: forall (b : bag), 0 <= count b."]}
{"q":"325458bc63 + have h := gone count_sign","error":"refused: unknown lemma `gone'"}
{"q":"3346609733 done","error":"refused: [by]: cannot close goals"}
{"q":"336d0a71d3 field","error":"refused: cannot find a field structure"}
{"q":"352248f710 smt(count_sign)"}
{"q":"37452a343f smt(count_sign)"}
{"q":"374c92c9ac done","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\nforall (p : pile),\n  (forall (q : pile), height (stack p q) = height p + height q) =>\n  forall (q : pile), 1 + height (stack p q) = 1 + height p + height q"]}
{"q":"39cc2f296c move=> ge0_a a_lt","goals":["Type variables: <none>\n\na: int\nb: int\nge0_a: 0 <= a\na_lt: a < b\n----------------------------------------------------------------------------------------------\n2 * a + 1 < 2 * b"]}
{"q":"3aeaf54c43 print count","messages":["* In [operators, predicates or exceptions]:\n\nop count : bag -> int."]}
{"q":"3b5ba37ee3 field","error":"refused: cannot find a field structure"}
{"q":"3b6593f577 smt(count_join count_sign)"}
{"q":"3c0d91544f move=> p /=","goals":["Type variables: <none>\n\np: pile\n----------------------------------------------------------------------------------------------\nheight (stack p Empty) = height p","----------------------------------------------------------------------------------------------\nforall (i : int) (p : pile),\n(forall (p0 : pile), height (stack p0 p) = height p0 + height p) =>\nforall (p0 : pile), height (stack p0 (Push i p)) = height p0 + (1 + height p)"]}
{"q":"3e8a7509f4 print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"3f199583a8 exact count_sign","error":"refused: the given proof-term proves:\n\n  forall (b0 : bag), 0 <= count b0\n\nit does not apply to the goal"}
{"q":"3ffe6aeae0 exact h","error":"refused: the given proof-term proves:\n\n  0 <= count a\n\nit does not apply to the goal"}
{"q":"42a24bdfca rewrite count_join","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\ncount (flip a) + count b = count a + count b"]}
{"q":"44aec2bd06 + exact h","error":"refused: unknown lemma `h'"}
{"q":"483ee9b9bb print lemma count_sign","messages":["axiom count_sign: forall (b : bag), 0 <= count b."]}
{"q":"4945616db0 (goals)","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\ncount b <= count (join (flip a) b)"]}
{"q":"4c79b0f573 + by rewrite count_flip","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\n0 <= count (join a b) + 1","----------------------------------------------------------------------------------------------\n0 <= count b"]}
{"q":"4d87aec880 rewrite count_flip /=","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\ncount b <= count a + count b"]}
{"q":"4f00b933ba field","error":"refused: cannot find a field structure"}
{"q":"53f5504fb2 admit","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\nforall (p : pile),\n  (forall (q : pile), height (stack p q) = height p + height q) =>\n  forall (q : pile), 1 + height (stack p q) = 1 + height p + height q"]}
{"q":"540f34fb69 print (<)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<)  : real -> real -> bool = lt.\nabbrev (<)  : int -> int -> bool = CoreInt.lt.\npred (<) ['a] (p q : 'a -> bool) = p <= q /\\ ! q <= p."]}
{"q":"54da5904a0 (goals)","goals":["Type variables: <none>\n\na: bag\n----------------------------------------------------------------------------------------------\n-1 < count a"]}
{"q":"576f5ef68f move=> ge0_a a_lt /=","goals":["Type variables: <none>\n\na: int\nb: int\nge0_a: 0 <= a\na_lt: a < b\n----------------------------------------------------------------------------------------------\n2 * a + 1 < 2 * b"]}
{"q":"58df644bea print lemma count_sign","messages":["axiom count_sign: forall (b : bag), 0 <= count b."]}
{"q":"5f773b05e6 print lemma count_join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"5fb63932dc smt(count_flip)","error":"refused: cannot prove goal (strict)"}
{"q":"64aa0cca34 algebra","error":"refused: cannot solve goal with ring/field/algebra"}
{"q":"6665bff0a6 + have h := a","error":"refused: unknown lemma `a'"}
{"q":"67c9e05fb7 by elim: p q => //=; smt()"}
{"q":"6948774922 smt()"}
{"q":"6bad6193ff done","error":"refused: [by]: cannot close goals"}
{"q":"6bb509e6fc exact h","error":"refused: unknown lemma `h'"}
{"q":"6dddeeddc6 apply fun_ext","error":"refused: the given proof-term proves:\n\n  forall (f g : #a -> #b), f = g <=> f == g\n\nit does not apply to the goal"}
{"q":"6df05ff210 print lemma count_join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"6ecd561805 search count","messages":["axiom count_sign: forall (b : bag), 0 <= count b.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b.","axiom count_flip: forall (b : bag), count (flip b) = count b."]}
{"q":"701b6104ac exact count_sign","error":"refused: the given proof-term proves:\n\n  forall (b0 : bag), 0 <= count b0\n\nit does not apply to the goal"}
{"q":"704db9e2e1 rewrite count_joined","error":"refused: unknown lemma `count_joined'"}
{"q":"707bb6b3a0 move=> p ih q /=","goals":["Type variables: <none>\n\np: pile\nih: forall (q : pile), height (stack p q) = height p + height q\nq: pile\n----------------------------------------------------------------------------------------------\n1 + height (stack p q) = 1 + height p + height q"]}
{"q":"728ff933b0 print (<=)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<=)  : real -> real -> bool = le.\nabbrev (<=)  : int -> int -> bool = CoreInt.le.\npred (<=) ['a] (p q : 'a -> bool) = forall (a : 'a), p a => q a."]}
{"q":"72a6eb4b44 (goals)","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\ncount (join (flip a) b) = count a + count b"]}
{"q":"7508c58de6 apply fun_ext","error":"refused: the given proof-term proves:\n\n  forall (f g : #a -> #b), f = g <=> f == g\n\nit does not apply to the goal"}
{"q":"77f70ae277 + have h := gone a","error":"refused: unknown lemma `gone'"}
{"q":"7b7b433f68 ring","error":"refused: cannot find a ring structure"}
{"q":"7c9f957522 smt()","error":"refused: cannot prove goal (strict)"}
{"q":"7cbca577a5 algebra","error":"refused: cannot solve goal with ring/field/algebra"}
{"q":"7da6b41d7f print height","messages":["* In [operators, predicates or exceptions]:\n\nop height (p : pile) : int =\n  with p = Empty => 0\n  with p = Push _ q => 1 + height q."]}
{"q":"7e0da37cee done","error":"refused: [by]: cannot close goals"}
{"q":"8040bf8a28 smt selected","messages":["selected lemmas: count_sign count_flip"]}
{"q":"832633d44b exact h","error":"refused: unknown lemma `h'"}
{"q":"836c78937c split; last split","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\ncount (flip a) = count a","----------------------------------------------------------------------------------------------\n0 <= count (join a b) + 1","----------------------------------------------------------------------------------------------\n0 <= count b"]}
{"q":"8525485525 elim: p q => /=","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\ntrue","----------------------------------------------------------------------------------------------\nforall (p : pile),\n(forall (q : pile), height (stack p q) = height p + height q) =>\nforall (q : pile), 1 + height (stack p q) = 1 + height p + height q"]}
{"q":"8707e89513 print lemma count_flip","messages":["axiom count_flip: forall (b : bag), count (flip b) = count b."]}
{"q":"8715b72720 print lt","messages":["no such object in any category"]}
{"q":"8876bf4630 print flip","messages":["* In [operators, predicates or exceptions]:\n\nop flip : bag -> bag."]}
{"q":"8a2aba8634 (goals)","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\ncount (flip a) = count a /\\ 0 <= count (join a b) + 1 /\\ 0 <= count b"]}
{"q":"8b4b255c2f search count","messages":["axiom count_sign: forall (b : bag), 0 <= count b.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b.","axiom count_flip: forall (b : bag), count (flip b) = count b."]}
{"q":"8bfcb45198 algebra","error":"refused: cannot solve goal with ring/field/algebra"}
{"q":"8d7deb2f9b done","error":"refused: [by]: cannot close goals"}
{"q":"91f58af94e ring","error":"refused: cannot find a ring structure"}
{"q":"92109f5add print Empty","messages":["* In [operators, predicates or exceptions]:\n\nop Empty : pile = < 1-th constructor of pile >."]}
{"q":"92a8c658df print [-]","messages":["* In [operators, predicates or exceptions]:\n\nabbrev [-]  : xint -> xint = xopp.\nabbrev [-]  : real -> real = opp.\nabbrev [-]  : int -> int = CoreInt.opp."]}
{"q":"94f7a15843 admit","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\nforall (i : int) (p : pile),\n  (forall (p0 : pile), height (stack p0 p) = height p0 + height p) =>\n  forall (p0 : pile), height (stack p0 (Push i p)) = height p0 + (1 + height p)"]}
{"q":"960a067d91 print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"97aaf0175d have h := gone a","error":"refused: unknown lemma `gone'"}
{"q":"97b745ac15 done","error":"refused: [by]: cannot close goals"}
{"q":"98c324ca3d exact count_sign"}
{"q":"9bfb6808b0 rewrite count_join /=","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\ncount b <= count (flip a) + count b"]}
{"q":"9c545816d5 admit","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\n0 <= count b"]}
{"q":"9d9be98992 search constructor","error":"refused: unknown operator: `constructor'"}
{"q":"9e34b847eb smt(count_sign count_flip)"}
{"q":"a2a8d0ef9d print (-)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (-) (x y : xint) : xint = x + -y.\nabbrev (-) (x y : real) : real = x + -y.\nabbrev (-) (x y : int) : int = x + -y."]}
{"q":"a55695e82c algebra","error":"refused: cannot solve goal with ring/field/algebra"}
{"q":"a5969ef99d smt(count_join count_flip count_sign)","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\n0 <= count b"]}
{"q":"a60fa8c92c print constructor","messages":["no such object in any category"]}
{"q":"acf0537ee9 print lemma count_flip","messages":["axiom count_flip: forall (b : bag), count (flip b) = count b."]}
{"q":"ad9da109ab search join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"afab0f4c87 print (<=)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<=)  : real -> real -> bool = le.\nabbrev (<=)  : int -> int -> bool = CoreInt.le.\npred (<=) ['a] (p q : 'a -> bool) = forall (a : 'a), p a => q a."]}
{"q":"b1ffd5f763 search th","error":"refused: unknown operator: `th'"}
{"q":"b40952d2d9 smt(count_flip count_join count_sign)"}
{"q":"b41654ee1d print join","messages":["* In [operators, predicates or exceptions]:\n\nop join : bag -> bag -> bag."]}
{"q":"b4280d76f6 print (<=)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<=)  : real -> real -> bool = le.\nabbrev (<=)  : int -> int -> bool = CoreInt.le.\npred (<=) ['a] (p q : 'a -> bool) = forall (a : 'a), p a => q a."]}
{"q":"b5e091abfb smt()"}
{"q":"b70d251b77 search stack"}
{"q":"b7587b5246 (goals)","goals":["Type variables: <none>\n\na: int\nb: int\n----------------------------------------------------------------------------------------------\n0 <= a => a < b => 2 * a + 1 < 2 * b"]}
{"q":"b827329c2f smt(count_join count_sign)"}
{"q":"bacff1cbb8 smt(count_join count_sign)","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\n0 <= count b"]}
{"q":"baef96b16c elim: p q => //=","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\nforall (p : pile),\n  (forall (q : pile), height (stack p q) = height p + height q) =>\n  forall (q : pile), 1 + height (stack p q) = 1 + height p + height q"]}
{"q":"bd9ad6b92f print flip","messages":["* In [operators, predicates or exceptions]:\n\nop flip : bag -> bag."]}
{"q":"bfd477aca4 smt(count_flip count_sign)","error":"refused: cannot prove goal (strict)"}
{"q":"c007c525b6 done","error":"refused: [by]: cannot close goals"}
{"q":"c0274a740c done","error":"refused: [by]: cannot close goals"}
{"q":"c21221506c by rewrite count_flip"}
{"q":"c57ab32788 print count","messages":["* In [operators, predicates or exceptions]:\n\nop count : bag -> int."]}
{"q":"c6fda16f64 ring","error":"refused: cannot find a ring structure"}
{"q":"c774ea03fd print stack","messages":["* In [operators, predicates or exceptions]:\n\nop stack (p q : pile) : pile =\n  with p = Empty => q\n  with p = Push x r => Push x (stack r q)."]}
{"q":"c8407ae205 rewrite ih /=","goals":["Type variables: <none>\n\np: pile\nih: forall (q : pile), height (stack p q) = height p + height q\nq: pile\n----------------------------------------------------------------------------------------------\n1 + (height p + height q) = 1 + height p + height q"]}
{"q":"caf3ff461d search Empty","messages":["lemma nosmt pile_ind:\n  forall (P : pile -> bool),\n    P Empty =>\n    (forall (i : int) (p : pile), P p => P (Push i p)) =>\n    forall (p : pile), P p.","lemma nosmt pile_case:\n  forall (P : pile -> bool),\n    P Empty =>\n    (forall (i : int) (p : pile), P (Push i p)) => forall (p : pile), P p."]}
{"q":"ce928b0b98 (goals)","goals":["Type variables: <none>\n\na: bag\n----------------------------------------------------------------------------------------------\n0 <= count (flip a)"]}
{"q":"d165e3d73f apply fun_ext","error":"refused: the given proof-term proves:\n\n  forall (f g : #a -> #b), f = g <=> f == g\n\nit does not apply to the goal"}
{"q":"d85847feb0 smt()","error":"refused: cannot prove goal (strict)"}
{"q":"da143cbac5 + have := gone a","error":"refused: unknown lemma `gone'"}
{"q":"db17f7030f have h := gone a","error":"refused: unknown lemma `gone'"}
{"q":"dca0b64d25 move=> i p ih p0 /=","goals":["Type variables: <none>\n\ni: int\np: pile\nih: forall (p0 : pile), height (stack p0 p) = height p0 + height p\np0: pile\n----------------------------------------------------------------------------------------------\nheight (stack p0 (Push i p)) = height p0 + (1 + height p)"]}
{"q":"dea09220e7 search join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"e1037aecb9 elim: p q","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\nforall (q : pile), height (stack Empty q) = height Empty + height q","----------------------------------------------------------------------------------------------\nforall (i : int) (p : pile),\n(forall (q : pile), height (stack p q) = height p + height q) =>\nforall (q : pile), height (stack (Push i p) q) = height (Push i p) + height q"]}
{"q":"e4a8aa4f9e (goals)","goals":["Type variables: <none>\n\np: pile\nq: pile\n----------------------------------------------------------------------------------------------\nheight (stack p q) = height p + height q"]}
{"q":"e9c12c14e2 print lemma count_join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"ea2f16853b ring","error":"refused: cannot find a ring structure"}
{"q":"edc617ce27 print CoreInt.lt","messages":["* In [operators, predicates or exceptions]:\n\nop lt : int -> int -> bool."]}
{"q":"edf9654246 print join","messages":["* In [operators, predicates or exceptions]:\n\nop join : bag -> bag -> bag."]}
{"q":"ef84bb2a4a apply fun_ext","error":"refused: the given proof-term proves:\n\n  forall (f g : #a -> #b), f = g <=> f == g\n\nit does not apply to the goal"}
{"q":"efe62491de done","error":"refused: [by]: cannot close goals"}
{"q":"f147bfea9f print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"f1b8880156 smt(count_flip count_join)","error":"refused: cannot prove goal (strict)"}
{"q":"f2e0f3b66a done","error":"refused: [by]: cannot close goals"}
{"q":"f4433abce6 smt()"}
{"q":"f584984ce8 print Push","messages":["* In [operators, predicates or exceptions]:\n\nop Push : int -> pile -> pile = < 2-th constructor of pile >."]}
{"q":"f95625cbf2 print lemma count_flip","messages":["axiom count_flip: forall (b : bag), count (flip b) = count b."]}
{"q":"f985351d0c rewrite count_join /=","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\n0 <= count a + count b + 1","----------------------------------------------------------------------------------------------\n0 <= count b"]}
{"q":"f9f84d005e + have count_sign := gone a","error":"refused: unknown lemma `gone'"}
{"q":"f9fd3496c8 elim: p q => //","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\nforall (i : int) (p : pile),\n  (forall (q : pile), height (stack p q) = height p + height q) =>\n  forall (q : pile), height (stack (Push i p) q) = height (Push i p) + height q"]}
{"q":"fbc301a18d search Push","messages":["lemma nosmt pile_ind:\n  forall (P : pile -> bool),\n    P Empty =>\n    (forall (i : int) (p : pile), P p => P (Push i p)) =>\n    forall (p : pile), P p.","lemma nosmt pile_case:\n  forall (P : pile -> bool),\n    P Empty =>\n    (forall (i : int) (p : pile), P (Push i p)) => forall (p : pile), P p."]}
{"q":"fe8467d325 exact h","error":"refused: unknown lemma `h'"}
