lemma first_one (p q : bool) : p => p \/ q.
proof.
  admit.
qed.

lemma second_one (p q : bool) : q => p \/ q.
proof.
  admit.
qed.
