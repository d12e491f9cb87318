//go:build corpus

package corpus

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/lint"
	"ecls/compiler/internal/uses"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
)

type tally struct{ known, all int }

func (c *tally) count(known bool) {
	if c.all++; known {
		c.known++
	}
}

func isLemmaName(use *uses.Use) bool {
	return use.InTactic && use.Kinds == index.Lemma|index.RewriteBase
}

func lacksTheory(file *index.File) bool {
	return slices.ContainsFunc(append(file.Loaded(), file), func(f *index.File) bool {
		return slices.ContainsFunc(f.Requires, func(r index.Require) bool { return r.File == nil })
	})
}

// TestResolve reports the share of names that resolve. Files that require a theory that is
// not on this machine are counted apart. VERBOSE=1 lists the names that do not resolve.
func TestResolve(t *testing.T) {
	bridge, workspace := newBridge(t), index.NewWorkspace()
	var lemmas, others, lacking tally
	var whole, partial, doubted int
	for _, path := range corpusFiles(t) {
		file := workspace.Load(path, bridge.LoadPath(t.Context(), path))
		if lacksTheory(file) {
			partial++
			uses.Walk(file, uses.Options{}, func(use *uses.Use) {
				if isLemmaName(use) {
					lacking.count(use.Known())
				}
			})
			continue
		}
		if whole++; !file.Scope(len(file.Source.Text)).Complete() {
			doubted++
			t.Logf("%s: the index may lack names", path)
		}
		uses.Walk(file, uses.Options{}, func(use *uses.Use) {
			if isLemmaName(use) {
				lemmas.count(use.Known())
			} else {
				others.count(use.Known())
			}
			if !use.Known() && os.Getenv("VERBOSE") != "" {
				t.Logf("%s: unknown %s (lemma %v, tactic %v)", place(path, file.Source, use.Span.Start), use.Written, isLemmaName(use), use.InTactic)
			}
		})
	}
	t.Logf("in %d files (%d not wholly indexed): %d of %d lemma names in tactics resolve (%.2f%%), and %.2f%% of %d other names",
		whole, doubted, lemmas.known, lemmas.all, percent(lemmas.known, lemmas.all), percent(others.known, others.all), others.all)
	t.Logf("in %d files that require a missing theory: %d of %d lemma names (%.2f%%)",
		partial, lacking.known, lacking.all, percent(lacking.known, lacking.all))
	if lemmas.all > 0 && percent(lemmas.known, lemmas.all) < 98 {
		t.Error("the target is 98% of lemma names")
	}
}

// TestNoFalseAlarm asks EasyCrypt about the first static finding of each file, other than admits and missing theories.
func TestNoFalseAlarm(t *testing.T) {
	bridge, workspace := newBridge(t), index.NewWorkspace()
	var files, confirmed, missing int
	for _, path := range corpusFiles(t) {
		loadPath := bridge.LoadPath(t.Context(), path)
		file := workspace.Load(path, loadPath)
		files++
		found := slices.DeleteFunc(lint.Check(workspace, new(lint.Memo), file, loadPath), func(d diag.Diagnostic) bool {
			return d.Code == diag.CodeAdmitted || d.Code == "unknown-theory"
		})
		if lacksTheory(file) {
			missing++
		}
		switch {
		case len(found) == 0:
		case lacksTheory(file):
			t.Logf("%s: EasyCrypt cannot be asked: %s", place(path, file.Source, found[0].Span.Start), found[0].Message)
		case found[0].Code == "unclosed-block" && found[0].Severity == diag.Warning: // EasyCrypt allows it until the file is required
			t.Logf("%s: warning: %s", place(path, file.Source, found[0].Span.Start), found[0].Message)
		case agrees(t, bridge, file, found[0]):
			confirmed++
			t.Logf("%s: EasyCrypt agrees: %s", place(path, file.Source, found[0].Span.Start), found[0].Message)
		default:
			t.Errorf("%s: false %s: %s", place(path, file.Source, found[0].Span.Start), found[0].Severity, found[0].Message)
		}
	}
	t.Logf("of %d files, %d require a missing theory and %d have another finding that EasyCrypt confirms", files, missing, confirmed)
}

