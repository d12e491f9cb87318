require import AllCore List.

op hard : int -> bool.
op twice (n : int) = n + n.

lemma twiceE (n : int) : twice n = 2 * n by smt().
hint rewrite sums : twiceE.

module M = {
  var total : int
  proc add(x : int) = { var y; y <- x + 1; total <- total + y; return y; }
}.

lemma sizes (s t : int list) : size (rev s ++ t) = size s + size t /\ 0 <= size s.
proof.
  split.
  + rewrite size_cat.
    by rewrite size_rev.
  + exact size_ge0.
qed.

lemma line (s : int list) : rev (rev s) = s /\ size (rev s) = size s.
proof. split. by rewrite revK. by rewrite size_rev. qed.

lemma inl (s : int list) : s ++ [] = s by rewrite cats0.

lemma longer (s t : int list) : size t <= size (s ++ t).
proof.
smt(size_cat size_ge0 catA).
qed.

lemma spec (k : int) : hoare [M.add : x = k ==> res = k + 1].
proof.
  proc.
  timeout 20.
  wp.
  by skip => &m ->.
qed.

lemma holes (p q : bool) : p => q => p /\ q.
proof.
  move=> hp hq.
  split.
  - admit.
  - exact hq.
qed.

section.
local op three = 3.
local lemma stuck (b : bool) : hard three /\ (b => b).
proof. admitted.
end section.
