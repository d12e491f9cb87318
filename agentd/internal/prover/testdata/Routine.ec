(* One lemma for each family of moves. The tests prove them all. *)
require import AllCore List Distr DBool.

op total (s : int list) : int =
  with s = [] => 0
  with s = x :: t => x + total t.

lemma by_arithmetic (a b : int) : 0 <= a => a < b => 2 * a + 1 < 2 * b.
proof. admitted.

lemma by_premises (s t : int list) : size t <= size (rev s ++ t).
proof. admitted.

lemma by_induction s t : total (s ++ t) = total s + total t.
proof. admitted.

op gather (s : int list) (sum : int) : int =
  with s = [] => sum
  with s = x :: t => gather t (sum + x).

lemma by_generalising s : gather s 0 = total s.
proof. admitted.

op insert (x : int) (s : int list) : int list =
  with s = [] => [x]
  with s = y :: t => if x <= y then x :: y :: t else y :: insert x t.

op ordered (s : int list) : int list =
  with s = [] => []
  with s = x :: t => insert x (ordered t).

lemma by_second_induction s : total (ordered s) = total s.
proof. admitted.

module type Guesser = { proc guess(c : bool) : bool }.

module Sum = {
  proc upto(n : int) : int = {
    var s, i;
    s <- 0;
    i <- 1;
    while (i <= n) { s <- s + i; i <- i + 1; }
    return s;
  }
}.

lemma by_invariant n0 : hoare [Sum.upto : n = n0 /\ 0 <= n ==> 2 * res = n0 * (n0 + 1)].
proof. admitted.

lemma by_variant : islossless Sum.upto.
proof. admitted.

module Masked (G : Guesser) = {
  proc main() : bool = {
    var b, k, g;
    b <$ {0,1};
    k <$ {0,1};
    g <@ G.guess(b = k);
    return g = b;
  }
}.

module Blind (G : Guesser) = {
  proc main() : bool = {
    var b, c, g;
    c <$ {0,1};
    g <@ G.guess(c);
    b <$ {0,1};
    return g = b;
  }
}.

lemma by_coupling (G <: Guesser) &m : Pr[Masked(G).main() @ &m : res] = Pr[Blind(G).main() @ &m : res].
proof. admitted.

lemma by_measure (G <: Guesser) &m : islossless G.guess => Pr[Blind(G).main() @ &m : res] = 1%r / 2%r.
proof. admitted.

lemma by_hops (G <: Guesser) &m : islossless G.guess => 2%r * Pr[Masked(G).main() @ &m : res] <= 1%r.
proof. admitted.
