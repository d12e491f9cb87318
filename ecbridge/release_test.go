package ecbridge_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/ecbridge"
)

// newerRelease is the checker with keywords that no release has: `conjure.` and `trivia.` add a hint that outlives
// its proof, and `finish` is a tactic.
func newerRelease(t *testing.T) (p *project, log string) {
	program, log := wrapped(t, `conjure.|trivia.) line='hint exact : h.';; 'idtac; finish.') line='done.';;`)
	return newProjectWith(t, ecbridge.Options{EasyCrypt: program}), log
}

const needsHint = "op p : bool. axiom h : p.\nlemma a : true.\nproof.\n%s\nqed.\nlemma b : p.\nproof. trivial. qed.\n"

func TestAnInventedKeywordOutlivesItsProof(t *testing.T) {
	t.Parallel()
	p, _ := newerRelease(t)
	// The failure of b is stored first, and must not be taken for the verdict below the new sentence.
	for _, c := range [][2]string{
		{"done.", "a:proved b:failed"},
		{"conjure.\ndone.", "a:proved b:proved"},
		{"trivia.\ndone.", "a:proved b:proved"},
		{"split. split.\nconjure.", "a:failed b:proved[a]"},
		{"split. split.\nconjure.", "a:failed b:proved[a]"},
		{"done.", "a:proved b:failed"},
	} {
		p.reopen()
		if got := statuses(p.check(fmt.Sprintf(needsHint, c[0]))); got != c[1] {
			t.Errorf("%q: got %s, want %s", c[0], got, c[1])
		}
	}
}

func TestNoVerdictIsStoredBelowAnInventedKeyword(t *testing.T) {
	t.Parallel()
	p, log := newerRelease(t)
	for run := 1; run <= 2; run++ {
		p.reopen()
		report := p.check("op p : bool. axiom h : p.\nlemma a : true by auto.\nlemma b : true.\nidtac; finish.\nqed.\nconjure.\nlemma c : p by trivial.")
		expectMessage(t, report, compiler.CodeChecker, "ecls does not know this sentence")
		if a, b, c := countIn(log, "by auto."), countIn(log, "finish."), countIn(log, "by trivial."); a != 1 || b != run || c != run {
			t.Errorf("run %d: the proofs were checked %d, %d and %d times", run, a, b, c)
		}
	}
}

func TestAnInventedKeywordIsNeitherWrittenNorErased(t *testing.T) {
	t.Parallel()
	p, _ := newerRelease(t)
	for _, script := range []string{"conjure.\ndone.", "idtac; finish."} {
		if _, _, err := p.gate(fmt.Sprintf(needsHint, "admit."), "a", script); !errors.As(err, new(*ecbridge.Refusal)) {
			t.Errorf("%q: got %v", script, err)
		}
	}
	// This one looks like a slip, so only the checker can tell.
	src := compiler.NewSource(fmt.Sprintf(needsHint, "trivia.\nadmit."))
	session := p.Session(p.path("Main.ec"), src)
	defer session.Close()
	if _, err := session.Start(t.Context(), &src.Proofs[0]); err == nil || !strings.Contains(err.Error(), "`trivia` on line 4") {
		t.Errorf("got %v", err)
	}
	if _, _, err := p.gate(fmt.Sprintf(needsHint, "conjure.\ndone."), "b", "trivial."); err != nil {
		t.Errorf("the gate does not see the sentence in the proof above: %v", err)
	}
}

func TestASlipCostsOnlyItsOwnProof(t *testing.T) {
	t.Parallel()
	p, log := newerRelease(t)
	const text = "lemma a : true.\nproof.\n%s\nqed.\nlemma b : true by auto."
	expect(t, p.check(fmt.Sprintf(text, "done.")), "a:proved b:proved")
	for _, slip := range []string{"don", "frobnicate"} {
		expect(t, p.check(fmt.Sprintf(text, slip+".")), "a:failed b:proved[a]", "error 3 "+slip)
	}
	if count := countIn(log, "by auto."); count != 1 {
		t.Errorf("b was checked %d times", count)
	}
}

func TestASlipIsNotCalledNewSyntax(t *testing.T) {
	t.Parallel()
	if found := newProject(t).check("frobnicate.").Diagnostics; len(found) != 1 || found[0].Severity != compiler.SeverityError {
		t.Errorf("got %+v", found)
	}
}

func TestMissingProversAreReplacedEverywhere(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.write("easycrypt.project", "[general]\nprovers = Absent@1.0\n")
	p.write("Base.ec", "prover quorum=2 [\"Absent\" \"Z3\"].\nrequire export Int.")
	const text = `require import Base.
prover quorum=9 ["A"] timeout=20.
lemma a (n : int) : n < n + 1 by smt prover=["B"] 0.
lemma b (n : int) : n < n + 1 /\ true.
proof. split; [smt ["C"] 0 | exact nope]. qed.`
	places := func() (all string) {
		for _, replaced := range p.Replacements() {
			all += fmt.Sprintf("%s:%d%v ", filepath.Base(replaced.File), replaced.Line, replaced.Missing)
		}
		return all
	}
	for _, chosen := range [][]string{{"Z3"}, nil} {
		p.options.Provers = chosen
		p.reopen()
		expect(t, p.check(text), "a:proved b:failed", "error 5 nope")
		if got := places(); got != "easycrypt.project:0[Absent@1.0] Base.ec:1[Absent] Main.ec:2[A] Main.ec:3[B] Main.ec:5[C] " {
			t.Errorf("with %v: %s", chosen, got)
		}
	}
}

func TestAVerdictOfStandInsIsNotOneOfTheNamedProvers(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	const text = "lemma a : true by smt [\"Absent\"] 0."
	expect(t, p.check(text), "a:proved")
	p.options.KeepProvers = true
	p.reopen()
	expectMessage(t, p.check(text), compiler.CodeEnvironment, "Unknown prover Absent")
	if got := statuses(p.check("prover [\"Absent\"].\nlemma a : true by done.\nlemma b : true by smt 0.")); got != "a:proved b:unchecked" {
		t.Errorf("below a sentence that names a missing prover: got %s", got)
	}
}

func TestDoctorShowsTheSettingsInForce(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.write("easycrypt.project", "[general]\nprovers = Z3\ntimeout = 7\nidirs = lib\n")
	p.write("lib/A.ec", "")
	p.options.Timeout = 20
	p.reopen()
	shown := ""
	for _, finding := range p.Doctor(t.Context(), p.dir) {
		shown += strings.ReplaceAll(fmt.Sprintln(finding.Check, finding.Message, "<", finding.Source), p.dir, "")
	}
	expectAll(t, shown, "provers Z3 < /easycrypt.project", "timeout 20 s < the flag --timeout", "quorum 1 < EasyCrypt's default",
		"loadpath /lib < idirs in /easycrypt.project")
}
