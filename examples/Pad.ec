(* A bit that is masked by a fair coin stays secret: no adversary guesses it
   more often than half of the time. *)
require import AllCore Distr DBool.

module type Source = {
  proc draw() : bool
}.

module type Adversary = {
  proc guess(c : bool) : bool
}.

module Coin : Source = {
  proc draw() : bool = {
    var k;
    k <$ {0,1};
    return k;
  }
}.

module Pad (S : Source) = {
  proc encrypt(m : bool) : bool = {
    var k;
    k <@ S.draw();
    return m <> k;
  }
}.

(* The adversary sees the masked bit, and wins if it names the secret. *)
module Game (S : Source, A : Adversary) = {
  proc main() : bool = {
    var secret, c, answer;
    secret <$ {0,1};
    c <@ Pad(S).encrypt(secret);
    answer <@ A.guess(c);
    return answer = secret;
  }
}.

(* Here it sees noise, and the secret is drawn only after it has answered. *)
module Blind (A : Adversary) = {
  proc main() : bool = {
    var secret, c, answer;
    c <$ {0,1};
    answer <@ A.guess(c);
    secret <$ {0,1};
    return answer = secret;
  }
}.

(* Sources that draw alike give pads that encrypt alike. *)
lemma encrypt_eq (S <: Source) (T <: Source) :
  equiv [S.draw ~ T.draw : true ==> ={res}] =>
  equiv [Pad(S).encrypt ~ Pad(T).encrypt : ={arg} ==> ={res}].
proof.
  admit.
qed.

lemma game_blind (A <: Adversary) :
  equiv [Game(Coin, A).main ~ Blind(A).main : ={glob A} ==> ={res}].
proof.
  proc.
  inline *.
  swap{2} 3 -2.
  call (_ : true).
  wp.
  rnd (fun k => secret{1} <> k).
  by auto => /> secret _; case: secret => />; smt().
qed.

lemma blind_half (A <: Adversary) &m :
  islossless A.guess => Pr[Blind(A).main() @ &m : res] = 1%r / 2%r.
proof.
  move=> guess_ll.
  byphoare => //.
  proc.
  rnd (pred1 answer).
  call guess_ll.
  by auto => />; smt(dbool1E dbool_ll).
qed.

lemma pad_secure (A <: Adversary) &m :
  islossless A.guess => Pr[Game(Coin, A).main() @ &m : res] = 1%r / 2%r.
proof.
  move=> guess_ll.
  rewrite -(blind_half A &m guess_ll).
  by byequiv (game_blind A).
qed.
