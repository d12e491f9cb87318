package gate

import (
	"errors"
	"strings"
	"testing"
)

func TestAnUnknownTacticIsRefusedAtAnyDepth(t *testing.T) {
	for _, place := range []string{
		"@", "+ @", "by @", "try @", "try ! @", "do 2! @", "do [@]", "(@)", "(done; (@))", "done; @", "done || @", "time @",
		"split; [done | @]", "split; [1: done | else @]", "split; first @", "split; last by @", "split; 1, 2: @", "split; expect 2 @",
		"have h : p by @", "suff : p by done; @", "progress @", "extens [i] : @", "with hint +db (@)", "move=> x; @ => y",
		"hint +db; @", "simplify hint db; @", "replace{1} { _ } by { } (p ==> q) (p ==> q); @", "smt(); @", "call (_ : p); @",
	} {
		if err := Screen("idtac. " + strings.ReplaceAll(place, "@", "trivial") + "."); err != nil && place != "do [@]" {
			t.Errorf("%s: %v", place, err)
		}
		err := Screen("idtac. " + strings.ReplaceAll(place, "@", "frobnicate") + ".")
		if refusal, ok := errors.AsType[*Refusal](err); !ok || !refusal.Unknown || refusal.Step != 2 {
			t.Errorf("%s: got %#v", place, err)
		}
	}
}

func TestOnlyTacticsPassTheScreen(t *testing.T) {
	for _, script := range []string{
		`bind circuit f <- "F" from "f.spec". trivial.`, `bind op t f "add".`, "hint simplify in db : a.", "hint frobnicate : a.",
		`expect fail "m" done.`, "exact {% run %}.", "frobnicate. admit.",
	} {
		if Screen(script) == nil {
			t.Errorf("%s passes", script)
		}
	}
}

// The forms are from the grammars of the three supported releases, and are those that their libraries use least.
func TestRareTacticsPassTheScreen(t *testing.T) {
	for _, script := range []string{
		"hint +db -[f (+)] {a B.c}; simplify.", "hint clear db.", "hint a b.", "with hint {l} (cbv delta hint db -[f]; done).",
		"simplify f hint +a {l} => //.", "simplify if{1} 2.", "rewrite /~f -!/~(g x) [y in f y]l.", "ring [r] a b.", "field [r].",
		"call @[ll] {1} (_ : bad, p, q).", "call @[-ll] (@_ : p).", "proc @[ll] (bad) (p) (q).", "call / (f) (: p ==> q | E x => r).",
		"circuit simplify.", "extens [i] : (wp; skip; circuit).", "proc change circuit [(d : t)] 1 + 2 { d <- a; }.",
		"proc change{1} [1 .. 2] : [x : int] { x <- 1; }.", "proc change <3 : { }.", "proc change ^if.:[1 +> 2] : { x <- 1; }.",
		"proc rewrite{1} ^while.1 addzC.", "proc rewrite 1 /=.", "proc rewrite @ pre h.", "idassign 1 M.x.",
		"ecall ->> (l x).", "ecall <<- {1} (l<:int> x{1} _).", "congr *.", "congr (f _).", "split +.", "split*.", "split 2.",
		"swap{1} [1 .. 2] +3.", "swap ^while @ <1, 2 -1.", "wp >^if <(2).", "seq << 1 1 : (p).", "seq{1} 1 : (_ : p ==> q).",
		"seq 1 : (p) (1%r / 2%r) _ 1%r 0%r (q).", "if _ 2 : (p).", "if := (p).", "if{1} 2 : (_ : p ==> q).", "match = .", "match Some {1} 2.",
		"cfold* {1} 2 3.", "unroll for* {1} ^while.", "kill{1} 2 ! *.", "alias{1} x := (a + _) @ 2.", "alias 2 x = a + 1.", "case <- {1} 2.",
		"eager seq 1 1 : x <- 1; y <$ d; : (={x}).", "eager seq 1 1 (h : x <- 1; ~ x <- 2; : p ==> q) : (p).", "eager (h : A.f(); ~ A.f(); : p ==> q) : (p).",
		"eager while (p).", "eager if.", "eager proc (p).", "eager call (_ : p ==> q).", "outline{1} [1 .. 2] by { x <- 1; }.", "outline{2} 1 ~ M(A).f.",
		"rnd (fun x => x) : *0 *0.", "rndsem* {1} 0.", "inline [-tuple] (1 3) M.f - N.g.", "inline{1} 2?1.", "inline M/f _/g.", "interleave{1} [1:2] [4:1] 3.",
		"weakmem{1} h (x : int, y : bool).", "fission{1} 2!1 @ 1, 2.", "splitwhile{1} 2 : i < n /\\ p.", "async while [(f), 1%r] [(g), 2%r] (p) (q) : (r).",
		"byequiv [-eq] (_ : p ==> q) : (bad) => //.", "conseq [-frame] _ _ l.", "conseq (: _ ==> p : <= 1%r).", "conseq (_ : _ : = 0%r).", "conseq />.",
		"phoare split ! 1%r 0%r.", "phoare split _ _ : (p).", "phoare equiv {1} (p) (q).", "hoare split.", "exists * x{1}, y{2}; elim * => a b.",
		"sim /> (M.f ~ N.f : p) (: true) / (q) : (={x}).", "sim 1 1.", "transitivity * {1} { x <- 1; }.", "replace * {1} { (_ as a); while } by { a; }.",
		`smt [+"Z3" -"CVC5"] timeout=3 quorum=2 w=(a @T) 10 all.`, `smt prover=["Z3"].`, "solve 2 (a, b).", `idtac "a".`, "clear - h &m.",
		"rwnormal (x + y) with a b.", "gen have h, [a b] : x y / p x.", "wlog suff : x / p.", "pose {2} f x := g _.", "pose &m.", "delta f (+) iota.",
		"progress [-split delta: case] done.", "case @[ambient] _ : (x).", "elim /ind : {1}x @y.", "apply: l x {h} in g.", "move <@ x y.",
		"split; -1: done.", "split; ..2, 4.. ~ 3: done.", "split; first 2 last.", "split; expect 2 (first done; last done).",
		"move=> <*> <<- 2!-> {1}<- /# //# /~= |> @/f @{2}/g +> ^h n? [#] [#|] _ * -.", "rewrite #ring #smt:(a) equiv [{1} 2 -l (a, b :@ c)] Pr[mu_split p].",
		"exists (<: M) &m (: l) 1.", "fel 1 c (f) q b [] (i).", "bypr (res{1}) (res{2}).", "while{1} (p) (v) n (d).", "subst x &m.",
		"splitwhile 2 : (i < n) => //.", "eager seq 1 1 : x <@ A.f(); if (b) { } : (_ : p ==> q) => //.", "eager seq 1 1 : : (p); done.", "eager seq 1 1 h : (p); done.",
		"have : Pr[M.f() {&n} @ &m : res] = 0%r.", "transitivity{1} { if (x is Some y) { raise (E y); } else a <- 1; if (b) else { } } (p ==> q) (p ==> q).",
		"have : hoare [M.f : p ==> q | E x => r | _ => s].", "have : (x :~ int) = m.[:(int) a, b <- c].`f by [].", "exists (fun (x, y : int) _, x).",
		"rewrite 1, 2: a ~1: b -{-1}[_ + _]c ?(d, -e) /(+) /\"_.[_]\" /f<:'a = int>.", "move=> [+ | -] [-] /(_ x _)-> &hr.",
	} {
		if err := Screen(script); err != nil {
			t.Error(err)
		}
	}
}
