module type Source = { proc draw() : bool }.

module Flip (S : Source) = {
  proc main() : bool = { var b; b <@ S.draw(); return b; }
}.

axiom draw_eq (S <: Source) : equiv [S.draw ~ S.draw : ={glob S} ==> ={res}].

lemma flip_eq (S <: Source) : equiv [Flip(S).main ~ Flip(S).main : ={glob S} ==> ={res}].
proof.
  proc.
  call (_ : ={glob S} ==> ={res}).
  + exact draw_eq.
  by auto.
qed.

lemma routine (p : bool) : p => p.
proof.
  admit.
qed.
