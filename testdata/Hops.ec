(* A chain of games behind a section, a clone and a module alias, and some plain logic. *)
require import AllCore List Distr DBool.

module type Source = { proc draw() : bool }.
module type Player (S : Source) = { proc play() : bool }.
module type Judge = { proc decide(b : bool) : bool }.

module Coin = { proc draw() : bool = { var b; b <$ {0,1}; return b; } }.
module Flipped = { proc draw() : bool = { var b; b <$ {0,1}; return !b; } }.
module Logged = {
  var last_draw : bool
  proc draw() : bool = { last_draw <$ {0,1}; return last_draw; }
}.

module Game (J : Judge, S : Source) = {
  proc main() : bool = { var b, d; b <@ S.draw(); d <@ J.decide(b); return d; }
}.

module Judged (J : Judge) = Game(J).

module Rounds = {
  var total : int
  proc add(x : int, y : int) : int = { total <- total + x; return x + y; }
  proc twice(k : int) : int = {
    var r, s;
    r <@ add(k, 1);
    s <- r;
    if (0 < k) { s <- 0; } else { s <$ dunit 1; }
    return s;
  }
  proc once(k : int) : int = { var r; r <@ add(k + 1, 2); return r; }
}.

abstract theory Swap.
  section.
    declare module P <: Player {-Logged}.
    lemma flip &m : Pr[P(Coin).play() @ &m : res] = Pr[P(Flipped).play() @ &m : res].
    proof.
    byequiv => //; proc true => //.
    by proc; rnd (fun b => !b); auto => /> *; rewrite !dbool1E.
    qed.
  end section.
end Swap.

clone Swap as Mirror.

axiom logged (J <: Judge {-Logged}) &m (p : bool -> bool) :
  Pr[Game(J, Flipped).main() @ &m : p res] = Pr[Game(J, Logged).main() @ &m : p res].

lemma coin_ll : islossless Coin.draw.
proof. by islossless. qed.

lemma add_spec x0 y0 : hoare [Rounds.add : x = x0 /\ y = y0 ==> res = x0 + y0].
proof. by proc; auto. qed.

section.
  declare module J <: Judge {-Logged}.
  local module AsPlayer (S : Source) = { proc play = Game(J, S).main }.

  local lemma hops &m : Pr[Game(J, Coin).main() @ &m : res] = Pr[Judged(J, Logged).main() @ &m : res].
  proof.
  rewrite (Mirror.flip AsPlayer &m).
  exact (logged J &m (fun r => r)).
  qed.
end section.

lemma once_spec : hoare [Rounds.once : k = 1 ==> res = 4].
proof. by proc; ecall (add_spec (k + 1) 2); auto. qed.

lemma twice_spec : hoare [Rounds.twice : k = 1 ==> res = 0].
proof. by proc; inline *; rcondt 6; auto. qed.

lemma draws : equiv [Coin.draw ~ Logged.draw : true ==> ={res}].
proof. by proc; auto. qed.

lemma judge_ll (J <: Judge) : islossless J.decide => islossless Game(J, Coin).main.
proof. by move=> decide_ll; proc; call decide_ll; call coin_ll; auto. qed.

op weight_of : int -> int.
axiom weight_positive n : 0 < weight_of n.

lemma sum_positive a b : a < b => 0 < weight_of a + weight_of b /\ a + 0 <= b.
proof. by move=> below; split; smt(weight_positive). qed.
