require import AllCore Distr.

op d : int distr.
module type O = { proc f() : unit }.
module type Adv (O : O) = { proc g() : bool }.
module G = { var bad : bool }.
module O1 = { proc f() = { G.bad <- true; } }.
module Game (A : Adv) = { proc main() = { var b; G.bad <- false; b <@ A(O1).g(); return b; } }.
module M = {
  proc id(x : int) = { return x; }
  proc draw(n : int) = { var a, b, c; a <$ d; c <- a; b <$ d; return b + c; }
  proc loop(n : int) = { var i, r; i <- 0; while (i < n) { i <- i + 1; } r <@ id(i); return r; }
  proc count(n : int) = { var i; i <- 0; while (i < n) { i <- i + 1; } return i; }
}.

section.
declare module A <: Adv {-G}.

lemma bad_side : equiv [Game(A).main ~ Game(A).main : ={glob A} ==> !G.bad{2} => ={res}].
proof. proc. call (_ : G.bad{2}, true). admitted.
(*! code wrong-memory
    says the bad event is read in one memory
    never there is no memory
    fix call (_ : G.bad, true) *)

lemma own_state : equiv [Game(A).main ~ Game(A).main : ={glob A} ==> ={res}].
proof. proc. call (_ : ={glob A, G.bad}). admitted.
(*! code restriction
    says cannot mention `glob A`
    fix ={G.bad} *)

lemma upto &m :
  `|Pr[Game(A).main() @ &m : res] - Pr[Game(A).main() @ &m : res]| <= Pr[Game(A).main() @ &m : G.bad].
proof. byequiv. admitted.
(*! says a bad event
    fix byequiv : G.bad. *)

lemma rule &m : Pr[Game(A).main() @ &m : res] <= 1%r.
proof. rewrite Pr[mu_le]. admitted.
(*! at mu_le
    says mu_sub, mu_false
    fix Pr[mu_le1] *)
end section.

axiom hop (P <: O) (Q <: O) : equiv [P.f ~ Q.f : true ==> true] => equiv [Q.f ~ P.f : false ==> true].
lemma swapped (P <: O) : equiv [P.f ~ O1.f : true ==> true] => equiv [O1.f ~ P.f : false ==> true].
proof. move=> h. exact (hop O1 P h). qed.
(*! says `O1` and `P` of hop are swapped
    never takes no argument
    fix (hop P O1 h)
    proves *)

lemma memories : equiv [M.draw ~ M.draw : ={n} ==> true].
proof. proc. rnd (fun z => z + a - n) (fun z => z - a + n). admitted.
(*! code wrong-memory
    fix z + a{1} - n{1}) (fun z => z - a{1} + n{1}) *)

lemma one_memory : hoare [M.draw : true ==> true].
proof. proc. seq 1 : (a{1} = n{1}). admitted.
(*! says no memory &1 here, only &hr
    fix (a = n) *)

lemma behind_call : hoare [M.loop : true ==> true].
proof. proc. while (0 <= i). admitted.
(*! code not-at-frontier
    fix while (0 <= i) *)

lemma rounds : hoare [M.draw : true ==> true].
proof. proc. do 2! rnd. admitted.
(*! says That is an assignment
    fix do 2! (wp; rnd) *)

lemma variant : islossless M.count.
proof. proc. while (true). admitted.
(*! says takes a variant
    fix while (true) (n - i) *)

lemma one_position : equiv [M.draw ~ M.draw : true ==> true].
proof. proc. seq 1 : (={a}). admitted.
(*! fix seq 1 1 : *)

lemma beyond : equiv [M.draw ~ M.count : true ==> true].
proof. proc. seq 3 5 : true. admitted.
(*! unless cannot save an incomplete proof
    code invalid-position
    fix seq 3 2 : *)

lemma other_side : equiv [M.draw ~ M.count : true ==> true].
proof. proc. rnd{2}. admitted.
(*! fix rnd{1}. *)

lemma dependent : hoare [M.draw : true ==> true].
proof. proc. swap 1 2. admitted.
(*! code invalid-swap
    fix swap [1..2] 1. *)

lemma has_the_form : equiv [M.draw ~ M.count : true ==> true].
proof. proc. conseq (_ : true ==> true : = 1%r). admitted.
(*! never It works on *)
