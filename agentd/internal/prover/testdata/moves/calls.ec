require import AllCore DBool.

module type Oracle = { proc ask(x : int) : int }.
module type Player (O : Oracle) = { proc play() : bool }.

module L = {
  var g : int
  var bad : bool
  proc ask(x : int) : int = { g <- g + 1; return x; }
  proc add(x : int, y : int) : int = { return x + y; }
}.

module R = {
  var g : int
  var bad : bool
  proc ask(x : int) : int = { g <- g + 1; return x; }
}.

module Use = {
  proc left(a : int) : int = { var r; r <@ L.ask(a); return r; }
  proc right(b : int) : int = { var r; r <@ R.ask(b + 1); return r; }
  proc add(a : int, b : int) : int = { var r; r <@ L.add(a + 1, b); return r; }
  proc none(a : int) : int = { return a; }
}.

module Game (O : Oracle) (P : Player) = {
  proc main() : bool = { var b; L.g <- 0; R.g <- 0; b <@ P(O).play(); return b; }
}.

axiom add_spec x0 y0 : hoare [L.add : x = x0 /\ y = y0 ==> res = x0 + y0].
axiom add_ll : islossless L.add.
axiom ask_same : equiv [L.ask ~ R.ask : ={x} /\ L.g{1} = R.g{2} ==> ={res} /\ L.g{1} = R.g{2}].

lemma by_lemma : hoare [L.add : x = 1 /\ y = 2 ==> res = 3].
proof. abort.

lemma by_two_lemmas : phoare [L.add : x = 1 /\ y = 2 ==> res = 3] = 1%r.
proof. abort.

lemma arguments : hoare [Use.add : a = 1 /\ b = 2 ==> res = 4].
proof. proc. abort.

lemma lone : equiv [Use.add ~ Use.none : true ==> true].
proof. proc. abort.

lemma oracles (P <: Player {-L, -R}) : equiv [Game(L, P).main ~ Game(R, P).main : ={glob P} ==> ={res} /\ L.g{1} = R.g{2}].
proof. proc. abort.

lemma up_to_bad (P <: Player {-L, -R}) : equiv [Game(L, P).main ~ Game(R, P).main : ={glob P} ==> !R.bad{2} => ={res}].
proof. proc. abort.

lemma single (P <: Player {-L, -R}) : hoare [Game(L, P).main : true ==> 0 <= L.g].
proof. proc. abort.

lemma unknown (P <: Player {-L, -R}) : equiv [P(L).play ~ P(R).play : ={glob P} /\ L.g{1} = R.g{2} ==> ={res}].
proof. abort.

axiom ask_counts n : equiv [L.ask ~ R.ask : R.g{2} = n ==> R.g{2} = n + 1].

lemma right_side : equiv [Use.left ~ Use.right : R.g{2} = 0 ==> R.g{2} = 1].
proof. proc. abort.

axiom add_second y0 x0 : hoare [L.add : y = y0 /\ x = x0 ==> x0 + y0 = res].

lemma real_parameters : hoare [Use.add : a = 1 /\ b = 2 ==> res = 4].
proof. proc. abort.

module Wrap (O : Oracle) = { proc run() : int = { var r; r <@ O.ask(0); return r; } }.
module Wrapped = Wrap(L).

axiom wrap_ll (Q <: Oracle) : islossless Q.ask => islossless Wrap(Q).run.

lemma through_alias : islossless Wrapped.run.
proof. abort.
