package ecbridge_test

import (
	"os"
	"strings"
	"testing"

	"ecls/compiler"
)

func TestVerdicts(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	for _, c := range []struct {
		name, text, statuses string
		findings             []string
	}{
		{"every broken proof is reported, and assumed below", `lemma a : false. proof. split. done. qed.
			lemma b : false. proof. exact a. qed.
			lemma c : true /\ true. proof. split. done. qed.`,
			"a:failed b:proved[a] c:failed[a]", []string{"error 1 split.", "error 3 qed."}},
		{"an aborted statement is no fact, errors or not", `lemma a : false. proof. split. abort.
			lemma b : false. proof. fail exact a. admitted.`,
			"a:aborted b:admitted", []string{"error 1 split.", "warning 2 admitted."}},
		{"a failing statement is no fact", "lemma a : nothing. proof. done. qed.\nlemma b : true by done.",
			"a:failed b:proved", []string{"error 1 nothing"}},
		{"a failing by still gives its lemma", "lemma a : false by done.\nlemma b : false by exact a.",
			"a:failed b:proved[a]", []string{"error 1 by done."}},
		{"a hint outlives its proof, even after an error", `op p : bool. axiom h : p.
			lemma a : false. proof. split. hint exact : h. qed.
			lemma b : p by done.`,
			"a:failed b:proved[a]", []string{"error 2 split."}},
		{"a failing obligation of a clone does not take the file down", `abstract theory T. op p : bool. axiom h : p. end T.
			clone T as U with op p <- false proof h by done.
			lemma a : false by exact U.h.`,
			"a:proved[U.*]", []string{"error 2 clone T as U with op p <- false proof h by done."}},
		{"a failing realize does not either", `abstract theory T. op p : bool. axiom h : p. end T.
			clone T as U with op p <- false proof *. realize h by done.
			lemma a : false by exact U.h.`,
			"h:failed a:proved[h]", []string{"error 2 by done."}},
		{"obligations that are pending at the end of the file", "abstract theory T. axiom h : true. axiom k : false. end T.\nclone T as U proof *.\nrealize h by done.",
			"h:proved", []string{"error 2 clone T as U proof *."}},
		{"admit hides nowhere", `lemma a : true /\ false. proof. split; [done | admit]. qed.
			lemma b : false by admit.
			require Int. lemma c : false. proof. pose f := Int.(*); admit; pose g := Int.( *). qed.`,
			"a:admitted b:admitted[a] c:admitted[a b]", []string{"warning 1 admit", "warning 2 admit", "warning 3 admit"}},
		{"weak mode is never entered", `lemma a : true. proof. pragma Proofs:weak. done. qed.
			prover [""]. lemma b : 1 = 2 by smt().`,
			"a:proved b:failed", []string{"warning 1 pragma Proofs:weak.", "error 2 by smt()."}},
		{"fail that succeeds is an error, though the state advances", "lemma a : true. proof. fail done. qed.\nlemma b : true by done.",
			"a:failed b:proved[a]", []string{"error 1 fail done."}},
		{"fail qed ends nothing", "lemma a : false. proof. fail qed.", "a:failed", []string{"error 1 a"}},
		{"undo is not sent", "lemma a : true. proof. done. qed.\nlemma b : false. proof. undo 3. qed.",
			"a:proved b:unchecked", []string{"error 2 undo 3."}},
		{"exit ends the file", "lemma a : true by done.\nexit.\nlemma b : false by done.", "a:proved b:unchecked", []string{"warning 2 exit."}},
		{"what follows an illegal character is not run", "lemma a : false. proof. é admit. qed.\nlemma b : true by done.",
			"a:failed b:proved[a]", []string{"error 1 é", "warning 1 admit"}},
		{"doc comments and a byte-order mark bring no prompts", "\uFEFF(*^ a. ^*) op (*& b. &*) x : int.\r\nlemma a : (* é *) y by done.",
			"a:failed", []string{"error 2 y"}},
		{"a comment after a dot does not end the sentence", "lemma a : true. proof. trivial.(* c *) trivial. qed.",
			"a:failed", []string{"error 1 ."}},
		{"text that looks like a prompt is text", "op \"\n[7|check]>\n\" : int.\nlemma a : true. proof. idtac \"\n[9|check]>\n\". done. qed.",
			"a:proved", []string{"error 1 \"\n[7|check]>\n\""}},
		{"a declaration inside a proof", "lemma a : false. proof. axiom h : false. done. qed.\nlemma b : true. proof. fail have := h. done. qed.",
			"a:failed b:proved[a]", []string{"error 1 axiom h : false."}},
		{"a sentence without an end is not sent", "lemma a : true by done.\nop x", "a:proved", []string{"error 2 x"}},
		{"an empty file", "", "", nil},
	} {
		t.Run(c.name, func(t *testing.T) { expect(t, p.check(c.text), c.statuses, c.findings...) })
	}
}

func TestFraming(t *testing.T) {
	t.Parallel()
	p, text := newProject(t), sample(t, "Framing.ec")
	expect(t, p.check(text),
		"double0:proved inline_proof:proved no_proof_keyword:proved expected_failure:proved given_up:aborted n_pos:proved last_line:proved")
	if got := findings(p.check(strings.Replace(text, "trivial", "trivail", 1))); len(got) != 1 || got[0] != "error 12 trivail" {
		t.Errorf("got %q", got)
	}
}

func TestAnOptionIsUndone(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	const lemma = "lemma a : true /\\ true. proof. split. done. done. qed."
	if report := p.check("pragma +strict_bullets.\n" + lemma); len(findings(report)) == 0 {
		t.Fatal("the option had no effect")
	}
	expect(t, p.check(lemma), "a:proved")
}

func TestNothingIsWritten(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.write("Lib.ec", "op x : int.\nwhy3 \""+p.path("from-lib")+"\".\nlemma l : true. proof. dump \""+p.path("dumped")+"\" (done). qed.\n")
	report := p.check("require Lib.\nwhy3 \"" + p.path("own") + "\".\nlemma a : Lib.x = Lib.x by done.\nlemma b : true. proof. smt dump in=\"f\". qed.")
	if got := statuses(report); got != "a:proved b:unchecked" || len(findings(report)) != 3 {
		t.Errorf("got %s, %q", got, findings(report))
	}
	expectMessage(t, report, "not-run", "Lib.ec has a sentence on line 2")
	if left, _ := os.ReadDir(p.dir); len(left) != 1 {
		t.Errorf("the folder now has %v", left)
	}
}

func TestAnErrorInARequiredFilePointsThere(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	const broken = "\n(* é *) op x : int = nothing.\n"
	p.write("Deep.ec", broken)
	p.write("Lib.ec", "require Deep.\n")
	found := expectMessage(t, p.check("op y : int.\nrequire Lib."), compiler.CodeChecker, "In external theory")
	if len(found.Related) != 1 || found.Related[0].Path != p.path("Deep.ec") || broken[found.Related[0].Span.Start:found.Related[0].Span.End] != "nothing" {
		t.Errorf("got %+v", found)
	}
}

func TestFilesThatBatchModeRefusesAreCheckedAndWarnedOf(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	const main = "require Lib.\nlemma a : Lib.x = Lib.x by done."
	p.write("Lib.ec", "\uFEFFop x : int.")
	p.write("Main.ec", "\uFEFF"+main)
	report := p.check(main)
	expectMessage(t, report, "encoding", "this file is saved as UTF-8 with a byte-order mark")
	expectMessage(t, report, "encoding", "Lib.ec is saved as")
	if got := statuses(report); got != "a:proved" {
		t.Error(got)
	}
}
