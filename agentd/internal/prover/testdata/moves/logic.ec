require import AllCore List.

type bag.
op join : bag -> bag -> bag.
op flip : bag -> bag.
op count : bag -> int.
op holds : bag -> int -> bool.
op twice (b : bag) = join b b.
pred small (b : bag) = forall x, holds b x => x < 10.
pred filled (b : bag) = exists x, holds b x.

axiom count_join a b : count (join a b) = count a + count b.
axiom join_swap a b : join a b = join b a.
axiom join_group a b c : join a (join b c) = join (join a b) c.
axiom flip_back : involutive flip.
axiom count_flip b : 0 < count b => count (flip b) = count b.
axiom holds_join a b x : holds (join a b) x <=> holds a x \/ holds b x.
axiom holds_some b x : holds b x => 0 < count b.
axiom count_sign b : 0 <= count b.
axiom bag_same a b : (forall x, holds a x = holds b x) => a = b.

lemma rewriting a b : 0 < count a => count (join (flip (flip a)) (twice b)) = count (flip a) + 2 * count b.
proof. move=> gt0_count /=. rewrite count_join /=. abort.

lemma applying a b x : holds a x => holds (join a b) x /\ 0 <= count b.
proof. move=> holds_a /=. split. admit. abort.

lemma extension a b : join a b = join b (flip a).
proof. abort.

lemma unfolding b : filled b => small (twice b).
proof. move=> filled_b /=. abort.

lemma witnesses (n : int) : exists k, (k, 1) = (n + 1, 1).
proof. abort.

lemma naming (p : int * int) (i n : int) : true => 0 <= i < n => n = 3 => 0 <= n => forall (q : int * int), let (u, v) = q in u <= v \/ i < n.
proof. abort.

lemma algebra (x y : real) : y <> 0%r => x * y / y = x.
proof. move=> y_neq /=. abort.

lemma branching (x y : int) (p : int * int) : let (u, v) = p in (if x < y then x * u else y) <= count witness.
proof. abort.

lemma refuted : forall (x : int), 0 < x => x * x = x.
proof. move=> x gt0_x /=. abort.

lemma hopeless : false.
proof. abort.
