require import AllCore List.

op total (s : int list) : int =
  with s = [] => 0
  with s = x :: t => x + total t.

op gather (s : int list) (sum : int) : int =
  with s = [] => sum
  with s = x :: t => gather t (sum + x).

op insert (x : int) (s : int list) : int list =
  with s = [] => [x]
  with s = y :: t => if x <= y then x :: y :: t else y :: insert x t.

op ordered (s : int list) : int list =
  with s = [] => []
  with s = x :: t => insert x (ordered t).

op glue (s t : int list) : int list =
  with s = [] => t
  with s = x :: r => x :: glue r t.

op mirror (s : int list) : int list =
  with s = [] => []
  with s = x :: t => glue (mirror t) [x].

op pour (s t : int list) : int list =
  with s = [] => t
  with s = x :: r => pour r (x :: t).

type tree = [Leaf | Fork of tree & tree].

op forks (t : tree) : int =
  with t = Leaf => 0
  with t = Fork l r => 1 + forks l + forks r.

op steps : int -> int.

lemma accumulator s : gather s 0 = total s.
proof. abort.

lemma list_accumulator s : pour s [] = mirror s.
proof. abort.

lemma second s : total (ordered s) = total s.
proof. elim: s => [|x s ih] /=. admit. rewrite -ih //; clear ih. abort.

lemma datatype t : forks t <= 2 * forks t.
proof. elim: t => /=. admit. abort.

lemma numbers n m : 0 <= n => steps (n + m) = n.
proof. move=> ge0_n /=. abort.
