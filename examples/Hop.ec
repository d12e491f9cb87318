(* Any source that draws like a coin is as good as one. This proof has a mistake
   on purpose: it leaves out the module arguments of encrypt_eq. *)
require import AllCore Pad.

lemma game_hop (S <: Source) (A <: Adversary {-S}) :
  equiv [S.draw ~ Coin.draw : true ==> ={res}] =>
  equiv [Game(S, A).main ~ Game(Coin, A).main : ={glob A} ==> ={res}].
proof.
  move=> draw_eq.
  proc.
  call (_ : true).
  call (_ : ={arg} ==> ={res}).
  + exact encrypt_eq.
  by auto.
qed.
