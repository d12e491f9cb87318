op f : int -> int -> int.
axiom swap_f x y : f x y = f y x.

lemma endless x y : f x y = x.
proof.
  do rewrite swap_f.
qed.
