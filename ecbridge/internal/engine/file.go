package engine

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sourcegraph/conc/panics"
	"go.uber.org/zap"

	"ecls/compiler"
	"ecls/ecbridge/internal/cache"
	"ecls/ecbridge/internal/install"
	"ecls/ecbridge/internal/mirror"
	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/pool"
	"ecls/ecbridge/internal/process"
	"ecls/ecbridge/internal/project"
	"ecls/ecbridge/internal/provers"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
	"ecls/internal/stamp"
)

const (
	// printWidth leaves each of two programs about fifty columns.
	printWidth = "100"
	// By default a sentence may take shortestStepLimit, or as long as this many smt timeouts if that is more.
	shortestStepLimit = 2 * time.Minute
	timeoutsPerStep   = 20
)

// file is what the documents and sessions on one path share.
type file struct {
	engine  *Engine
	path    string
	book    *cache.Book[verdict]
	holders int // guarded by engine.mu
	// newWords begin sentences that the checker can read and ecls cannot.
	newWords sync.Map

	mu       sync.Mutex
	known    atomic.Pointer[project.Setup]
	requires *project.Requires
	// encoding is that of the file on the disk when it was stamped as saved.
	encoding sourcefile.Encoding
	saved    stamp.Stamp
	latest   *work
}

// work is a plan, with what it was made from.
type work struct {
	*plan.Plan
	file     *file
	setup    *project.Setup
	analysis *compiler.File
	required []project.Theory
	// watched stamps all that could change the plan.
	watched []stamp.Stamp
	notices []compiler.Diagnostic
	// fault says why the plan cannot be run. Static mode has none, and runs nothing either.
	fault error
}

func newFile(engine *Engine, path string) *file {
	return &file{engine: engine, path: path, book: cache.Open[verdict](engine.cacheDir(), path)}
}

func (f *file) forget() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.requires, f.latest = nil, nil
	f.book.Forget(func(v verdict) bool { return v.Transient })
}

// setup does not wait for a plan that is being made, since static queries need only the load path.
func (f *file) setup(ctx context.Context) *project.Setup {
	if known := f.known.Load(); known != nil {
		return known
	}
	return f.engine.finder.Setup(ctx, f.path)
}

// plan returns the work for src, given the disk as it is now.
func (f *file) plan(ctx context.Context, src *source.Source) (*work, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.latest == nil || !f.latest.current() {
		setup := f.engine.finder.Setup(ctx, f.path)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		f.known.Store(setup)
		f.saved, f.encoding = stamp.Of(f.path), sourcefile.Sniff(f.path)
		f.requires = f.engine.finder.Requires(setup, f.path)
	} else if f.latest.Source == src {
		return f.latest, nil
	}
	f.latest = f.newWork(src, f.known.Load())
	return f.latest, nil
}

func (w *work) current() bool { return stamp.Current(w.watched) }

func (f *file) newWork(src *source.Source, setup *project.Setup) *work {
	w := &work{file: f, setup: setup, fault: setup.Fault, notices: plan.Notices(src)}
	w.analysis = f.engine.workspace.File(f.path, src, setup.LoadPath)
	for _, notice := range setup.Notices {
		w.notices = append(w.notices, environmentDiagnostic(src, compiler.SeverityWarning, notice))
	}
	if !f.encoding.ReadableByEasyCrypt() {
		notice := environmentDiagnostic(src, compiler.SeverityWarning,
			fmt.Sprintf("this file is saved as %s, which EasyCrypt's batch mode refuses: save it as plain UTF-8", f.encoding))
		notice.Code = codeEncoding
		w.notices = append(w.notices, notice)
	}
	w.Plan = plan.New(src, w.locate(src, f.requires))
	if w.runs() {
		w.watched = setup.Installation.Stamps
	}
	w.watched = slices.Concat(w.watched, setup.Stamps, f.requires.Stamps, []stamp.Stamp{f.saved})
	return w
}

func (w *work) runs() bool { return w.fault == nil && !w.file.engine.options.Static }

