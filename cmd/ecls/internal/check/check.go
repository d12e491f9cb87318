// Package check is `ecls check`: it checks many files at once, and reports on them in order.
package check

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sourcegraph/conc"
	"github.com/sourcegraph/conc/stream"

	"ecls/agentd"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/disk"
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
)

// Options say what to check and to report.
type Options struct {
	Jobs   int
	Strict bool
	// Assumes fills that field of each lemma, and Assumptions the one that also has the axioms.
	Assumes, Assumptions bool
	Timings              bool
	// Progress shows a bar if it is a terminal.
	Progress io.Writer
	// OnFile, if not nil, gets each file in order, as soon as it is done. With Assumptions, that is when all are.
	OnFile func(*File)
}

// Result is the outcome for all files.
type Result struct {
	Files []*File
	// Troubles say, once each, why some of the job could not be done.
	Troubles []string
}

// HasErrors reports whether any file has an error.
func (r *Result) HasErrors() bool { return r.count(compiler.SeverityError) > 0 }

type run struct {
	Options
	bridge   *ecbridge.Bridge
	service  *agentd.Service
	progress *progress
	result   Result
	// told holds the messages about the environment that have been given, and queued the files that have been taken.
	told, queued map[string]bool
	next         []string
}

// Run checks files. Its error is that of ctx: anything else is in the result.
func Run(ctx context.Context, bridge *ecbridge.Bridge, service *agentd.Service, files []string, options Options) (*Result, error) {
	r := &run{Options: options, bridge: bridge, service: service, progress: newProgress(options.Progress), told: map[string]bool{}, queued: map[string]bool{}}
	defer r.progress.close()
	for _, path := range files {
		r.enqueue(path)
	}
	for len(r.next) > 0 && ctx.Err() == nil {
		round := r.next
		r.next = nil
		// One more file than there are checkers is open, so that a checker that comes free finds a file of its own.
		checks := stream.New().WithMaxGoroutines(max(len(round), 1))
		admitted := make(chan struct{}, r.Jobs+1)
		for _, path := range round {
			admitted <- struct{}{}
			checks.Go(func() stream.Callback {
				defer func() { <-admitted }()
				file := r.checkFile(ctx, path)
				return func() { r.collect(ctx, file) }
			})
		}
		checks.Wait()
	}
	r.shareFailures()
	for _, file := range r.result.Files {
		if r.Assumptions && r.OnFile != nil && ctx.Err() == nil {
			r.progress.pause(func() { r.OnFile(file) })
		}
	}
	if r.Strict && ctx.Err() == nil {
		r.compareContexts()
	}
	return &r.result, ctx.Err()
}

func (r *run) enqueue(path string) {
	if absolute := disk.Abs(path); !r.queued[absolute] {
		r.queued[absolute], r.next = true, append(r.next, path)
		r.progress.expect(path)
	}
}

func (r *run) checkFile(ctx context.Context, path string) *File {
	if link := danglingLink(path); link != nil {
		return link
	}
	saved, err := sourcefile.Read(path)
	if err != nil {
		return &File{Path: path, trouble: err}
	}
	src := source.New(saved.Text)
	onProgress, done := r.progress.follow(path, len(src.Text))
	defer done()
	analysis := r.bridge.File(ctx, path, src)
	var indexing conc.WaitGroup
	defer indexing.Wait()
	if r.Assumes || r.Assumptions {
		indexing.Go(func() { analysis.Scope(0) }) // When every verdict is stored, this takes longest.
	}
	report, err := r.service.Check(ctx, path, src, onProgress)
	if err != nil {
		return &File{Path: path, trouble: err}
	}
	file := newFile(path, report, r.Options)
	if r.Assumes {
		for i, lemma := range report.Lemmas {
			file.Lemmas[i].Assumes = lemma.AllAssumed(analysis)
		}
	}
	if r.Assumptions {
		file.addAssumptions(analysis, report)
	}
	if file.loaded = report.Required; r.Strict {
		file.noteDigests(report)
		file.required = ownFiles(report.Required, r.bridge.LoadPath(ctx, path))
	}
	return file
}

// danglingLink returns a warning if path is a link that leads nowhere.
func danglingLink(path string) *File {
	target, notLink := os.Readlink(path)
	if _, err := os.Stat(path); notLink != nil || err == nil || errors.Is(err, fs.ErrPermission) {
		return nil
	}
	return &File{Path: path, absent: true, Diagnostics: []Diagnostic{{
		Place: Place{File: path, Line: 1, Column: 1, EndLine: 1, EndColumn: 1}, Severity: compiler.SeverityWarning, Code: "dangling-link",
		Message: "this link to " + target + " leads nowhere, so nothing is checked: mend or remove it",
	}}}
}

// collect runs for one file at a time, in order.
func (r *run) collect(ctx context.Context, file *File) {
	if ctx.Err() != nil {
		return
	}
	// A fault of the machine or the project is the same for every file.
	file.Diagnostics = slices.DeleteFunc(file.Diagnostics, func(d Diagnostic) bool {
		repeated := d.Code == compiler.CodeEnvironment && d.Line == 1 && r.told[d.Message]
		r.told[d.Message] = r.told[d.Message] || d.Code == compiler.CodeEnvironment
		return repeated
	})
	if file.trouble != nil && !slices.Contains(r.result.Troubles, file.trouble.Error()) {
		r.result.Troubles = append(r.result.Troubles, file.trouble.Error())
	}
	r.result.Files = append(r.result.Files, file)
	for _, required := range file.required {
		r.enqueue(displayPath(required))
	}
	if r.OnFile != nil && !r.Assumptions {
		r.progress.pause(func() { r.OnFile(file) })
	}
}

// displayPath is relative for a file below the working directory.
func displayPath(absolute string) string {
	here := disk.Abs(".")
	if relative, err := filepath.Rel(here, absolute); err == nil && !strings.HasPrefix(relative, "..") {
		return relative
	}
	return absolute
}
