(* Lemmas whose arguments come from other lemmas. *)
require import AllCore.

module type Step = { proc step() : unit }.
module type Driver (S : Step) = { proc run() : bool }.

module Both (S : Step) = { proc both() : unit = { S.step(); S.step(); } }.
module Tally = {
  var n : int
  proc step() : unit = { n <- n + 1; }
}.
module Match (D : Driver) = {
  module S = { proc step() : unit = { Tally.n <- 0; } }
  proc main() : bool = { var b; b <@ D(S).run(); return b; }
}.

lemma inner_ll (D <: Driver) : islossless Match(D).S.step.
proof. by islossless. qed.

lemma both_keeps (S <: Step) (I : glob S -> bool) :
  hoare [S.step : I (glob S) ==> I (glob S)] => hoare [Both(S).both : I (glob S) ==> I (glob S)].
proof. by move=> keeps; proc; call keeps; call keeps. qed.

lemma step_above low : hoare [Tally.step : low < Tally.n ==> low < Tally.n].
proof. admitted.

lemma both_above low : hoare [Both(Tally).both : low < Tally.n ==> true].
proof. admitted.

axiom half (D <: Driver) &m : Pr[Match(D).main() @ &m : res] = 1%r / 2%r.

section.
  declare module D <: Driver {-Tally}.
  declare axiom run_ll (S <: Step {-D}) : islossless S.step => islossless D(S).run.

  lemma match_ll : islossless Match(D).main.
  proof. admitted.

  lemma fair &m : Pr[Match(D).main() @ &m : res] <= 1%r / 2%r.
  proof. admitted.
end section.
