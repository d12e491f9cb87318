package cluster

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"ecls/agentd/internal/job"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
)

// An order with pragmas has version 2, since a worker that reads only version 1 would check without them.
const firstVersion, pragmasVersion = 1, 2

const specExtension = ".spec"

// order is a job as it travels. It has no field for a program, an endpoint or a key.
type order struct {
	Version int     `json:"version"`
	Project project `json:"project"`
	// File is the one to work on. It is not laid out, since the checker is sent its sentences.
	File file `json:"file"`
	// Exactly one of these is set. The request has neither a path nor a text.
	Prove *job.Request `json:"prove,omitempty"`
	Check *source.Span `json:"check,omitempty"`
}

// project is what a file is checked with. Its paths are relative to the job's folder.
type project struct {
	// EasyCrypt is the submitter's edition.
	EasyCrypt string `json:"easycrypt"`
	// Dirs is the load path without the standard library, in the order of the search.
	Dirs  []dir  `json:"dirs"`
	Files []file `json:"files,omitempty"`

	Provers []string `json:"provers,omitempty"`
	// Chosen means that Provers also replace those of `prover` sentences. Else those sentences override them.
	Chosen      bool          `json:"chosen,omitempty"`
	Pragmas     []string      `json:"pragmas,omitempty"`
	NoEvict     []string      `json:"noEvict,omitempty"`
	Timeout     int           `json:"timeout,omitempty"`
	Quorum      int           `json:"quorum,omitempty"`
	StepTimeout time.Duration `json:"stepTimeoutNanos,omitempty"`
	// Why3Config is set if the submitter uses one, without which a worker would judge otherwise.
	Why3Config bool `json:"why3conf,omitempty"`
}

type dir struct {
	Namespace string `json:"namespace,omitempty"`
	Path      string `json:"path"`
}

type file struct {
	Path   string `json:"path"`
	Digest string `json:"digest"`
}

// answer is what a worker made of an order.
type answer struct {
	// Folder is where the worker laid the job out, which EasyCrypt's messages may mention.
	Folder string `json:"folder"`
	// The offsets of Search's edits count from the start of the lemma.
	Search   *job.Result       `json:"search,omitempty"`
	Verdicts ecbridge.Verdicts `json:"verdicts,omitempty"`
}

var (
	namespaceForm = regexp.MustCompile(`^[\w']*$`)
	optionForm    = regexp.MustCompile(`^[+-][\w:]+$`)
	proverForm    = regexp.MustCompile(`^[\w!+][\w!+@.~\[\]-]*$`)
)

// readOrder returns an order only if a worker with this edition of EasyCrypt may lay it out.
func readOrder(body []byte, edition string) (*order, error) {
	var o order
	if err := json.Unmarshal(body, &o); (o.Version < firstVersion || o.Version > pragmasVersion) && (err == nil || o.Version != 0) {
		return nil, fmt.Errorf("its format is version %d, and this worker reads up to version %d: install the same ecls on all machines", o.Version, pragmasVersion)
	} else if err != nil {
		return nil, fmt.Errorf("it cannot be read: %w", err)
	}
	switch {
	case (o.Prove == nil) == (o.Check == nil):
		return nil, errors.New("it must ask for either a proof or a check")
	case o.Project.EasyCrypt != edition:
		return nil, otherEdition(o.Project.EasyCrypt, edition)
	case o.Project.Why3Config:
		return nil, errors.New("its project uses a why3conf, which names commands to run: take that line out of easycrypt.project, or do without --cluster")
	}
	return &o, errors.Join(o.screenPaths(), o.Project.screenNames())
}

func otherEdition(wanted, own string) error {
	return fmt.Errorf("it is for another version of EasyCrypt (%.64s, and the worker has %s): install the same release on both, and restart the worker", wanted, own)
}

func (o *order) screenPaths() error {
	files := append([]file{o.File}, o.Project.Files...)
	var paths []string
	for _, d := range o.Project.Dirs {
		paths = append(paths, d.Path)
	}
	for _, f := range files {
		paths = append(paths, f.Path)
	}
	for _, path := range paths {
		if !filepath.IsLocal(path) {
			return fmt.Errorf("the path %q leaves the job's folder", path)
		}
	}
	for _, f := range files {
		// This keeps out project files, and with them a why3conf.
		if !slices.Contains([]string{".ec", ".eca", specExtension}, filepath.Ext(f.Path)) {
			return fmt.Errorf("%q is no .ec or .eca file, nor a .spec file, and a job may hold nothing else", f.Path)
		}
	}
	return nil
}

func (p *project) screenNames() error {
	for _, d := range p.Dirs {
		if !namespaceForm.MatchString(d.Namespace) {
			return fmt.Errorf("%q is no namespace", d.Namespace)
		}
	}
	for _, prover := range slices.Concat(p.Provers, p.NoEvict) {
		if !proverForm.MatchString(prover) {
			return fmt.Errorf("%q is no name of a prover", prover)
		}
	}
	for _, pragma := range p.Pragmas {
		if !optionForm.MatchString(pragma) {
			return fmt.Errorf("%q is no option of EasyCrypt", pragma)
		}
	}
	return nil
}

// screenSource refuses a file with a sentence that acts on the machine.
func screenSource(path string, src *source.Source) error {
	for _, sentence := range src.Sentences {
		if sentence.Writes {
			return fmt.Errorf("line %d of %s writes a file or starts a program: take that sentence out, or do without --cluster",
				src.Lines().Line(sentence.Start)+1, filepath.Base(path))
		}
	}
	return nil
}

// shiftEdits moves every edit of a result.
func shiftEdits(result *job.Result, by int) {
	edits := []*job.Edit{result.Edit}
	if stall := result.Stall; stall != nil {
		edits = append(edits, stall.Edit)
		for _, goal := range stall.Goals {
			if goal.Lemma != nil {
				edits = append(edits, &goal.Lemma.Edit)
			}
		}
	}
	for _, edit := range edits {
		if edit != nil {
			edit.Start, edit.End = edit.Start+by, edit.End+by
		}
	}
}
