require import AllCore Distr DBool DInterval.

op mix : int -> int.

module Loops = {
  proc sum(n : int) : int = { var s, i; s <- 0; i <- 0; while (i < n) { s <- s + 2; i <- i + 1; } return s; }
  proc shifted(n : int) : int = { var t, j; t <- 0; j <- 1; while (j <= n) { t <- t + 2; j <- j + 1; } return t; }
  proc short() : int = { var i; i <- 0; while (i < 2) { i <- i + 1; } return i; }
  proc direct(n : int) : int = { return 2 * n; }
}.

lemma loop n0 : hoare [Loops.sum : n = n0 /\ 0 <= n ==> res = 2 * n0].
proof. proc. abort.

lemma ends : islossless Loops.sum.
proof. proc. abort.

lemma certain : phoare [Loops.short : true ==> res = 2] = 1%r.
proof. proc. abort.

lemma lockstep : equiv [Loops.sum ~ Loops.shifted : ={n} ==> ={res}].
proof. proc. abort.

lemma one_sided : equiv [Loops.direct ~ Loops.sum : ={n} /\ 0 <= n{1} ==> ={res}].
proof. proc. abort.

module Dice = {
  proc masked(m : int) : int = { var k; k <$ [0..5]; return m + k; }
  proc plain(m : int) : int = { var k; k <$ [0..5]; return k; }
  proc pair() : int * bool = { var k, b; k <$ [0..5]; b <$ {0,1}; return (k, b); }
  proc swapped() : int * bool = { var k, b; b <$ {0,1}; k <$ [0..5]; return (k, b); }
  proc choose(c : bool) : int = { var k, b; b <$ {0,1}; if (c) { k <$ [0..5]; } else { k <- 0; } return k; }
  proc pick(c : bool) : int = { var k; k <- 0; if (c) { k <$ [0..5]; } k <- mix k; return k; }
  proc fixed(c : bool) : int = { var k; if (c) { k <- 1; } else { k <- 0; } k <- mix k; return k; }
}.

lemma bijection : equiv [Dice.masked ~ Dice.plain : ={m} ==> ={res}].
proof. proc. abort.

lemma shift : equiv [Dice.masked ~ Dice.masked : true ==> ={res}].
proof. proc. abort.

lemma aligning : equiv [Dice.pair ~ Dice.swapped : true ==> ={res}].
proof. proc. abort.

lemma measure : phoare [Dice.plain : true ==> res = 3] = (1%r / 6%r).
proof. proc. abort.

lemma buried : phoare [Dice.pair : true ==> res.`1 = 3] = (1%r / 6%r).
proof. proc. abort.

lemma never : phoare [Dice.plain : true ==> res = 7] = 0%r.
proof. proc. abort.

lemma both_ifs : equiv [Dice.choose ~ Dice.choose : ={c} ==> ={res}].
proof. proc. abort.

lemma facing_ifs : equiv [Dice.pick ~ Dice.fixed : ={c} ==> ={res}].
proof. proc. wp 2 1. abort.

lemma if_and_sampling : equiv [Dice.plain ~ Dice.choose : c{2} ==> ={res}].
proof. proc. abort.

lemma single_if : phoare [Dice.choose : true ==> 0 <= res] = 1%r.
proof. proc. abort.

lemma straight : hoare [Dice.fixed : c ==> res = mix 1].
proof. proc. auto. abort.
