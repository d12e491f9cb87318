require import AllCore.

type bag.
op join : bag -> bag -> bag.
op flip : bag -> bag.
op count : bag -> int.

axiom count_join a b : count (join a b) = count a + count b.
axiom count_flip b : count (flip b) = count b.
axiom count_sign b : 0 <= count b.

type pile = [Empty | Push of int & pile].

op height (p : pile) : int =
  with p = Empty => 0
  with p = Push _ q => 1 + height q.

op stack (p q : pile) : pile =
  with p = Empty => q
  with p = Push x r => Push x (stack r q).

lemma arithmetic (a b : int) : 0 <= a => a < b => 2 * a + 1 < 2 * b.
proof. abort.

lemma premises a b : count b <= count (join (flip a) b).
proof. abort.

lemma induction p q : height (stack p q) = height p + height q.
proof. abort.

lemma repaired_step a b : count (join (flip a) b) = count a + count b.
proof. rewrite count_joined. by rewrite count_flip. abort.

lemma repaired_goal a b : count (flip a) = count a /\ 0 <= count (join a b) + 1 /\ 0 <= count b.
proof.
split; last split.
+ by rewrite count_flip.
+ have h := gone a. exact h.
exact count_sign.
abort.

lemma minimised_list a : 0 <= count (flip a).
proof. smt(count_join count_sign count_flip). abort.

lemma minimised_choice a : -1 < count a.
proof. smt. abort.
