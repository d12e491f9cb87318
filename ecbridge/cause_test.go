package ecbridge_test

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

var causeMark = regexp.MustCompile(`\(\* (error|blocked by \d+) \*\)`)

// Without the prelude on the disk, the index cannot be sure that a failed require or clone lacks a name.
var needPrelude = []string{"clones.ec", "requires.ec"}

func TestOneCauseIsOneError(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	archive, err := txtar.ParseFile("testdata/causes.txtar")
	must(t, err)
	for _, file := range archive.Files {
		p.write(file.Name, string(file.Data))
	}
	for _, round := range []string{"fresh", "stored"} {
		for _, file := range archive.Files {
			if unicode.IsLower(rune(file.Name[0])) {
				t.Run(round+"/"+file.Name, func(t *testing.T) {
					if slices.Contains(needPrelude, file.Name) {
						ectest.Live(t)
					}
					expectMarks(t, p.checkAs(file.Name, string(file.Data)))
				})
			}
		}
		p.reopen()
	}
}

func TestAMissingHypothesisIsAnErrorInEachProof(t *testing.T) {
	t.Parallel()
	expectMarks(t, newProject(t).check(`lemma a : false by exact h. (* error *)
lemma b : false by exact h. (* error *)
lemma c : false by exact helper. (* error *)
lemma d : false by exact helper. (* blocked by 3 *)`))
}

func expectMarks(t *testing.T, report *ecbridge.Report) {
	src := report.Source
	line := func(offset int) int { return src.Lines().Line(offset) + 1 }
	var want, got []string
	marks := map[int]string{}
	for _, at := range causeMark.FindAllStringSubmatchIndex(src.Text, -1) {
		marks[line(at[0])] = src.Text[at[2]:at[3]]
		want = append(want, fmt.Sprint(line(at[0]), ": ", src.Text[at[2]:at[3]]))
	}
	for _, d := range report.Diagnostics {
		if d.Severity == compiler.SeverityError {
			got = append(got, fmt.Sprint(line(d.Span.Start), ": error"))
		} else if d.Code == compiler.CodeBlocked && d.Severity == compiler.SeverityHint {
			got = append(got, fmt.Sprint(line(d.Span.Start), ": blocked by ", line(d.Related[0].Span.Start)))
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
	for _, lemma := range report.Lemmas {
		mark, _, _ := strings.Cut(marks[line(lemma.Proof.Start)], " ")
		if want := map[string]ecbridge.Status{"": ecbridge.Proved, "error": ecbridge.Failed, "blocked": ecbridge.Unchecked}[mark]; lemma.Status != want {
			t.Errorf("%s is %s, and should be %s", lemma.Proof.Name, lemma.Status, want)
		}
	}
}

func TestAHintLeadsOnToTheRequiredFile(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.write("Open.ec", "op a = 1.\ntheory T.\nop b = 1.\n")
	p.write("Lib.ec", "(* a comment *)\nrequire export Open.\n")
	report := p.check("require import Lib.\nlemma l : a = 1 by done.")
	cause := expectMessage(t, report, compiler.CodeChecker, "Open.ec:3, required through Lib")
	hint := expectMessage(t, report, compiler.CodeBlocked, "l is unchecked")
	if len(hint.Related) != 2 || hint.Related[1] != cause.Related[0] || cause.Related[0].Path != p.path("Open.ec") {
		t.Errorf("got %+v after %+v", hint, cause)
	}
}

func TestNoProofIsSoughtOrGatedBehindAnError(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	src := compiler.NewSource(`op k = 1. lemma twice : true by done. theory T.
		op k : int = true.
		lemma falls_through : k = 1 by admit.
		end T.
		lemma twice : true by admit.
		lemma header : true.
		proof strikt. admitted.`)
	session := p.Session(p.path("Main.ec"), src)
	defer session.Close()
	for i, want := range map[int]int{1: 2, 2: 5, 3: 7} {
		_, err := session.Start(t.Context(), &src.Proofs[i])
		if rejection, ok := errors.AsType[*compiler.Rejection](err); !ok || src.Lines().Line(rejection.Span.Start)+1 != want {
			t.Errorf("%s: got %v, want a rejection of line %d", src.Proofs[i].Name, err, want)
		}
	}
	if _, err := p.Gate(t.Context(), p.path("Main.ec"), src, &src.Proofs[1], "done."); err == nil || !strings.Contains(err.Error(), "depends on line 2") {
		t.Errorf("the gate said %v", err)
	}
}
