op small : int -> bool.
axiom small_one : small 1.
axiom small_two : small 2.

lemma stuck (p q : bool) : p => q.
proof.
  admit.
qed.

lemma easy (p q : bool) : p /\ q => q /\ p.
proof.
  admit.
qed.

lemma halves (p q : bool) : p => q => p /\ q.
proof.
  move=> hp hq; split.
  + admit.
  + admit.
qed.

lemma broken (p q : bool) : p /\ q => q.
proof.
  move=> [hp hq].
  exact hp.
qed.

lemma wasteful : exists n, small n /\ n <> 2.
proof.
  smt(small_one small_two).
qed.