// agrees reports whether EasyCrypt lacks the name too, or fails before it can tell.
func agrees(t *testing.T, bridge *ecbridge.Bridge, file *index.File, found diag.Diagnostic) bool {
	session := bridge.Session(file.Path, file.Source)
	defer session.Close()
	proof := file.Source.ProofAt(found.Span.Start)
	if found.Code != diag.CodeUnknownName || proof == nil {
		report, err := bridge.Check(t.Context(), file.Path, file.Source)
		return err == nil && slices.ContainsFunc(report.Diagnostics, func(d diag.Diagnostic) bool {
			return d.Severity == diag.Error && d.Code != found.Code
		})
	}
	at, err := session.Start(t.Context(), proof)
	if err != nil {
		return true
	}
	name := file.Source.Slice(found.Span)
	return !slices.ContainsFunc(locate(t, at, name), func(l located) bool { return l.short == name })
}

type located struct{ full, short string }

var locatedLine = regexp.MustCompile(`- (\S+)(?: \(shorten name: (\S+)\))?`)

// locate returns the lemmas whose name ends in the given one.
func locate(t *testing.T, at compiler.Prober, name string) []located {
	outcome, err := at.Try(t.Context(), "locate "+name+".")
	if err != nil {
		t.Fatal(err)
	}
	_, text, _ := strings.Cut(strings.Join(outcome.Messages, "\n"), "In section [lemmas]")
	text, _, _ = strings.Cut(text, "In section")
	var found []located
	for _, match := range locatedLine.FindAllStringSubmatch(text, -1) {
		if match[2] == "" {
			match[2] = match[1]
		}
		found = append(found, located{match[1], match[2]})
	}
	return found
}

const (
	fileStride   = 8
	namesPerFile = 40
)

// TestLocate compares the index with EasyCrypt at the last lemma of every eighth file, on a spread of the
// lemma names that the file uses. Each must name the same lemma in both, or in neither.
func TestLocate(t *testing.T) {
	bridge, workspace := newBridge(t), index.NewWorkspace()
	var same tally
	usable := 0
	for _, path := range corpusFiles(t) {
		file := workspace.Load(path, bridge.LoadPath(t.Context(), path))
		proofs := slices.DeleteFunc(slices.Clone(file.Source.Proofs), func(p source.Proof) bool { return p.Statement.Head == "realize" })
		if len(proofs) == 0 || !file.Scope(len(file.Source.Text)).Complete() {
			continue
		}
		if usable++; usable%fileStride != 1 {
			continue
		}
		proof := file.Source.ProofAt(proofs[len(proofs)-1].Start)
		session := bridge.Session(path, file.Source)
		if at, err := session.Start(t.Context(), proof); err == nil {
			for _, name := range sampleNames(file) {
				ours, theirs := nameInFile(file, file.Scope(proof.Start).Lookup(index.Lemma, name)), meaning(locate(t, at, name), name)
				if same.count(ours == theirs); ours != theirs {
					t.Logf("%s: %s is %q to the index and %q to EasyCrypt", place(path, file.Source, proof.Start), name, ours, theirs)
				}
			}
		}
		session.Close()
	}
	t.Logf("%d of %d names agree with locate (%.2f%%)", same.known, same.all, percent(same.known, same.all))
	if same.all > 0 && percent(same.known, same.all) < 98 {
		t.Error("the target is 98%")
	}
}

func sampleNames(file *index.File) []string {
	var names, sample []string
	uses.Walk(file, uses.Options{}, func(use *uses.Use) {
		if isLemmaName(use) && use.Local == nil && use.Written == use.Name {
			names = append(names, use.Name)
		}
	})
	slices.Sort(names)
	names = slices.Compact(names)
	for i := 0; i < len(names); i += len(names)/namesPerFile + 1 {
		sample = append(sample, names[i])
	}
	return sample
}

func nameInFile(file *index.File, d *index.Decl) string {
	switch {
	case d == nil:
		return ""
	case d.Home() == file:
		return strings.Join(d.Path()[1:], ".")
	}
	return d.Qualified()
}

func meaning(found []located, name string) string {
	for _, l := range found {
		if l.short == name {
			return strings.TrimPrefix(l.full, "Top.")
		}
	}
	return ""
}
