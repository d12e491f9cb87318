require import AllCore List.

op f : int -> int.
op total (l : int list) : int.
op depth (u : bool list) : int =
  with u = [] => 0
  with u = _ :: v => total (map (fun (_ : int) => depth v) [1; 2]).

lemma inner (x : int) : x = x.
proof. have h : f x = 7 by smt(). done. qed.
(*! code smt-failed
    says is: f x = 7 *)

lemma caught (a b : int) : a < b => b < a.
proof. try smt(). admit. qed.
(*! says `try` does not catch a failed `smt`
    never in time *)

lemma nested (u : bool list) : 0 <= `|depth u| + depth u.
proof. smt(). qed.
(*! says `smt` cannot translate `depth`, which calls itself under a `fun` *)

lemma words (s : int list) : size (s ++ s) = size s + size s.
proof. rewrite cat_size. done. qed.
(*! fix rewrite size_cat.
    proves *)

lemma left_open (n : int) : 0 <= n => size (nseq n true) = n.
proof. by move=> h; rewrite size_nseq. qed.
(*! says max 0 n = n
    fix rewrite size_nseq; smt().
    proves *)

lemma cast (x : real) : x = x.
proof. have : x + 1 = x + 1%r by done. done. qed.
(*! code type-mismatch
    says argument 2 has the type `int`
    proves *)
