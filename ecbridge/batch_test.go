package ecbridge_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/ecbridge"
)

func TestBatchesAreCheckedApartAndAssembled(t *testing.T) {
	t.Parallel()
	var text, want strings.Builder
	for i := range 9 {
		fmt.Fprintf(&text, "lemma l%d : true by done.\n", i)
		fmt.Fprintf(&want, " l%d:proved", i)
	}
	program, log := wrapped(t, "")
	here, there := newProjectWith(t, ecbridge.Options{EasyCrypt: program}), newProject(t)
	src, verdicts := compiler.NewSource(text.String()), ecbridge.Verdicts{}
	batches, err := here.Batches(t.Context(), here.path("Main.ec"), src)
	if must(t, err); len(batches) != 2 {
		t.Fatalf("got the batches %v", batches)
	}
	for _, batch := range batches {
		document := there.OpenSpan(there.path("Main.ec"), src, batch)
		report, err := document.Wait(t.Context())
		document.Close()
		must(t, err)
		found, err := report.Verdicts(batch)
		must(t, err)
		maps.Copy(verdicts, found)
	}
	report, err := here.Assemble(t.Context(), here.path("Main.ec"), src, verdicts)
	must(t, err)
	if expect(t, report, want.String()[1:]); countIn(log, "started") != 0 {
		t.Error("what came with a verdict was checked again")
	}
}

func TestABackgroundCheckAdmitsEachLemmaOnce(t *testing.T) {
	const text = "lemma a : true by done.\nlemma b : true by done.\nlemma c : true by done."
	t.Parallel()
	program, log := wrapped(t, "")
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: program})
	if expect(t, p.check(text), "a:proved b:proved c:proved"); countIn(log, "admitted.") != 3 {
		t.Errorf("three lemmas were admitted %d times", countIn(log, "admitted."))
	}
}
