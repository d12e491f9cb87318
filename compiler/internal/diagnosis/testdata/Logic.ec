require import Int.

type t.
op (++) : t -> t -> t.
op size : t -> int.
op good : t -> bool.
op alike : t -> t -> bool.
op twice (s : t) = s ++ s axiomatized by twiceE.
op nil : t.
axiom size_cat s u : size (s ++ u) = size s + size u.
axiom cat_nil s : s ++ nil = s.
axiom good_cat s u : good s => good u => good (s ++ u).
axiom alike_sym s u : alike s u => alike u s.
axiom alike_twice s : alike s (twice s).
axiom good_size s u n : good s => size s = n => good u.

lemma words s : size (s ++ s) = size s + size s.
proof. rewrite (* both halves *) cat_size. done. qed.
(*! code unknown-name
    at cat_size
    fix rewrite (& both halves &) size_cat.
    proves *)

lemma words_twice s : size (s ++ nil ++ s) = size s + size s.
proof. by rewrite nil_cat (* then *) length_cat. qed.
(*! fix by rewrite cat_nil (& then &) size_cat.
    proves *)

lemma direction s : size s + size s = size (s ++ s) => true.
proof. move=> h; have : size s + size s = 0 by rewrite size_cat; admit. done. qed.
(*! code no-match
    says The other side
    says The goal is: size s + size s = 0
    fix rewrite -size_cat; admit *)

lemma bare_side s : good s.
proof. rewrite cat_nil. admit. qed.
(*! never The other side
    fix none *)

lemma hypothesis s : size s + size s = 2 => true.
proof. move=> h. rewrite size_cat in h. done. qed.
(*! says finds no instance of it in h
    fix rewrite -size_cat in h *)

lemma folded s : size (twice s) = 0.
proof. rewrite size_cat. admit. qed.
(*! fix rewrite twiceE size_cat. *)

lemma turned s : alike (twice s) s.
proof. apply alike_twice. qed.
(*! code proof-term-mismatch
    fix apply alike_sym.
    proves *)

lemma skipped s u : good s => good u.
proof. move=> h. exact (good_size s (size s) h). qed.
(*! fix (good_size s _ (size s) h)
    proves *)

lemma order s u : good s => good u => good (s ++ u).
proof. move=> hs hu. exact (good_cat s u hu hs). qed.
(*! says `hu` and `hs` of good_cat are swapped
    proves *)

lemma other_hypothesis s u : good s => good u => good u.
proof. move=> first_one second. exact first_one. qed.
(*! fix exact second.
    proves *)

lemma variable : forall (z : int), z + 0 = z.
proof. move=> ->. qed.
(*! says `->` needs an equation, and `z` is a variable
    never nothing is left *)

lemma too_few : forall s, s = nil => size s = size nil.
proof. by move=> ->. qed.
(*! fix by move=> s ->.
    proves *)

lemma too_many s : good s => good s.
proof. move=> h k //. qed.
(*! code nothing-to-introduce
    fix move=> h //.
    proves *)

lemma parameters s u : good s => good u => good u.
proof. move=> s u _ h. exact h. qed.
(*! code name-clash
    fix move=> _ h.
    proves *)

lemma not_introduced s : good s => good s.
proof. exact h. qed.
(*! code unknown-name
    proves *)

lemma nested (a b c : bool) : a /\ b /\ c => c.
proof. move=> [ha hb hc]. exact hc. qed.
(*! fix [ha [hb hc]]
    proves *)

lemma three_cases (a b c : bool) : a \/ b \/ c => true.
proof. by move=> [ha | hb | hc]. qed.
(*! fix [ha | [ hb | hc]]
    proves *)

lemma conjunct s : good s => good s /\ (forall u, good u => good u).
proof. move=> g u h. exact h. qed.
(*! fix move=> g; (split; first by trivial); move=> u h.
    proves *)

lemma later_goal s : good s => size s = size s /\ good (s ++ s).
proof.
move=> h; split.
by apply good_cat.
qed.
(*! says passes on goal 2 of the 2
    fix by trivial.\nby apply good_cat.
    proves *)

lemma needless s : good s => size s = size s /\ good (s ++ s).
proof.
move=> h; split => //.
reflexivity.
by apply good_cat.
qed.
(*! says without this sentence
    proves *)

lemma none_left s : good s => good s.
proof. done. trivial. trivial. qed.
(*! code goal-count
    fix done. qed.
    proves *)

lemma branches s : good s => size s = size s /\ good (s ++ s).
proof. move=> h; split => //; [reflexivity | exact good_cat]. qed.
(*! code goal-count
    fix [exact good_cat]
    proves *)

lemma inner_by (s : t) : good nil.
proof. have h : good (s ++ s) /\ true by split. admit. qed.
(*! code goals-remain
    says 1 goal is open:\n  1. good (s ++ s)
    never good nil *)

lemma not_exact s : good (s ++ s).
proof. exact good_cat. admit. admit. qed.
(*! says 2 goals are open
    fix apply good_cat.
    proves *)

lemma left_over s : size s = size s /\ true.
proof. split. done. qed.
(*! code unfinished-proof
    fix by trivial.
    proves *)

op "_.[_]" : t -> int -> t.

lemma mixfix_on_other_types (s : t) : true.
proof. have: s.[s] = s. admit. done. qed.
(*! code type-mismatch *)
