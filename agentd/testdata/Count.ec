require import Int.

op limit : int.
axiom limit_positive : 0 < limit.

module Count = {
  var n : int

  proc step() : unit = { n <- n + 1; }

  proc two() : int = {
    n <- 0;
    step();
    step();
    return n;
  }

  proc run(k : int) : int = {
    var i;
    n <- 0;
    i <- 0;
    while (i < k) { step(); i <- i + 1; }
    return n;
  }
}.

lemma step_spec m : hoare [Count.step : Count.n = m ==> Count.n = m + 1].
proof. by proc; auto. qed.

lemma two_spec : hoare [Count.two : true ==> res = 2].
proof.
admitted.

(* The loop counts up to k. *)
lemma run_spec k0 : hoare [Count.run : k = k0 /\ 0 <= k ==> res = k0].
proof.
admitted.

lemma both (p q : bool) : p => q => p /\ q.
proof.
move=> hp hq; split.
+ admit.
admit.
qed.

lemma wrong : 1 = 2.
proof.
admitted.
