require import AllCore Distr DBool.

module type Guesser = { proc guess(c : bool) : bool }.

module G0 (A : Guesser) = { proc main() : bool = { var b; b <@ A.guess(true); return b; } }.
module G1 (A : Guesser) = { proc main() : bool = { var b; b <@ A.guess(false); return b; } }.
module G2 (A : Guesser) = { var bad : bool proc main() : bool = { var b; b <$ {0,1}; return b; } }.
module Coin = { proc toss(n : int, c : bool) : bool = { var b; b <$ {0,1}; return b; } }.
module Yes = { proc guess(c : bool) : bool = { return true; } }.
module First = G0(Yes).

axiom first_hop (A <: Guesser) &m : Pr[G0(A).main() @ &m : res] = Pr[G1(A).main() @ &m : res].
axiom second_hop (A <: Guesser) &m : islossless A.guess => Pr[G1(A).main() @ &m : res] <= Pr[G2(A).main() @ &m : res].
axiom last_game (A <: Guesser) : phoare [G2(A).main : true ==> res] = (1%r / 2%r).
axiom same_games (A <: Guesser) : equiv [G1(A).main ~ G2(A).main : true ==> ={res}].

lemma chain (B <: Guesser) &m : islossless B.guess => Pr[G0(B).main() @ &m : res] <= 1%r / 2%r.
proof. move=> guess_ll. abort.

lemma conditional (B <: Guesser) &m : Pr[G0(B).main() @ &m : res] <= Pr[G2(B).main() @ &m : res].
proof. abort.

lemma reversed (B <: Guesser) &m : Pr[G2(B).main() @ &m : res] = Pr[G1(B).main() @ &m : res].
proof. abort.

lemma with_arguments &m : Pr[Coin.toss(1, true) @ &m : !res] = 1%r / 2%r.
proof. abort.

lemma events &m : Pr[Coin.toss(1, true) @ &m : res \/ G2.bad] = Pr[Coin.toss(1, true) @ &m : false].
proof. abort.

lemma difference (B <: Guesser) &m : `|Pr[G0(B).main() @ &m : res] - Pr[G2(B).main() @ &m : res]| <= Pr[G2(B).main() @ &m : G2.bad].
proof. abort.

lemma both &m : 0%r <= Pr[Coin.toss(1, true) @ &m : res] /\ true.
proof. abort.

lemma through_alias &m : Pr[First.main() @ &m : res] = Pr[G1(Yes).main() @ &m : res].
proof. abort.

lemma alias_binds_a_module &m : Pr[First.main() @ &m : res] <= 1%r.
proof. abort.
