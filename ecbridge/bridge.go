// Package ecbridge is all contact with EasyCrypt: finding it, running it, keeping open files
// checked, and the gate that alone says "proved".
//
// A program makes one [Bridge]. An editor opens a [Document] on it, a script calls [Bridge.Check],
// and a search works in a [Session] and hands what it finds to [Bridge.Gate].
package ecbridge

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"time"

	"go.uber.org/zap"

	"ecls/compiler"
	"ecls/ecbridge/internal/engine"
	"ecls/ecbridge/internal/gate"
	"ecls/ecbridge/internal/install"
	"ecls/ecbridge/internal/project"
	"ecls/ecbridge/internal/provers"
	"ecls/internal/disk"
)

// Options are the user's choices. The zero value finds EasyCrypt and follows each file's project.
type Options struct {
	// EasyCrypt is the program to run. The default is $ECLS_EASYCRYPT, and then a search.
	EasyCrypt string
	// IncludeDirs and RecursiveDirs are EasyCrypt's -I and -R.
	IncludeDirs, RecursiveDirs []string
	// Provers replace those of the project file and of the sentences, and Timeout, in seconds, the project's time limit.
	Provers []string
	Timeout int
	// KeepProvers lets a prover that is named but not installed fail. Else the installed ones take its place.
	KeepProvers bool
	// Jobs is how many proofs are checked at once. The default is the number of cores.
	Jobs int
	// StepTimeout is how long a sentence may run. The default is 20 prover timeouts, and at least 2 minutes.
	StepTimeout time.Duration
	// CacheDir defaults to [CacheDir]. NoCache neither reads nor writes verdicts there.
	CacheDir string
	NoCache  bool
	// Static checks no proof. EasyCrypt, if it is there, is only asked where its library is.
	// NoProcess is Static without even that.
	Static, NoProcess bool
	// Interactive is for editors: the cursor's checker runs at a higher priority than the others.
	Interactive bool
	// Trusts reports whether the project in a folder may use its why3conf, which names commands to run.
	Trusts func(projectDir string) bool
	Log    *zap.Logger
}

// The bridge's work on one file.
type (
	Document = engine.Document
	Session  = engine.Session
	Report   = engine.Report
	Lemma    = engine.Lemma
	Status   = engine.Status
	Timing   = engine.Timing
	Gated    = engine.Gated
)

// The statuses of a [Lemma].
const (
	Proved    = engine.Proved
	Failed    = engine.Failed
	Admitted  = engine.Admitted
	Aborted   = engine.Aborted
	Unchecked = engine.Unchecked
)

// EnvironmentError is a fault in the machine or the project file, with its remedy.
type EnvironmentError = install.Error

// Replacement is a place at which other provers run than the project names.
type Replacement = provers.Replacement

// Refusal says why a script is no proof.
type Refusal = gate.Refusal

// ErrStatic is the answer to any question for the checker when [Options.Static] is set.
var ErrStatic = engine.ErrStatic

// Bridge owns the checkers, the verdicts and the index. It is safe for concurrent use.
type Bridge struct {
	engine *engine.Engine
}

// New returns a bridge. It starts no process until there is work, and must be closed.
func New(options Options) *Bridge {
	b := &Bridge{engine.New(engine.Options{
		Choices:     options.choices(),
		Jobs:        cmp.Or(max(options.Jobs, 0), runtime.GOMAXPROCS(0)),
		StepTimeout: options.StepTimeout,
		NoCache:     options.NoCache,
		Interactive: options.Interactive,
		Log:         cmp.Or(options.Log, zap.NewNop()),
	})}
	b.Workspace().SetLoadPaths(func(path string) compiler.LoadPath { return b.LoadPath(context.Background(), path) })
	return b
}

