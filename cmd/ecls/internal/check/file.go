package check

import (
	"crypto/sha256"
	"slices"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
)

// File is the outcome for one file.
type File struct {
	Path        string
	Diagnostics []Diagnostic
	Lemmas      []Lemma
	Timings     []Timing

	trouble error
	// absent marks a link that leads to no file.
	absent bool
	// failing names the lemmas whose proofs did not pass.
	failing []string
	// loaded are all the files that the checker loads for this one, and required those outside the standard library.
	loaded, required []string
	// digests has those of this file and of the loaded ones as this check read them, with Strict.
	digests map[string][sha256.Size]byte
}

// Diagnostic is a finding.
type Diagnostic struct {
	Place
	Severity compiler.Severity `json:"severity"`
	Code     string            `json:"code"`
	Message  string            `json:"message"`
	Related  []Related         `json:"related,omitempty"`
	Fixes    []Fix             `json:"fixes,omitempty"`
}

// Related is another place that explains a finding.
type Related struct {
	Place
	Message string `json:"message"`
}

// Fix is a change that mends a finding. Checked means that EasyCrypt has accepted it.
type Fix struct {
	Title   string `json:"title"`
	Checked bool   `json:"checked"`
	Edits   []Edit `json:"edits"`
}

// Edit replaces a range by NewText.
type Edit struct {
	Place
	NewText string `json:"newText"`
}

// Lemma is a lemma or a realized obligation.
type Lemma struct {
	File      string          `json:"file"`
	Name      string          `json:"name"`
	Qualified string          `json:"qualifiedName"`
	Kind      string          `json:"kind"`
	Line      int             `json:"line"`
	Status    ecbridge.Status `json:"status"`
	Assumes   []string        `json:"assumes"`
	// Assumptions is filled for --assumptions.
	Assumptions *Assumptions `json:"assumptions,omitempty"`
}

// Timing is the checker's time for a sentence.
type Timing struct {
	Place
	Seconds float64 `json:"seconds"`
}

// With --strict, these warnings are errors.
var strictCodes = []string{compiler.CodeAdmitted, compiler.CodeUnfinishedProof, "weak-checking", "not-run"}

func newFile(path string, report *ecbridge.Report, options Options) *File {
	file, src := &File{Path: path, trouble: report.Fault}, report.Source
	for _, found := range report.Diagnostics {
		if options.Strict && slices.Contains(strictCodes, found.Code) {
			found.Severity = compiler.SeverityError
		}
		file.Diagnostics = append(file.Diagnostics, newDiagnostic(path, src, found))
	}
	checked := len(report.Timings(0)) > 0
	for _, lemma := range report.Lemmas {
		proof := lemma.Proof
		if isFailing(lemma, checked) {
			file.failing = append(file.failing, proof.Qualified)
		}
		file.Lemmas = append(file.Lemmas, Lemma{
			File: path, Name: proof.Name, Qualified: proof.Qualified, Kind: proof.Statement.Head,
			Line: src.Lines().Line(proof.Start) + 1, Status: lemma.Status,
		})
	}
	if options.Timings {
		for _, timing := range report.Timings(0) {
			file.Timings = append(file.Timings, Timing{placeOf(path, src, timing.Span), timing.Elapsed.Seconds()})
		}
	}
	return file
}

func newDiagnostic(path string, src *source.Source, found compiler.Diagnostic) Diagnostic {
	d := Diagnostic{Place: placeOf(path, src, found.Span), Severity: found.Severity, Code: found.Code, Message: found.Message}
	for _, related := range found.Related {
		if related.Path == "" {
			d.Related = append(d.Related, Related{placeOf(path, src, related.Span), related.Message})
		} else if other, err := sourcefile.Read(related.Path); err == nil {
			d.Related = append(d.Related, Related{placeOf(displayPath(related.Path), source.New(other.Text), related.Span), related.Message})
		}
	}
	for _, fix := range found.Fixes {
		edits := make([]Edit, len(fix.Edits))
		for i, edit := range src.Revise(fix.Edits...) {
			edits[i] = Edit{placeOf(path, src, edit.Span), edit.Text}
		}
		d.Fixes = append(d.Fixes, Fix{fix.Title, fix.Checked, edits})
	}
	return d
}

// JSON returns the value of --format json.
func (r *Result) JSON() any {
	all := struct {
		Diagnostics []Diagnostic `json:"diagnostics"`
		Lemmas      []Lemma      `json:"lemmas"`
		Timings     []Timing     `json:"timings,omitempty"`
	}{Diagnostics: []Diagnostic{}, Lemmas: []Lemma{}}
	for _, file := range r.Files {
		all.Diagnostics = append(all.Diagnostics, file.Diagnostics...)
		all.Lemmas = append(all.Lemmas, file.Lemmas...)
		all.Timings = append(all.Timings, file.Timings...)
	}
	return all
}