func (w *work) noteHazards(require source.Sentence, required *project.Required, known []*project.Hazard) []*project.Hazard {
	for _, hazard := range required.Hazards {
		if !slices.Contains(known, hazard) {
			known = append(known, hazard)
			notice := compiler.Diagnostic{Span: require.Span, Severity: compiler.SeverityWarning, Code: codeEncoding, Message: hazard.File + " " + hazard.Reason}
			if hazard.Writes {
				notice.Code = plan.CodeNotRun
			}
			w.notices = append(w.notices, notice)
		}
	}
	return known
}

// locate returns how the plan's checkers start and what they read, and the key that all its verdicts descend from.
func (w *work) locate(src *source.Source, requires *project.Requires) plan.Origin {
	if !w.runs() {
		return plan.Origin{Root: pool.Root(&pool.Launch{})}
	}
	setup, installation := w.setup, w.setup.Installation
	launch := &pool.Launch{
		Config: process.Config{
			Program: installation.Program,
			Args:    slices.Concat(setup.Flags, []string{"-pp-width", printWidth}),
			Env:     install.Environment(installation.Program),
		},
		Layout:    requires.Layout(),
		Prelude:   &requires.Prelude().Load,
		Loads:     map[pool.Key]*mirror.Load{},
		StepLimit: cmp.Or(w.file.engine.options.StepTimeout, max(shortestStepLimit, timeoutsPerStep*time.Duration(setup.Timeout)*time.Second)),
	}
	var hazards []*project.Hazard
	var replaced []provers.Replacement
	theories := slices.Clone(requires.Prelude().Theories)
	for i := range src.Sentences {
		if required := requires.Of(src, src.Sentences[i]); required != nil {
			launch.Loads[src.Sentences[i].Digest] = &required.Load
			launch.Layout.Climb = max(launch.Layout.Climb, required.Climb)
			hazards = w.noteHazards(src.Sentences[i], required, hazards)
			theories, replaced = append(theories, required.Theories...), append(replaced, required.Replaced...)
		}
	}
	launch.Rewrites = w.replaceProvers(src, replaced)
	seen := map[project.Theory]bool{}
	for _, theory := range theories {
		if !seen[theory] {
			seen[theory], w.required = true, append(w.required, theory)
		}
	}
	key := sha256.Sum256(fmt.Appendf(nil, "%q %q %x", installation.Build, setup.Flags, launch.Prelude.Digest))
	launch.Key = sha256.Sum256(fmt.Appendf(nil, "%x %q %#v", key, installation.Program, launch.Layout))
	return plan.Origin{Root: pool.Root(launch), Key: key, IsNewSyntax: w.file.isNewSyntax}
}

// ErrStatic is the answer to any question for the checker in static mode.
var ErrStatic = errors.New("ecls is in static mode, in which it does not run EasyCrypt")

// obstacle returns why the plan cannot be run, or nil.
func (w *work) obstacle() error {
	if w.fault != nil {
		return w.fault
	}
	if !w.runs() {
		return ErrStatic
	}
	engine := w.file.engine
	engine.mu.Lock()
	defer engine.mu.Unlock()
	return engine.refusals[w.Root.Key]
}

// explain turns EasyCrypt's refusal to start into advice, and remembers it. Other errors pass through.
func (w *work) explain(err error) error {
	refused, ok := errors.AsType[*process.StartError](err)
	if !ok {
		return err
	}
	fault := &install.Error{Cause: refused.Error(), Remedy: "Run `ecls doctor` to find the fault."}
	if prover, ok := reply.MissingProver(refused.Message); ok {
		fault = w.setup.MissingProver(prover)
	}
	if engine := w.file.engine; refused.Refused {
		engine.mu.Lock()
		defer engine.mu.Unlock()
		engine.refusals[w.Root.Key] = fault
	}
	return fault
}

// advise runs a part of the compiler, whose findings only add to the checker's. A panic costs those findings alone.
func (w *work) advise(find func()) {
	if recovered := panics.Try(find); recovered != nil {
		w.file.engine.options.Log.Error("the analysis failed", zap.String("file", w.file.path), zap.Error(recovered.AsError()))
	}
}

func environmentDiagnostic(src *source.Source, severity compiler.Severity, message string) compiler.Diagnostic {
	end := strings.IndexAny(src.Text, "\r\n")
	if end < 0 {
		end = len(src.Text)
	}
	return compiler.Diagnostic{Span: source.Span{End: end}, Severity: severity, Code: compiler.CodeEnvironment, Message: message}
}
