{"q":"00a39b138b print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"0418270762 rewrite count_join /=","goals":["Type variables: <none>\n\na: bag\nb: bag\ngt0_count: 0 < count a\n----------------------------------------------------------------------------------------------\ncount (flip (flip a)) + count (twice b) = count (flip a) + 2 * count b"]}
{"q":"0645d24d87 smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"078bd9cefb print (<)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<)  : real -> real -> bool = lt.\nabbrev (<)  : int -> int -> bool = CoreInt.lt.\npred (<) ['a] (p q : 'a -> bool) = p <= q /\\ ! q <= p."]}
{"q":"085171ce16 print b2i","messages":["* In [operators, predicates or exceptions]:\n\nop b2i (b : bool) : int = if b then 1 else 0."]}
{"q":"08f087cc8e smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"0a7947145d print lemma count_flip","messages":["axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"0b8c857bfd print lemma count_join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"0c5f112755 print lemma join_group","messages":["axiom join_group: forall (a b c : bag), join a (join b c) = join (join a b) c."]}
{"q":"0d24855244 print lemma holds_join","messages":["axiom holds_join: forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x."]}
{"q":"0db553cd97 print lemma join_swap","messages":["axiom join_swap: forall (a b : bag), join a b = join b a."]}
{"q":"0de06d2290 search holds","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b.","axiom holds_join:\n  forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x.","axiom bag_same:\n  forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"0e1b772e03 print count","messages":["* In [operators, predicates or exceptions]:\n\nop count : bag -> int.\nop count ['a] (p : 'a -> bool)\n  (xs : 'a list) : int =\n  with xs = \"[]\" => 0\n  with xs = (::) y ys => b2i (p y) + count p ys."]}
{"q":"1086c2af3e print lemma count_sign","messages":["axiom count_sign: forall (b : bag), 0 <= count b."]}
{"q":"114d6923f2 move=> x gt0_x /=","goals":["Type variables: <none>\n\nx: int\ngt0_x: 0 < x\n----------------------------------------------------------------------------------------------\nx * x = x"]}
{"q":"12c839a896 search twice"}
{"q":"1428a58db9 print lemma holds_some","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b."]}
{"q":"151c4881e7 print filled","messages":["* In [operators, predicates or exceptions]:\n\npred filled (b : bag) = exists (x : int), holds b x."]}
{"q":"160e5caa37 print lemma count_sign","messages":["axiom count_sign: forall (b : bag), 0 <= count b."]}
{"q":"19f1f5c507 print lemma count_sign","messages":["axiom count_sign: forall (b : bag), 0 <= count b."]}
{"q":"1b4466ae59 print ( * )","messages":["* In [operators, predicates or exceptions]:\n\nabbrev ( * )  : xint -> xint -> xint = xmul.\nabbrev ( * )  : real -> real -> real = mul.\nabbrev ( * )  : int -> int -> int = CoreInt.mul."]}
{"q":"1c17fbda79 split","goals":["Type variables: <none>\n\na: bag\nb: bag\nx: int\nholds_a: holds a x\n----------------------------------------------------------------------------------------------\nholds (join a b) x","----------------------------------------------------------------------------------------------\n0 <= count b"]}
{"q":"1d53b523fc print join","messages":["* In [operators, predicates or exceptions]:\n\nop join : bag -> bag -> bag."]}
{"q":"1ef6cb5fb4 print involutive","messages":["* In [operators, predicates or exceptions]:\n\npred involutive ['a] (f : 'a -> 'a) = cancel f f."]}
{"q":"1f9fd3f370 print count","messages":["* In [operators, predicates or exceptions]:\n\nop count : bag -> int.\nop count ['a] (p : 'a -> bool)\n  (xs : 'a list) : int =\n  with xs = \"[]\" => 0\n  with xs = (::) y ys => b2i (p y) + count p ys."]}
{"q":"28abbf8371 print \"[]\"","messages":["* In [operators, predicates or exceptions]:\n\nop \"[]\" ['a] : 'a list = < 1-th constructor of list >."]}
{"q":"2ae9f552ca move=> holds_a /=","goals":["Type variables: <none>\n\na: bag\nb: bag\nx: int\nholds_a: holds a x\n----------------------------------------------------------------------------------------------\nholds (join a b) x /\\ 0 <= count b"]}
{"q":"2d79d74a0f smt selected","messages":["selected lemmas: count_join"]}
{"q":"2ef2625f1d print lemma join_group","messages":["axiom join_group: forall (a b c : bag), join a (join b c) = join (join a b) c."]}
{"q":"2f2c0f9a04 print lemma flip_back","messages":["axiom flip_back: involutive flip."]}
{"q":"2f3567c63f search holds","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b.","axiom holds_join:\n  forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x.","axiom bag_same:\n  forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"2fae023021 print lemma count_flip","messages":["axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"3233d8c317 print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"330c12cd6e print lemma count_flip","messages":["axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"33b26ac392 print lemma count_join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"353eda2ed4 print twice","messages":["* In [operators, predicates or exceptions]:\n\nop twice (b : bag) : bag = join b b."]}
{"q":"360b9a5148 print involutive","messages":["* In [operators, predicates or exceptions]:\n\npred involutive ['a] (f : 'a -> 'a) = cancel f f."]}
{"q":"360e50007b print (::)","messages":["* In [operators, predicates or exceptions]:\n\nop (::) ['a] : 'a -> 'a list -> 'a list = < 2-th constructor of list >."]}
{"q":"36178f4fe3 search holds","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b.","axiom holds_join:\n  forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x.","axiom bag_same:\n  forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"36638dd9ec print (<)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<)  : real -> real -> bool = lt.\nabbrev (<)  : int -> int -> bool = CoreInt.lt.\npred (<) ['a] (p q : 'a -> bool) = p <= q /\\ ! q <= p."]}
{"q":"388e576574 print (<)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<)  : real -> real -> bool = lt.\nabbrev (<)  : int -> int -> bool = CoreInt.lt.\npred (<) ['a] (p q : 'a -> bool) = p <= q /\\ ! q <= p."]}
{"q":"3895b703f6 print (::)","messages":["* In [operators, predicates or exceptions]:\n\nop (::) ['a] : 'a -> 'a list -> 'a list = < 2-th constructor of list >."]}
{"q":"39c1ab91dc print lemma holds_join","messages":["axiom holds_join: forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x."]}
{"q":"3a5bb3a9f1 print lemma join_group","messages":["axiom join_group: forall (a b c : bag), join a (join b c) = join (join a b) c."]}
{"q":"3b4939e206 search (+)","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"3ce2804e56 print lemma flip_back","messages":["axiom flip_back: involutive flip."]}
{"q":"3d6a0b8a91 search (+)","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"3e7749a16d (goals)","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\nforall (x : int), 0 < x => x * x = x"]}
{"q":"425ff3248a (goals)","goals":["Type variables: <none>\n\nn: int\n----------------------------------------------------------------------------------------------\nexists (k : int), (k, 1) = (n + 1, 1)"]}
{"q":"430212edbe print count","messages":["* In [operators, predicates or exceptions]:\n\nop count : bag -> int.\nop count ['a] (p : 'a -> bool)\n  (xs : 'a list) : int =\n  with xs = \"[]\" => 0\n  with xs = (::) y ys => b2i (p y) + count p ys."]}
{"q":"434a9d8cd7 print lemma count_join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"45cdc8e9b5 print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"4645cc9c07 print join","messages":["* In [operators, predicates or exceptions]:\n\nop join : bag -> bag -> bag."]}
{"q":"4674b1612b print lemma count_join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"46fc1dfb62 search count","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b.","axiom count_sign: forall (b : bag), 0 <= count b.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b.","axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"4a1f162974 smt selected","messages":["selected lemmas: join_swap join_group holds_some holds_join count_sign count_join count_flip bag_same"]}
{"q":"4bb6cf4099 print lemma flip_back","messages":["axiom flip_back: involutive flip."]}
{"q":"4bd23c8a41 print lemma flip_back","messages":["axiom flip_back: involutive flip."]}
{"q":"4bd41e376d print lemma bag_same","messages":["axiom bag_same: forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"4ee40fe544 smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"4f1443f2b6 print b2i","messages":["* In [operators, predicates or exceptions]:\n\nop b2i (b : bool) : int = if b then 1 else 0."]}
{"q":"51609485ee print involutive","messages":["* In [operators, predicates or exceptions]:\n\npred involutive ['a] (f : 'a -> 'a) = cancel f f."]}
{"q":"517f4c84e2 print lemma count_sign","messages":["axiom count_sign: forall (b : bag), 0 <= count b."]}
{"q":"51e21a0575 print count","messages":["* In [operators, predicates or exceptions]:\n\nop count : bag -> int.\nop count ['a] (p : 'a -> bool)\n  (xs : 'a list) : int =\n  with xs = \"[]\" => 0\n  with xs = (::) y ys => b2i (p y) + count p ys."]}
{"q":"52d8da5aa8 search join","messages":["axiom join_swap: forall (a b : bag), join a b = join b a.","axiom join_group:\n  forall (a b c : bag), join a (join b c) = join (join a b) c.","axiom holds_join:\n  forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"539d743ed5 print (<)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<)  : real -> real -> bool = lt.\nabbrev (<)  : int -> int -> bool = CoreInt.lt.\npred (<) ['a] (p q : 'a -> bool) = p <= q /\\ ! q <= p."]}
{"q":"539d81ff77 print lemma count_sign","messages":["axiom count_sign: forall (b : bag), 0 <= count b."]}
{"q":"55f72602c1 print \"[]\"","messages":["* In [operators, predicates or exceptions]:\n\nop \"[]\" ['a] : 'a list = < 1-th constructor of list >."]}
{"q":"57a70224e4 print twice","messages":["* In [operators, predicates or exceptions]:\n\nop twice (b : bag) : bag = join b b."]}
{"q":"584f0ebea9 search flip","messages":["axiom flip_back: involutive flip.","axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"5dcb619101 search count","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b.","axiom count_sign: forall (b : bag), 0 <= count b.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b.","axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"5ebf1cd3d0 search involutive","messages":["axiom flip_back: involutive flip."]}
{"q":"6085bba3f9 print lemma count_flip","messages":["axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"60aaa3e597 print involutive","messages":["* In [operators, predicates or exceptions]:\n\npred involutive ['a] (f : 'a -> 'a) = cancel f f."]}
{"q":"6566e3d612 print lemma flip_back","messages":["axiom flip_back: involutive flip."]}
{"q":"6630969c29 print (<=)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<=)  : real -> real -> bool = le.\nabbrev (<=)  : int -> int -> bool = CoreInt.le.\npred (<=) ['a] (p q : 'a -> bool) = forall (a : 'a), p a => q a."]}
{"q":"66939c9caa search flip","messages":["axiom flip_back: involutive flip.","axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"69210a1495 print lemma join_group","messages":["axiom join_group: forall (a b c : bag), join a (join b c) = join (join a b) c."]}
{"q":"6e7ac9bac6 search holds","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b.","axiom holds_join:\n  forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x.","axiom bag_same:\n  forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"70fd8555f9 search count","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b.","axiom count_sign: forall (b : bag), 0 <= count b.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b.","axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"728a37ea41 search (+)","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"73e290db86 search join","messages":["axiom join_swap: forall (a b : bag), join a b = join b a.","axiom join_group:\n  forall (a b c : bag), join a (join b c) = join (join a b) c.","axiom holds_join:\n  forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"74af2617b1 print \"[]\"","messages":["* In [operators, predicates or exceptions]:\n\nop \"[]\" ['a] : 'a list = < 1-th constructor of list >."]}
{"q":"751361e3a6 print small","messages":["* In [operators, predicates or exceptions]:\n\npred small (b : bag) = forall (x : int), holds b x => x < 10."]}
{"q":"760c1d26ba print lemma holds_join","messages":["axiom holds_join: forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x."]}
{"q":"7643df5651 search ( * )"}
{"q":"76b30b40f2 print lemma join_swap","messages":["axiom join_swap: forall (a b : bag), join a b = join b a."]}
{"q":"7823d621b3 move=> filled_b /=","goals":["Type variables: <none>\n\nb: bag\nfilled_b: filled b\n----------------------------------------------------------------------------------------------\nsmall (twice b)"]}
{"q":"78f63df678 print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"796b809793 search join","messages":["axiom join_swap: forall (a b : bag), join a b = join b a.","axiom join_group:\n  forall (a b c : bag), join a (join b c) = join (join a b) c.","axiom holds_join:\n  forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"7a0d6bf4da print lemma join_swap","messages":["axiom join_swap: forall (a b : bag), join a b = join b a."]}
{"q":"7b4dbf166f print lemma bag_same","messages":["axiom bag_same: forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"7e54f80c57 print lemma count_join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"7e911c9cc2 print lemma holds_join","messages":["axiom holds_join: forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x."]}
{"q":"805baa5644 search small"}
{"q":"818369bd30 print lemma holds_join","messages":["axiom holds_join: forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x."]}
{"q":"82bf9243bf print lemma flip_back","messages":["axiom flip_back: involutive flip."]}
{"q":"83e510a605 print lemma bag_same","messages":["axiom bag_same: forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"84e02a35d6 print lemma holds_join","messages":["axiom holds_join: forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x."]}
{"q":"84ff31a408 search (+)","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"8532df3e3f search flip","messages":["axiom flip_back: involutive flip.","axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"85d9b43dcf smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"8693326a5b print (<=)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<=)  : real -> real -> bool = le.\nabbrev (<=)  : int -> int -> bool = CoreInt.le.\npred (<=) ['a] (p q : 'a -> bool) = forall (a : 'a), p a => q a."]}
{"q":"8c2fef5fef print lemma bag_same","messages":["axiom bag_same: forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"8d6534f8e3 print lemma count_flip","messages":["axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"91cc90adec print (::)","messages":["* In [operators, predicates or exceptions]:\n\nop (::) ['a] : 'a -> 'a list -> 'a list = < 2-th constructor of list >."]}
{"q":"924a485a42 search (+)","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"92fb901c89 (goals)","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\nfalse"]}
{"q":"93e0675a35 print lemma count_sign","messages":["axiom count_sign: forall (b : bag), 0 <= count b."]}
{"q":"9459147147 print lemma holds_some","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b."]}
{"q":"950fcc5f51 print (<)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<)  : real -> real -> bool = lt.\nabbrev (<)  : int -> int -> bool = CoreInt.lt.\npred (<) ['a] (p q : 'a -> bool) = p <= q /\\ ! q <= p."]}
{"q":"958969441f print lemma join_group","messages":["axiom join_group: forall (a b c : bag), join a (join b c) = join (join a b) c."]}
{"q":"96a4d070ce print ( * )","messages":["* In [operators, predicates or exceptions]:\n\nabbrev ( * )  : xint -> xint -> xint = xmul.\nabbrev ( * )  : real -> real -> real = mul.\nabbrev ( * )  : int -> int -> int = CoreInt.mul."]}
{"q":"9851035bac print lemma join_swap","messages":["axiom join_swap: forall (a b : bag), join a b = join b a."]}
{"q":"98b32810df (goals)","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\njoin a b = join b (flip a)"]}
{"q":"99783a837f print b2i","messages":["* In [operators, predicates or exceptions]:\n\nop b2i (b : bool) : int = if b then 1 else 0."]}
{"q":"997bd36703 print lemma count_sign","messages":["axiom count_sign: forall (b : bag), 0 <= count b."]}
{"q":"9a0c70f9b7 print holds","messages":["* In [operators, predicates or exceptions]:\n\nop holds : bag -> int -> bool."]}
{"q":"9f206bb8a9 print lemma holds_some","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b."]}
{"q":"a1905cf942 print lemma bag_same","messages":["axiom bag_same: forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"a1ba153c63 print lemma count_flip","messages":["axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"a219b84e90 print lemma count_join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"a26ab69558 print lemma join_swap","messages":["axiom join_swap: forall (a b : bag), join a b = join b a."]}
{"q":"a34177709b print join","messages":["* In [operators, predicates or exceptions]:\n\nop join : bag -> bag -> bag."]}
{"q":"a3437bf4bf smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"a365091a26 print lemma bag_same","messages":["axiom bag_same: forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"a4d40ee3a8 print flip","messages":["* In [operators, predicates or exceptions]:\n\nop flip : bag -> bag."]}
{"q":"a6997746fd search b2i"}
{"q":"a73f2a2b88 (goals)","goals":["Type variables: <none>\n\nx: int\ny: int\np: int * int\n----------------------------------------------------------------------------------------------\nlet (u, _) = p in (if x < y then x * u else y) <= count witness<:bag>"]}
{"q":"a99fc59da0 print (<)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<)  : real -> real -> bool = lt.\nabbrev (<)  : int -> int -> bool = CoreInt.lt.\npred (<) ['a] (p q : 'a -> bool) = p <= q /\\ ! q <= p."]}
{"q":"a9f838d721 print join","messages":["* In [operators, predicates or exceptions]:\n\nop join : bag -> bag -> bag."]}
{"q":"aa9178be94 search ( * )"}
{"q":"ad257d546f print lemma holds_some","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b."]}
{"q":"b07604ee5f print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"b1e2a546de print count","messages":["* In [operators, predicates or exceptions]:\n\nop count : bag -> int.\nop count ['a] (p : 'a -> bool)\n  (xs : 'a list) : int =\n  with xs = \"[]\" => 0\n  with xs = (::) y ys => b2i (p y) + count p ys."]}
{"q":"b321e5ef77 print flip","messages":["* In [operators, predicates or exceptions]:\n\nop flip : bag -> bag."]}
{"q":"b35b39dcb9 print lemma holds_some","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b."]}
{"q":"b404019d31 print flip","messages":["* In [operators, predicates or exceptions]:\n\nop flip : bag -> bag."]}
{"q":"b54b947e29 print lemma count_flip","messages":["axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"b78b7ca4f2 print join","messages":["* In [operators, predicates or exceptions]:\n\nop join : bag -> bag -> bag."]}
{"q":"bd37e34818 print lemma count_join","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"bd7b3a1499 search count","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b.","axiom count_sign: forall (b : bag), 0 <= count b.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b.","axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"be9524524b search (+)","messages":["axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"bf21428e73 search flip","messages":["axiom flip_back: involutive flip.","axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"bfa344b432 search count","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b.","axiom count_sign: forall (b : bag), 0 <= count b.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b.","axiom count_flip: forall (b : bag), 0 < count b => count (flip b) = count b."]}
{"q":"c22e0bf652 search ( * )"}
{"q":"c3f4d98bed search join","messages":["axiom join_swap: forall (a b : bag), join a b = join b a.","axiom join_group:\n  forall (a b c : bag), join a (join b c) = join (join a b) c.","axiom holds_join:\n  forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"c61a4c6eac smt selected","messages":["selected lemmas: holds_some holds_join count_sign count_join count_flip bag_same"]}
{"q":"c693f9340e print lemma holds_join","messages":["axiom holds_join: forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x."]}
{"q":"c6deda09d1 print holds","messages":["* In [operators, predicates or exceptions]:\n\nop holds : bag -> int -> bool."]}
{"q":"c7c6bf068f search b2i"}
{"q":"cb32f8afaf print lemma flip_back","messages":["axiom flip_back: involutive flip."]}
{"q":"cb7a4dff89 print lemma join_swap","messages":["axiom join_swap: forall (a b : bag), join a b = join b a."]}
{"q":"ce21cb3cdc search join","messages":["axiom join_swap: forall (a b : bag), join a b = join b a.","axiom join_group:\n  forall (a b c : bag), join a (join b c) = join (join a b) c.","axiom holds_join:\n  forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x.","axiom count_join: forall (a b : bag), count (join a b) = count a + count b."]}
{"q":"d0d702b337 print lemma join_group","messages":["axiom join_group: forall (a b c : bag), join a (join b c) = join (join a b) c."]}
{"q":"d1065d5692 print holds","messages":["* In [operators, predicates or exceptions]:\n\nop holds : bag -> int -> bool."]}
{"q":"d1c18a9ab3 print ( * )","messages":["* In [operators, predicates or exceptions]:\n\nabbrev ( * )  : xint -> xint -> xint = xmul.\nabbrev ( * )  : real -> real -> real = mul.\nabbrev ( * )  : int -> int -> int = CoreInt.mul."]}
{"q":"d1c4c517fa (goals)","goals":["Type variables: <none>\n\na: bag\nb: bag\n----------------------------------------------------------------------------------------------\n0 < count a => count (join (flip (flip a)) (twice b)) = count (flip a) + 2 * count b"]}
{"q":"d5e5eb5add print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"db879c3638 search holds","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b.","axiom holds_join:\n  forall (a b : bag) (x : int), holds (join a b) x <=> holds a x \\/ holds b x.","axiom bag_same:\n  forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
{"q":"deb4192778 admit","goals":["Type variables: <none>\n\na: bag\nb: bag\nx: int\nholds_a: holds a x\n----------------------------------------------------------------------------------------------\n0 <= count b"]}
{"q":"df29c78d7b (goals)","goals":["Type variables: <none>\n\na: bag\nb: bag\nx: int\n----------------------------------------------------------------------------------------------\nholds a x => holds (join a b) x /\\ 0 <= count b"]}
{"q":"e05c99ec00 (goals)","goals":["Type variables: <none>\n\nb: bag\n----------------------------------------------------------------------------------------------\nfilled b => small (twice b)"]}
{"q":"e100a3f803 smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"e155cf3969 print involutive","messages":["* In [operators, predicates or exceptions]:\n\npred involutive ['a] (f : 'a -> 'a) = cancel f f."]}
{"q":"e24c250c44 move=> gt0_count /=","goals":["Type variables: <none>\n\na: bag\nb: bag\ngt0_count: 0 < count a\n----------------------------------------------------------------------------------------------\ncount (join (flip (flip a)) (twice b)) = count (flip a) + 2 * count b"]}
{"q":"e354a327cd (goals)","goals":["Type variables: <none>\n\np: int * int\ni: int\nn: int\n----------------------------------------------------------------------------------------------\ntrue => 0 <= i < n => n = 3 => 0 <= n => forall (q : int * int), let (u, v) = q in u <= v \\/ i < n"]}
{"q":"e41e0f2424 search twice"}
{"q":"e48578f735 search filled"}
{"q":"e78e4c57b7 print (<=)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<=)  : real -> real -> bool = le.\nabbrev (<=)  : int -> int -> bool = CoreInt.le.\npred (<=) ['a] (p q : 'a -> bool) = forall (a : 'a), p a => q a."]}
{"q":"e798d9810b print lemma join_swap","messages":["axiom join_swap: forall (a b : bag), join a b = join b a."]}
{"q":"edb67a8b92 print flip","messages":["* In [operators, predicates or exceptions]:\n\nop flip : bag -> bag."]}
{"q":"ef7492c294 search b2i"}
{"q":"f029626c1b print holds","messages":["* In [operators, predicates or exceptions]:\n\nop holds : bag -> int -> bool."]}
{"q":"f5c2a51ee0 print lemma join_group","messages":["axiom join_group: forall (a b c : bag), join a (join b c) = join (join a b) c."]}
{"q":"f667b6a035 print lemma holds_some","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b."]}
{"q":"f717fef961 print lemma holds_some","messages":["axiom holds_some: forall (b : bag) (x : int), holds b x => 0 < count b."]}
{"q":"f95518f60c print involutive","messages":["* In [operators, predicates or exceptions]:\n\npred involutive ['a] (f : 'a -> 'a) = cancel f f."]}
{"q":"fa1bdd72c0 print involutive","messages":["* In [operators, predicates or exceptions]:\n\npred involutive ['a] (f : 'a -> 'a) = cancel f f."]}
{"q":"fb99fd8cff print holds","messages":["* In [operators, predicates or exceptions]:\n\nop holds : bag -> int -> bool."]}
{"q":"fff09ec2fb print lemma bag_same","messages":["axiom bag_same: forall (a b : bag), (forall (x : int), holds a x = holds b x) => a = b."]}