func (o Options) choices() project.Choices {
	return project.Choices{
		EasyCrypt:     cmp.Or(o.EasyCrypt, os.Getenv("ECLS_EASYCRYPT")),
		IncludeDirs:   o.IncludeDirs,
		RecursiveDirs: o.RecursiveDirs,
		Provers:       o.Provers,
		KeepProvers:   o.KeepProvers,
		Timeout:       o.Timeout,
		CacheDir:      disk.Abs(cmp.Or(o.CacheDir, CacheDir())),
		Static:        o.Static || o.NoProcess,
		NoProcess:     o.NoProcess,
		Trusts:        o.Trusts,
	}
}

// CacheDir returns where caches and run logs go: $ECLS_CACHE_DIR, or a folder in the user's cache folder.
func CacheDir() string {
	if dir := os.Getenv("ECLS_CACHE_DIR"); dir != "" {
		return disk.Abs(dir)
	}
	if dir, err := os.UserCacheDir(); err == nil {
		return filepath.Join(dir, "ecls")
	}
	return filepath.Join(os.TempDir(), "ecls-"+strconv.Itoa(os.Getuid()))
}

// Close stops all work, stores the verdicts and ends every checker.
func (b *Bridge) Close() { b.engine.Close() }

// Open starts keeping a file checked. The path need not exist, but what it requires is read from
// the disk. onChange, if not nil, is called from any goroutine when the document's report has changed.
func (b *Bridge) Open(path string, src *compiler.Source, version int, onChange func()) *Document {
	return b.engine.Open(disk.Abs(path), src, version, engine.NoLimit, onChange)
}

// OpenLimited is Open with [Document.Limit] in force from the start.
func (b *Bridge) OpenLimited(path string, src *compiler.Source, version, limit int, onChange func()) *Document {
	return b.engine.Open(disk.Abs(path), src, version, limit, onChange)
}

// Check checks a whole file. If the checker cannot run, the error is the report's Fault.
func (b *Bridge) Check(ctx context.Context, path string, src *compiler.Source) (*Report, error) {
	document := b.Open(path, src, 0, nil)
	defer document.Close()
	report, err := document.Wait(ctx)
	if err != nil {
		return nil, err
	}
	return report, report.Fault
}

// Session opens a line of work on src with a checker of its own. It must be closed.
func (b *Bridge) Session(path string, src *compiler.Source) *Session {
	return b.engine.Session(disk.Abs(path), src)
}

// Gate says whether script, which holds neither `proof.` nor `qed.`, proves the lemma in src.
// If it does not, the error is a [*Refusal].
func (b *Bridge) Gate(ctx context.Context, path string, src *compiler.Source, proof *compiler.Proof, script string) (*Gated, error) {
	return b.engine.Gate(ctx, disk.Abs(path), src, proof, script)
}

// Screen is the half of the gate that needs no checker. It returns a [*Refusal] unless script is
// only whole sentences of tactics that ecls knows, none of which admits or writes.
func Screen(script string) error { return gate.Screen(script) }

// Replacements lists where other provers run than are named, in the files that have been worked on and those that they require.
func (b *Bridge) Replacements() []Replacement { return b.engine.Replacements() }

// Workspace returns the index that all files share.
func (b *Bridge) Workspace() *compiler.Workspace { return b.engine.Workspace() }

// File returns the static view of src. It waits for no checker.
func (b *Bridge) File(ctx context.Context, path string, src *compiler.Source) *compiler.File {
	return b.Workspace().File(disk.Abs(path), src, b.LoadPath(ctx, path))
}

// LoadPath returns the folders in which the requires of the file at path are found.
func (b *Bridge) LoadPath(ctx context.Context, path string) compiler.LoadPath {
	return b.engine.Setup(ctx, disk.Abs(path)).LoadPath
}

// FileChanged says that a file was written, made or removed. It returns at once, and the documents
// that depend on it are checked again. Links give a file many names, so each document looks at
// all of its own, once for any number of calls, and before [Document.Wait] returns.
func (b *Bridge) FileChanged(string) { b.engine.Doubt() }
