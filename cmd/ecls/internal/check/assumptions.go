package check

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/disk"
	"ecls/internal/prose"
)

const assumptionsCaveat = "These are in scope, which can be more than a proof uses."

// Assumptions are what a lemma can take for granted without a proof.
type Assumptions struct {
	Axioms      []string `json:"axioms"`
	Obligations []string `json:"obligations"`
	// Admitted also has the lemmas above whose proofs fail or are not run.
	Admitted []string `json:"admitted"`
	// Library counts those of the standard library, which are not listed.
	Library int `json:"library"`
	// Complete is false if a required file could not be found or understood.
	Complete bool   `json:"complete"`
	Note     string `json:"note"`
}

func (f *File) addAssumptions(analysis *compiler.File, report *ecbridge.Report) {
	var failed []string
	checked := len(report.Timings(0)) > 0
	for i, lemma := range report.Lemmas {
		inScope, complete := analysis.Assumptions(lemma.Proof.Start)
		found := &Assumptions{[]string{}, []string{}, append([]string{}, failed...), 0, complete, assumptionsCaveat}
		for _, assumption := range inScope {
			found.add(assumption)
		}
		for _, name := range lemma.Assumes {
			if strings.HasSuffix(name, ".*") { // A clone whose own proofs of its obligations fail.
				found.Obligations = append(found.Obligations, name)
			}
		}
		f.Lemmas[i].Assumptions = found
		if isFailing(lemma, checked) {
			failed = append(failed, lemma.Proof.Qualified)
		}
	}
}

// shareFailures adds to what each lemma assumes the lemmas of its required files that did not pass in this run.
// EasyCrypt takes them on trust, and the index knows only those that are admitted.
func (r *run) shareFailures() {
	if !r.Assumes && !r.Assumptions {
		return
	}
	failing := map[string][]string{}
	for _, file := range r.result.Files {
		path, qualifier := disk.Real(disk.Abs(file.Path)), theoryName(file.Path)+"."
		for _, name := range file.failing {
			failing[path] = append(failing[path], prose.UpperFirst(qualifier)+name)
		}
	}
	for _, file := range r.result.Files {
		for _, required := range file.loaded {
			for _, name := range failing[disk.Real(required)] {
				for i := range file.Lemmas {
					file.Lemmas[i].assume(name)
				}
			}
		}
	}
}

func (l *Lemma) assume(name string) {
	if !slices.Contains(l.Assumes, name) {
		l.Assumes = append(l.Assumes, name)
	}
	if l.Assumptions != nil {
		l.Assumptions.add(compiler.Assumption{Name: name})
	}
}

// isFailing reports whether a lemma is taken as a fact although its proof did not pass.
// After a real check, one is only unchecked if it is blocked, or has a sentence that ecls does not run.
func isFailing(lemma ecbridge.Lemma, checked bool) bool {
	return lemma.Status == ecbridge.Failed || lemma.Status == ecbridge.Unchecked && checked
}

func (a *Assumptions) add(assumption compiler.Assumption) {
	switch {
	case assumption.Library:
		a.Library++
	case assumption.Kind == "axiom":
		a.Axioms = append(a.Axioms, assumption.Name)
	case assumption.Kind == "obligation":
		a.Obligations = append(a.Obligations, assumption.Name)
	case !slices.Contains(a.Admitted, assumption.Name):
		a.Admitted = append(a.Admitted, assumption.Name)
	}
}

func (a *Assumptions) lines() []string {
	var lines []string
	list := func(title string, names []string) {
		if len(names) > 0 {
			lines = append(lines, title+": "+strings.Join(names, ", "))
		}
	}
	list("axioms", a.Axioms)
	list("unrealized obligations", a.Obligations)
	list("admitted or failing", a.Admitted)
	if a.Library > 0 {
		lines = append(lines, fmt.Sprint("of the standard library: ", a.Library))
	}
	if !a.Complete {
		lines = append(lines, "and whatever is in the required files that ecls could not read")
	}
	if len(lines) == 0 {
		return []string{"none"}
	}
	return lines
}

func printAssumptions(out io.Writer, file *File) {
	var previous []string
	for i, lemma := range file.Lemmas {
		if lemma.Assumptions == nil {
			return
		}
		if i == 0 {
			printf(out, "%s: assumptions of each lemma. %s\n", file.Path, assumptionsCaveat)
		}
		lines := lemma.Assumptions.lines()
		if slices.Equal(lines, previous) {
			printf(out, "%s:%d: %s: the same\n", file.Path, lemma.Line, lemma.Name)
			continue
		}
		printf(out, "%s:%d: %s:\n    %s\n", file.Path, lemma.Line, lemma.Name, strings.Join(lines, "\n    "))
		previous = lines
	}
}
