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
type Options = project.Options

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

// ErrStatic is the answer to any question for the checker when Options.Static is set.
var ErrStatic = engine.ErrStatic

// Bridge owns the checkers, the verdicts and the index. It is safe for concurrent use.
type Bridge struct {
	engine *engine.Engine
}

// New returns a bridge. It starts no process until there is work, and must be closed.
func New(options Options) *Bridge {
	options.EasyCrypt = cmp.Or(options.EasyCrypt, os.Getenv("ECLS_EASYCRYPT"))
	options.Jobs = cmp.Or(max(options.Jobs, 0), runtime.GOMAXPROCS(0))
	options.CacheDir = disk.Abs(cmp.Or(options.CacheDir, CacheDir()))
	options.Static = options.Static || options.NoProcess
	options.Log = cmp.Or(options.Log, zap.NewNop())
	b := &Bridge{engine.New(options)}
	b.Workspace().SetLoadPaths(func(path string) compiler.LoadPath { return b.LoadPath(context.Background(), path) })
	return b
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
