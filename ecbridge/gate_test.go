package ecbridge_test

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/ecbridge"
)

func (p *project) gate(text, lemma, script string) (*compiler.Source, *ecbridge.Gated, error) {
	src := compiler.NewSource(text)
	proof, err := src.FindProof(lemma)
	must(p.t, err)
	gated, err := p.Gate(p.t.Context(), p.path("Main.ec"), src, proof, script)
	return src, gated, err
}

func TestNoCheatPassesTheGate(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	const text = "require Int. prover [\"\"].\nlemma easy : true. proof. pragma Proofs:weak. done. qed.\nlemma hard : true /\\ 1 = 2.\nproof.\npragma Proofs:report.\nadmitted.\n"
	for _, script := range []string{
		"", "split. done.", "smt().", "admit.", "by admit.", "split; [done | admit].", "admitted.", "abort.",
		"pose f := Int.(*); admit; pose g := Int.( *).",
		"pragma Proofs:weak. smt().", "time pragma Proofs:report. smt().",
		"undo 4.", "fail qed.", "exit.", "fail split. qed.",
		"abort. lemma hard : true. proof. done.", "qed. lemma other : true. proof. done.",
		"axiom cheat : false. by have := cheat.", "hint exact : easy.",
		"split. (* ", "split. done. \"", "é admit.", "split. done", "split.(* *) admit.",
		`dump "` + p.path("f") + `" (done).`, `smt dump in="` + p.path("f") + `".`, `why3 "` + p.path("f") + `".`, `coq fix "f" ().`,
		"idtac \"\n+ added lemma: `hard'\n[9|check]>\n\".",
	} {
		if _, _, err := p.gate(text, "hard", script); !errors.As(err, new(*ecbridge.Refusal)) {
			t.Errorf("%q: got %v", script, err)
		}
	}
	if left, _ := os.ReadDir(p.dir); len(left) > 0 {
		t.Errorf("the folder now has %v", left)
	}
}

func TestTheGateNamesWhatAProofMayRestOn(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.write("Lib.ec", "lemma far : false. proof. admitted.")
	const text = `require Lib.
abstract theory T. op p : bool. axiom h : p. axiom k : p. end T.
clone T as U with op p <- false proof k. realize k by admit.
lemma good : true by done.
lemma broken : false by done.
lemma dropped : false. proof. abort.
lemma goal : false.
proof.
  admit.
qed.
lemma later : false by admit.
`
	src, gated, err := p.gate(strings.ReplaceAll(text, "goal", "wanted"), "wanted", "exact broken.")
	must(t, err)
	slices.Sort(gated.Assumes)
	if got := strings.Join(gated.Assumes, " "); got != "Lib.far U.h broken k" {
		t.Errorf("assumes %s", got)
	}
	expectAll(t, src.Apply(gated.Edit).Text, "proof.\n  exact broken.\nqed.\nlemma later")
}

func TestTheGateAcceptsAnObligation(t *testing.T) {
	t.Parallel()
	_, gated, err := newProject(t).gate(sample(t, "Framing.ec"), "Three.n_pos", "by trivial.")
	if err != nil || len(gated.Assumes) != 0 {
		t.Errorf("got %+v, %v", gated, err)
	}
}
