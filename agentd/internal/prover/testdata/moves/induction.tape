{"q":"00427257b9 print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"035cc29c1e search ordered"}
{"q":"036ef06ac8 search Fork","messages":["lemma nosmt tree_ind:\n  forall (P : tree -> bool),\n    P Leaf =>\n    (forall (t t0 : tree), P t => P t0 => P (Fork t t0)) =>\n    forall (t : tree), P t.","lemma nosmt tree_case:\n  forall (P : tree -> bool),\n    P Leaf => (forall (t t0 : tree), P (Fork t t0)) => forall (t : tree), P t."]}
{"q":"03d0b3bc7f rewrite -ih //; clear ih","goals":["Type variables: <none>\n\nx: int\ns: int list\n----------------------------------------------------------------------------------------------\ntotal (insert x (ordered s)) = x + total (ordered s)"]}
{"q":"0f5bbe5647 have general : forall acc, pour s acc = ","goals":["Type variables: <none>\n\ns: int list\n----------------------------------------------------------------------------------------------\nforall (acc : int list), pour s acc = ++ acc (mirror s)","----------------------------------------------------------------------------------------------\npour s [] = mirror s"]}
{"q":"10f5c2d397 print s","messages":["no such object in any category"]}
{"q":"1134f82c19 print \"[]\"","messages":["* In [operators, predicates or exceptions]:\n\nop \"[]\" ['a] : 'a list = < 1-th constructor of list >."]}
{"q":"1248f6501c print (-)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (-) (x y : xint) : xint = x + -y.\nabbrev (-) (x y : real) : real = x + -y.\nabbrev (-) (x y : int) : int = x + -y."]}
{"q":"132d51c7c2 search steps"}
{"q":"13b41422c2 elim: s => [|x s ih] /=","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\ntrue","----------------------------------------------------------------------------------------------\ntotal (insert x (ordered s)) = x + total s"]}
{"q":"1561306b90 print (++)","messages":["* In [operators, predicates or exceptions]:\n\nop ++ ['a] (s1\n  s2 : 'a list) : 'a list =\n  with s1 = \"[]\" => s2\n  with s1 = (::) x s1_0 => x :: ++ s1_0 s2."]}
{"q":"16203f4de1 elim: t => /=","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\ntrue","----------------------------------------------------------------------------------------------\nforall (t t0 : tree),\nforks t <= 2 * forks t =>\nforks t0 <= 2 * forks t0 => 1 + forks t + forks t0 <= 2 * (1 + forks t + forks t0)"]}
{"q":"168d096592 print total","messages":["* In [operators, predicates or exceptions]:\n\nop total (s : int list) : int =\n  with s = \"[]\" => 0\n  with s = (::) x t => x + total t.\npred total ['a] (R : 'a -> 'a -> bool) = forall (x y : 'a), R x y \\/ R y x."]}
{"q":"1b10855e57 print pour","messages":["* In [operators, predicates or exceptions]:\n\nop pour (s t : int list) : int list =\n  with s = \"[]\" => t\n  with s = (::) x r => pour r (x :: t)."]}
{"q":"1c8554b2de print []","error":"refused: parse error"}
{"q":"1dcf187807 search (++)"}
{"q":"1ef25dcc7a search (+)"}
{"q":"213b60a630 search glue"}
{"q":"218d71089c print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"2440451760 search (+)"}
{"q":"26bef92c9e search (+)"}
{"q":"2a495d1716 print ( * )","messages":["* In [operators, predicates or exceptions]:\n\nabbrev ( * )  : xint -> xint -> xint = xmul.\nabbrev ( * )  : real -> real -> real = mul.\nabbrev ( * )  : int -> int -> int = CoreInt.mul."]}
{"q":"2ae90c7e7d move=> ge0_n /=","goals":["Type variables: <none>\n\nn: int\nm: int\nge0_n: 0 <= n\n----------------------------------------------------------------------------------------------\nsteps (n + m) = n"]}
{"q":"2ea0ea7df6 print (<)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<)  : real -> real -> bool = lt.\nabbrev (<)  : int -> int -> bool = CoreInt.lt.\npred (<) ['a] (p q : 'a -> bool) = p <= q /\\ ! q <= p."]}
{"q":"2eac7f7cc8 smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"355a18847e search th","error":"refused: unknown operator: `th'"}
{"q":"35b869147a smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"369b0f6510 (goals)","goals":["Type variables: <none>\n\nt: tree\n----------------------------------------------------------------------------------------------\nforks t <= 2 * forks t"]}
{"q":"36ec16166b print insert","messages":["* In [operators, predicates or exceptions]:\n\nop insert (x : int)\n  (s : int list) : int list =\n  with s = \"[]\" => [x]\n  with s = (::) y t => if x <= y then x :: y :: t else y :: insert x t.\nop insert ['a] (x : 'a) (s : 'a list) (n : int) : 'a list = ++ (take n s) (x :: drop n s)."]}
{"q":"460386dbcf search insert"}
{"q":"4aeca23152 admit","goals":["Type variables: <none>\n\nx: int\ns: int list\nih: total (ordered s) = total s\n----------------------------------------------------------------------------------------------\ntotal (insert x (ordered s)) = x + total s"]}
{"q":"4bd2761d7d search drop"}
{"q":"4c621d2dcd print Fork","messages":["* In [operators, predicates or exceptions]:\n\nop Fork : tree -> tree -> tree = < 2-th constructor of tree >."]}
{"q":"557b82dc5a (goals)","goals":["Type variables: <none>\n\ns: int list\n----------------------------------------------------------------------------------------------\ntotal (ordered s) = total s"]}
{"q":"572100a98a search total"}
{"q":"578d7be417 print total","messages":["* In [operators, predicates or exceptions]:\n\nop total (s : int list) : int =\n  with s = \"[]\" => 0\n  with s = (::) x t => x + total t.\npred total ['a] (R : 'a -> 'a -> bool) = forall (x y : 'a), R x y \\/ R y x."]}
{"q":"5a7cb702f5 (goals)","goals":["Type variables: <none>\n\nn: int\nm: int\n----------------------------------------------------------------------------------------------\n0 <= n => steps (n + m) = n"]}
{"q":"5c04aa1fa9 have general : forall acc, gather s acc ","goals":["Type variables: <none>\n\ns: int list\n----------------------------------------------------------------------------------------------\nforall (acc : int), gather s acc = acc + total s","----------------------------------------------------------------------------------------------\ngather s 0 = total s"]}
{"q":"6184d721f8 print (<=)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<=)  : real -> real -> bool = le.\nabbrev (<=)  : int -> int -> bool = CoreInt.le.\npred (<=) ['a] (p q : 'a -> bool) = forall (a : 'a), p a => q a."]}
{"q":"63e34b72ba smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"6974c503eb print gather","messages":["* In [operators, predicates or exceptions]:\n\nop gather (s : int list)\n  (sum : int) : int =\n  with s = \"[]\" => sum\n  with s = (::) x t => gather t (sum + x)."]}
{"q":"6b7e5e2ea2 search Leaf","messages":["lemma nosmt tree_ind:\n  forall (P : tree -> bool),\n    P Leaf =>\n    (forall (t t0 : tree), P t => P t0 => P (Fork t t0)) =>\n    forall (t : tree), P t.","lemma nosmt tree_case:\n  forall (P : tree -> bool),\n    P Leaf => (forall (t t0 : tree), P (Fork t t0)) => forall (t : tree), P t."]}
{"q":"74e58316dd print constructor","messages":["no such object in any category"]}
{"q":"7545729769 smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"7bbfc6ebe9 print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"7ff689e3d6 print ordered","messages":["* In [operators, predicates or exceptions]:\n\nop ordered (s : int list) : int list =\n  with s = \"[]\" => []\n  with s = (::) x t => insert x (ordered t)."]}
{"q":"81784cd7a7 search forks"}
{"q":"8400556932 smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"845b7cc0fd have general : forall acc, pour s acc = ","goals":["Type variables: <none>\n\ns: int list\n----------------------------------------------------------------------------------------------\nforall (acc : int list), pour s acc = glue acc (mirror s)","----------------------------------------------------------------------------------------------\npour s [] = mirror s"]}
{"q":"8470dbdfaa have general : forall acc, pour s acc = ","goals":["Type variables: <none>\n\ns: int list\n----------------------------------------------------------------------------------------------\nforall (acc : int list), pour s acc = glue (mirror s) acc","----------------------------------------------------------------------------------------------\npour s [] = mirror s"]}
{"q":"850b2be179 print steps","messages":["* In [operators, predicates or exceptions]:\n\nop steps : int -> int."]}
{"q":"87882cc175 print []","error":"refused: parse error"}
{"q":"94dee6d47d (goals)","goals":["Type variables: <none>\n\ns: int list\n----------------------------------------------------------------------------------------------\npour s [] = mirror s"]}
{"q":"9b3e73edbe print (+)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (+)  : xint -> xint -> xint = xadd.\nabbrev (+)  : real -> real -> real = add.\nabbrev (+)  : int -> int -> int = CoreInt.add."]}
{"q":"a1f82c5304 print th","messages":["no such object in any category"]}
{"q":"a51a61c321 print Leaf","messages":["* In [operators, predicates or exceptions]:\n\nop Leaf : tree = < 1-th constructor of tree >."]}
{"q":"a5afc61c93 search ( * )"}
{"q":"a8c24eff6a print drop","messages":["* In [operators, predicates or exceptions]:\n\nop drop ['a] (n : int)\n  (xs : 'a list) : 'a list =\n  with xs = \"[]\" => []\n  with xs = (::) y ys => if n <= 0 then xs else drop (n - 1) ys."]}
{"q":"abf417c031 print glue","messages":["* In [operators, predicates or exceptions]:\n\nop glue (s t : int list) : int list =\n  with s = \"[]\" => t\n  with s = (::) x r => x :: glue r t."]}
{"q":"af20b1dc79 smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"b3efd1e63f search gather"}
{"q":"b46a1b44fd search (+)"}
{"q":"b4fd52be81 search take"}
{"q":"b54a948b55 print (::)","messages":["* In [operators, predicates or exceptions]:\n\nop (::) ['a] : 'a -> 'a list -> 'a list = < 2-th constructor of list >."]}
{"q":"b8026004f7 print (<=)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<=)  : real -> real -> bool = le.\nabbrev (<=)  : int -> int -> bool = CoreInt.le.\npred (<=) ['a] (p q : 'a -> bool) = forall (a : 'a), p a => q a."]}
{"q":"b8abf50e22 search pour"}
{"q":"beb3d9e67c print \"[]\"","messages":["* In [operators, predicates or exceptions]:\n\nop \"[]\" ['a] : 'a list = < 1-th constructor of list >."]}
{"q":"c1162b5c6f print (::)","messages":["* In [operators, predicates or exceptions]:\n\nop (::) ['a] : 'a -> 'a list -> 'a list = < 2-th constructor of list >."]}
{"q":"c1d701048d print forks","messages":["* In [operators, predicates or exceptions]:\n\nop forks (t : tree) : int =\n  with t = Leaf => 0\n  with t = Fork l r => 1 + forks l + forks r."]}
{"q":"c2a8c9951b have general : forall acc, pour s acc = ","goals":["Type variables: <none>\n\ns: int list\n----------------------------------------------------------------------------------------------\nforall (acc : int list), pour s acc = ++ (mirror s) acc","----------------------------------------------------------------------------------------------\npour s [] = mirror s"]}
{"q":"c37af2d4af print mirror","messages":["* In [operators, predicates or exceptions]:\n\nop mirror (s : int list) : int list =\n  with s = \"[]\" => []\n  with s = (::) x t => glue (mirror t) [x]."]}
{"q":"ccdfdcfe1d search total"}
{"q":"d7752eaf9a search mirror"}
{"q":"d90128f83f print (::)","messages":["* In [operators, predicates or exceptions]:\n\nop (::) ['a] : 'a -> 'a list -> 'a list = < 2-th constructor of list >."]}
{"q":"da66933290 smt selected","error":"refused: cannot prove goal (strict)"}
{"q":"df4c39c80a print (<=)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (<=)  : real -> real -> bool = le.\nabbrev (<=)  : int -> int -> bool = CoreInt.le.\npred (<=) ['a] (p q : 'a -> bool) = forall (a : 'a), p a => q a."]}
{"q":"f2f1919416 admit","goals":["Type variables: <none>\n\n----------------------------------------------------------------------------------------------\nforall (t t0 : tree),\n  forks t <= 2 * forks t =>\n  forks t0 <= 2 * forks t0 => 1 + forks t + forks t0 <= 2 * (1 + forks t + forks t0)"]}
{"q":"f3f60d1c56 print \"[]\"","messages":["* In [operators, predicates or exceptions]:\n\nop \"[]\" ['a] : 'a list = < 1-th constructor of list >."]}
{"q":"f4adfaeb27 print take","messages":["* In [operators, predicates or exceptions]:\n\nop take ['a] (n : int)\n  (xs : 'a list) : 'a list =\n  with xs = \"[]\" => []\n  with xs = (::) y ys => if n <= 0 then [] else y :: take (n - 1) ys."]}
{"q":"f8b5193337 print (-)","messages":["* In [operators, predicates or exceptions]:\n\nabbrev (-) (x y : xint) : xint = x + -y.\nabbrev (-) (x y : real) : real = x + -y.\nabbrev (-) (x y : int) : int = x + -y."]}
{"q":"fc56736e96 (goals)","goals":["Type variables: <none>\n\ns: int list\n----------------------------------------------------------------------------------------------\ngather s 0 = total s"]}
{"q":"fe6348f27c search constructor","error":"refused: unknown operator: `constructor'"}
