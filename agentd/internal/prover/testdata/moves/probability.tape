{"q":"016518edb1 print module First","messages":["module First = G0(Yes)."]}
{"q":"0274f8e6c3 print lemma second_hop","messages":["axiom second_hop:\n  forall (A <: Guesser) &m,\n    islossless A.guess => Pr[G1(A).main() @ &m : res] <= Pr[G2(A).main() @ &m : res]."]}
{"q":"04f359c6ae print lemma same_games","messages":["axiom same_games:\n  forall (A <: Guesser), equiv[ G1(A).main  ~ G2(A).main : true ==> res{1} = res{2}]."]}
{"q":"068a9a2bd4 print lemma same_games","messages":["axiom same_games:\n  forall (A <: Guesser), equiv[ G1(A).main  ~ G2(A).main : true ==> res{1} = res{2}]."]}
{"q":"085e649ad1 have := (first_hop A &m)","error":"refused: unknown module: A"}
{"q":"0c5b0efd07 print lemma second_hop","messages":["axiom second_hop:\n  forall (A <: Guesser) &m,\n    islossless A.guess => Pr[G1(A).main() @ &m : res] <= Pr[G2(A).main() @ &m : res]."]}
{"q":"0c9da646fe print lemma last_game","messages":["axiom last_game: forall (A <: Guesser), phoare[ G2(A).main : true ==> res] = (1%r / 2%r)."]}
{"q":"0dc2f060ca move=> guess_ll","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\nguess_ll: islossless B.guess\n----------------------------------------------------------------------------------------------\nPr[G0(B).main() @ &m : res] <= 1%r / 2%r"]}
{"q":"0eb0303365 have := (second_hop Yes &m _)","goals":["Type variables: <none>\n\n&m: {}\n----------------------------------------------------------------------------------------------\npre = true\n\n    Yes.guess\n    [=] 1%r\n\npost = true","----------------------------------------------------------------------------------------------\nPr[G1(Yes).main() @ &m : res] <= Pr[G2(Yes).main() @ &m : res] =>\nPr[First.main() @ &m : res] = Pr[G1(Yes).main() @ &m : res]"]}
{"q":"126558aca7 print lemma last_game","messages":["axiom last_game: forall (A <: Guesser), phoare[ G2(A).main : true ==> res] = (1%r / 2%r)."]}
{"q":"152c072b57 print lemma first_hop","messages":["axiom first_hop:\n  forall (A <: Guesser) &m, Pr[G0(A).main() @ &m : res] = Pr[G1(A).main() @ &m : res]."]}
{"q":"17cc0df1cf print lemma second_hop","messages":["axiom second_hop:\n  forall (A <: Guesser) &m,\n    islossless A.guess => Pr[G1(A).main() @ &m : res] <= Pr[G2(A).main() @ &m : res]."]}
{"q":"1943bc6988 (goals)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[G2(B).main() @ &m : res] = Pr[G1(B).main() @ &m : res]"]}
{"q":"1a3978f613 print lemma last_game","messages":["axiom last_game: forall (A <: Guesser), phoare[ G2(A).main : true ==> res] = (1%r / 2%r)."]}
{"q":"23a462ca70 (goals)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[G0(B).main() @ &m : res] <= Pr[G2(B).main() @ &m : res]"]}
{"q":"23db1c79cc print lemma first_hop","messages":["axiom first_hop:\n  forall (A <: Guesser) &m, Pr[G0(A).main() @ &m : res] = Pr[G1(A).main() @ &m : res]."]}
{"q":"246899f295 have := (second_hop A &m _)","error":"refused: unknown module: A"}
{"q":"2834e729d8 have := (second_hop B &m guess_ll)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\nguess_ll: islossless B.guess\n----------------------------------------------------------------------------------------------\nPr[G1(B).main() @ &m : res] <= Pr[G2(B).main() @ &m : res] =>\nPr[G0(B).main() @ &m : res] <= 1%r / 2%r"]}
{"q":"2aefbefa4e print module type Guesser","messages":["module type Guesser = {\n  proc guess(c : bool) : bool {}\n}."]}
{"q":"2cb1f07535 print module G1","messages":["module G1(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(false);\n\n    return b;\n  }\n}."]}
{"q":"2dfacd4166 print module type Guesser","messages":["module type Guesser = {\n  proc guess(c : bool) : bool {}\n}."]}
{"q":"3407eb2a57 print module Yes","messages":["module Yes = {\n  proc guess(c : bool) : bool = {\n    return true;\n  }\n}."]}
{"q":"368d65b616 have := (second_hop B &m _)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\n----------------------------------------------------------------------------------------------\npre = true\n\n    B.guess\n    [=] 1%r\n\npost = true","----------------------------------------------------------------------------------------------\nPr[G1(B).main() @ &m : res] <= Pr[G2(B).main() @ &m : res] =>\nPr[G0(B).main() @ &m : res] <= Pr[G2(B).main() @ &m : res]"]}
{"q":"3804e1c1df print module G1","messages":["module G1(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(false);\n\n    return b;\n  }\n}."]}
{"q":"39ae4d0a4a print module G1","messages":["module G1(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(false);\n\n    return b;\n  }\n}."]}
{"q":"39ef523a11 (goals)","goals":["Type variables: <none>\n\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[First.main() @ &m : res] = Pr[G1(Yes).main() @ &m : res]"]}
{"q":"3bd4525b38 print lemma first_hop","messages":["axiom first_hop:\n  forall (A <: Guesser) &m, Pr[G0(A).main() @ &m : res] = Pr[G1(A).main() @ &m : res]."]}
{"q":"3c14b2e5a3 print module G2","messages":["module G2(A : Guesser) = {\n  var bad : bool\n\n  proc main() : bool = {\n    var b : bool;\n\n    b <$ {0,1};\n\n    return b;\n  }\n}."]}
{"q":"42c5c54e95 print lemma second_hop","messages":["axiom second_hop:\n  forall (A <: Guesser) &m,\n    islossless A.guess => Pr[G1(A).main() @ &m : res] <= Pr[G2(A).main() @ &m : res]."]}
{"q":"45b711e79d have := (second_hop A &m _)","error":"refused: unknown module: A"}
{"q":"4e6dc010e7 have := (second_hop B &m _)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\n----------------------------------------------------------------------------------------------\npre = true\n\n    B.guess\n    [=] 1%r\n\npost = true","----------------------------------------------------------------------------------------------\nPr[G1(B).main() @ &m : res] <= Pr[G2(B).main() @ &m : res] =>\nPr[G2(B).main() @ &m : res] = Pr[G1(B).main() @ &m : res]"]}
{"q":"5010275bd3 have := (second_hop A &m _)","error":"refused: unknown module: A"}
{"q":"5c7138af64 print module G1","messages":["module G1(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(false);\n\n    return b;\n  }\n}."]}
{"q":"5c925545e8 print module type Guesser","messages":["module type Guesser = {\n  proc guess(c : bool) : bool {}\n}."]}
{"q":"5eae963f71 rewrite eq_sym; byequiv (same_games B) ="}
{"q":"6058aa71e2 print module Coin","messages":["module Coin = {\n  proc toss(n : int, c : bool) : bool = {\n    var b : bool;\n\n    b <$ {0,1};\n\n    return b;\n  }\n}."]}
{"q":"60e794cdcf print module G0","messages":["module G0(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(true);\n\n    return b;\n  }\n}."]}
{"q":"65e89f2d9d print lemma same_games","messages":["axiom same_games:\n  forall (A <: Guesser), equiv[ G1(A).main  ~ G2(A).main : true ==> res{1} = res{2}]."]}
{"q":"678d79fd3a print lemma first_hop","messages":["axiom first_hop:\n  forall (A <: Guesser) &m, Pr[G0(A).main() @ &m : res] = Pr[G1(A).main() @ &m : res]."]}
{"q":"6819167cc9 print module First","messages":["module First = G0(Yes)."]}
{"q":"6e4a705f8e print lemma second_hop","messages":["axiom second_hop:\n  forall (A <: Guesser) &m,\n    islossless A.guess => Pr[G1(A).main() @ &m : res] <= Pr[G2(A).main() @ &m : res]."]}
{"q":"6ee7a7ef7d have := (first_hop B &m)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[G0(B).main() @ &m : res] = Pr[G1(B).main() @ &m : res] =>\n`|Pr[G0(B).main() @ &m : res] - Pr[G2(B).main() @ &m : res]| <= Pr[G2(B).main() @ &m : G2.bad]"]}
{"q":"706fcec26a print lemma last_game","messages":["axiom last_game: forall (A <: Guesser), phoare[ G2(A).main : true ==> res] = (1%r / 2%r)."]}
{"q":"7111f96c03 print lemma same_games","messages":["axiom same_games:\n  forall (A <: Guesser), equiv[ G1(A).main  ~ G2(A).main : true ==> res{1} = res{2}]."]}
{"q":"75c5f99edd print module Coin","messages":["module Coin = {\n  proc toss(n : int, c : bool) : bool = {\n    var b : bool;\n\n    b <$ {0,1};\n\n    return b;\n  }\n}."]}
{"q":"7773ff97bd print module G0","messages":["module G0(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(true);\n\n    return b;\n  }\n}."]}
{"q":"7891d19750 print module G0","messages":["module G0(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(true);\n\n    return b;\n  }\n}."]}
{"q":"7a15c5c867 print module G2","messages":["module G2(A : Guesser) = {\n  var bad : bool\n\n  proc main() : bool = {\n    var b : bool;\n\n    b <$ {0,1};\n\n    return b;\n  }\n}."]}
{"q":"7b378d4f34 print lemma first_hop","messages":["axiom first_hop:\n  forall (A <: Guesser) &m, Pr[G0(A).main() @ &m : res] = Pr[G1(A).main() @ &m : res]."]}
{"q":"7d920f3621 print lemma last_game","messages":["axiom last_game: forall (A <: Guesser), phoare[ G2(A).main : true ==> res] = (1%r / 2%r)."]}
{"q":"829f2f2f37 print module type Guesser","messages":["module type Guesser = {\n  proc guess(c : bool) : bool {}\n}."]}
{"q":"846a6ea534 print module G0","messages":["module G0(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(true);\n\n    return b;\n  }\n}."]}
{"q":"897f3a1756 print module G1","messages":["module G1(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(false);\n\n    return b;\n  }\n}."]}
{"q":"8dc4d6bae8 print module G2","messages":["module G2(A : Guesser) = {\n  var bad : bool\n\n  proc main() : bool = {\n    var b : bool;\n\n    b <$ {0,1};\n\n    return b;\n  }\n}."]}
{"q":"97122f4d09 have := (first_hop A &m)","error":"refused: unknown module: A"}
{"q":"9a4192875c print lemma first_hop","messages":["axiom first_hop:\n  forall (A <: Guesser) &m, Pr[G0(A).main() @ &m : res] = Pr[G1(A).main() @ &m : res]."]}
{"q":"a178b88709 print module G0","messages":["module G0(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(true);\n\n    return b;\n  }\n}."]}
{"q":"a49b369953 have := (first_hop B &m)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[G0(B).main() @ &m : res] = Pr[G1(B).main() @ &m : res] =>\nPr[G2(B).main() @ &m : res] = Pr[G1(B).main() @ &m : res]"]}
{"q":"a843c5f768 print module G0","messages":["module G0(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(true);\n\n    return b;\n  }\n}."]}
{"q":"a8b90374ff have := (first_hop Yes &m)","goals":["Type variables: <none>\n\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[G0(Yes).main() @ &m : res] = Pr[G1(Yes).main() @ &m : res] =>\nPr[First.main() @ &m : res] = Pr[G1(Yes).main() @ &m : res]"]}
{"q":"ab142924f4 print module G2","messages":["module G2(A : Guesser) = {\n  var bad : bool\n\n  proc main() : bool = {\n    var b : bool;\n\n    b <$ {0,1};\n\n    return b;\n  }\n}."]}
{"q":"ac259466e1 print module G1","messages":["module G1(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(false);\n\n    return b;\n  }\n}."]}
{"q":"ac37a6a96f print lemma last_game","messages":["axiom last_game: forall (A <: Guesser), phoare[ G2(A).main : true ==> res] = (1%r / 2%r)."]}
{"q":"af94815bc7 (goals)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\n----------------------------------------------------------------------------------------------\n`|Pr[G0(B).main() @ &m : res] - Pr[G2(B).main() @ &m : res]| <= Pr[G2(B).main() @ &m : G2.bad]"]}
{"q":"b24db800b6 print module G0","messages":["module G0(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(true);\n\n    return b;\n  }\n}."]}
{"q":"b39cf3cd9e (goals)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\n----------------------------------------------------------------------------------------------\nislossless B.guess => Pr[G0(B).main() @ &m : res] <= 1%r / 2%r"]}
{"q":"b3f22b6471 (goals)","goals":["Type variables: <none>\n\n&m: {}\n----------------------------------------------------------------------------------------------\n0%r <= Pr[Coin.toss(1, true) @ &m : res] /\\ true"]}
{"q":"b9870e0588 print lemma same_games","messages":["axiom same_games:\n  forall (A <: Guesser), equiv[ G1(A).main  ~ G2(A).main : true ==> res{1} = res{2}]."]}
{"q":"ba593a7e51 (goals)","goals":["Type variables: <none>\n\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[First.main() @ &m : res] <= 1%r"]}
{"q":"bed3dc4a2f have := (first_hop B &m)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[G0(B).main() @ &m : res] = Pr[G1(B).main() @ &m : res] =>\nPr[G0(B).main() @ &m : res] <= Pr[G2(B).main() @ &m : res]"]}
{"q":"c0d672ca54 print lemma same_games","messages":["axiom same_games:\n  forall (A <: Guesser), equiv[ G1(A).main  ~ G2(A).main : true ==> res{1} = res{2}]."]}
{"q":"c19e468209 print lemma same_games","messages":["axiom same_games:\n  forall (A <: Guesser), equiv[ G1(A).main  ~ G2(A).main : true ==> res{1} = res{2}]."]}
{"q":"c5f3b35e08 print module G2","messages":["module G2(A : Guesser) = {\n  var bad : bool\n\n  proc main() : bool = {\n    var b : bool;\n\n    b <$ {0,1};\n\n    return b;\n  }\n}."]}
{"q":"c88f48f9a8 (goals)","goals":["Type variables: <none>\n\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[Coin.toss(1, true) @ &m : res \\/ G2.bad] = Pr[Coin.toss(1, true) @ &m : false]"]}
{"q":"cc03f44957 print module G2","messages":["module G2(A : Guesser) = {\n  var bad : bool\n\n  proc main() : bool = {\n    var b : bool;\n\n    b <$ {0,1};\n\n    return b;\n  }\n}."]}
{"q":"ccc2aac8cd print module G1","messages":["module G1(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(false);\n\n    return b;\n  }\n}."]}
{"q":"cd3616922e print module G1","messages":["module G1(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(false);\n\n    return b;\n  }\n}."]}
{"q":"ceece8afec print module G2","messages":["module G2(A : Guesser) = {\n  var bad : bool\n\n  proc main() : bool = {\n    var b : bool;\n\n    b <$ {0,1};\n\n    return b;\n  }\n}."]}
{"q":"cfc5501ce7 print module type Guesser","messages":["module type Guesser = {\n  proc guess(c : bool) : bool {}\n}."]}
{"q":"d26e6b53a1 (goals)","goals":["Type variables: <none>\n\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[Coin.toss(1, true) @ &m : !res] = 1%r / 2%r"]}
{"q":"d6803c2122 print lemma first_hop","messages":["axiom first_hop:\n  forall (A <: Guesser) &m, Pr[G0(A).main() @ &m : res] = Pr[G1(A).main() @ &m : res]."]}
{"q":"dc22cded08 print module G0","messages":["module G0(A : Guesser) = {\n  proc main() : bool = {\n    var b : bool;\n\n    b <@ A.guess(true);\n\n    return b;\n  }\n}."]}
{"q":"dd8fbeb44a have := (first_hop B &m)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\nguess_ll: islossless B.guess\n----------------------------------------------------------------------------------------------\nPr[G0(B).main() @ &m : res] = Pr[G1(B).main() @ &m : res] =>\nPr[G0(B).main() @ &m : res] <= 1%r / 2%r"]}
{"q":"e233abe878 print lemma second_hop","messages":["axiom second_hop:\n  forall (A <: Guesser) &m,\n    islossless A.guess => Pr[G1(A).main() @ &m : res] <= Pr[G2(A).main() @ &m : res]."]}
{"q":"e3867c62ef print lemma second_hop","messages":["axiom second_hop:\n  forall (A <: Guesser) &m,\n    islossless A.guess => Pr[G1(A).main() @ &m : res] <= Pr[G2(A).main() @ &m : res]."]}
{"q":"e3b98284fd print module Yes","messages":["module Yes = {\n  proc guess(c : bool) : bool = {\n    return true;\n  }\n}."]}
{"q":"e449eaf693 print lemma second_hop","messages":["axiom second_hop:\n  forall (A <: Guesser) &m,\n    islossless A.guess => Pr[G1(A).main() @ &m : res] <= Pr[G2(A).main() @ &m : res]."]}
{"q":"e92953bb5d print lemma last_game","messages":["axiom last_game: forall (A <: Guesser), phoare[ G2(A).main : true ==> res] = (1%r / 2%r)."]}
{"q":"ef0f28453a print module type Guesser","messages":["module type Guesser = {\n  proc guess(c : bool) : bool {}\n}."]}
{"q":"f1a2b89201 print lemma last_game","messages":["axiom last_game: forall (A <: Guesser), phoare[ G2(A).main : true ==> res] = (1%r / 2%r)."]}
{"q":"f426e0356f have := (second_hop B &m _)","goals":["Type variables: <none>\n\nB : Guesser\n&m: {}\n----------------------------------------------------------------------------------------------\npre = true\n\n    B.guess\n    [=] 1%r\n\npost = true","----------------------------------------------------------------------------------------------\nPr[G1(B).main() @ &m : res] <= Pr[G2(B).main() @ &m : res] =>\n`|Pr[G0(B).main() @ &m : res] - Pr[G2(B).main() @ &m : res]| <= Pr[G2(B).main() @ &m : G2.bad]"]}
{"q":"f562a287b1 print module G2","messages":["module G2(A : Guesser) = {\n  var bad : bool\n\n  proc main() : bool = {\n    var b : bool;\n\n    b <$ {0,1};\n\n    return b;\n  }\n}."]}
{"q":"f70a6026ff print lemma first_hop","messages":["axiom first_hop:\n  forall (A <: Guesser) &m, Pr[G0(A).main() @ &m : res] = Pr[G1(A).main() @ &m : res]."]}
{"q":"fb0a8733ca have := (first_hop Yes &m)","goals":["Type variables: <none>\n\n&m: {}\n----------------------------------------------------------------------------------------------\nPr[G0(Yes).main() @ &m : res] = Pr[G1(Yes).main() @ &m : res] => Pr[First.main() @ &m : res] <= 1%r"]}
{"q":"ff4aa2d26f print lemma same_games","messages":["axiom same_games:\n  forall (A <: Guesser), equiv[ G1(A).main  ~ G2(A).main : true ==> res{1} = res{2}]."]}
