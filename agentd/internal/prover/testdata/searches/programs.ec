require import AllCore Distr DBool.

module type Guesser = { proc guess(c : bool) : bool }.

module Sum = {
  var calls : int
  proc upto(n : int) : int = { var s, i; s <- 0; i <- 0; while (i < n) { s <- s + 3; i <- i + 1; } return s; }
  proc one() : int = { return 1; }
}.

module Early (G : Guesser) = { proc main() : bool = { var b, g; b <$ {0,1}; g <@ G.guess(true); return g = b; } }.
module Late (G : Guesser) = { proc main() : bool = { var b, g; g <@ G.guess(true); b <$ {0,1}; return g = b; } }.

lemma invariant n0 : hoare [Sum.upto : n = n0 /\ 0 <= n ==> res = 3 * n0].
proof. abort.

lemma variant : islossless Sum.upto.
proof. abort.

lemma coupling (G <: Guesser) &m : Pr[Early(G).main() @ &m : res] = Pr[Late(G).main() @ &m : res].
proof. abort.

lemma untrue : hoare [Sum.one : true ==> res = 2].
proof. abort.

module type Step = { proc next(x : int, y : int) : int }.
module Use (S : Step) = { proc run(a : int) : int = { var r; r <@ S.next(a + 1, 2); return r; } }.

lemma real_parameters (S <: Step) :
  (forall y0 x0, hoare [S.next : y = y0 /\ x = x0 ==> res = x0 - y0]) => hoare [Use(S).run : a = 5 ==> res = 4].
proof. abort.
