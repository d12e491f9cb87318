package session

import (
	"context"
	"sync/atomic"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

// A Snapshot is one version of a file, and a feature's way to all that is known of it. It never changes.
type Snapshot struct {
	text.Mapper
	URI     text.URI
	Path    string
	Version int32
	// Doc is nil for a file that was read from the disk.
	Doc    *Document
	Client *client.Client

	session *Session
	made    time.Time
	// fresh ends when the file is edited or closed.
	fresh   context.Context
	outdate context.CancelFunc
	retries *atomic.Int32
}

// A Place is an offset in a snapshot.
type Place struct {
	*Snapshot
	At int
}

// Place returns the place at an offset.
func (snap *Snapshot) Place(offset int) Place { return Place{snap, offset} }

// next returns the version that follows.
func (snap *Snapshot) next(src *compiler.Source, version int32) *Snapshot {
	next := *snap
	next.Src, next.Version, next.made = src, version, time.Now()
	next.retries = new(atomic.Int32)
	next.fresh, next.outdate = context.WithCancel(snap.Doc.Life)
	return &next
}

// IsOutdated reports whether the file has been edited or closed since.
func (snap *Snapshot) IsOutdated() bool { return snap.fresh.Err() != nil }

// awaitEdit waits for the snapshot to be outdated, for no longer than patience.
func (snap *Snapshot) awaitEdit(ctx context.Context, patience time.Duration) {
	select {
	case <-snap.fresh.Done():
	case <-ctx.Done():
	case <-time.After(patience):
	}
}

// AwaitRest returns once the snapshot is that old, or outdated.
func (snap *Snapshot) AwaitRest(ctx context.Context, age time.Duration) {
	snap.awaitEdit(ctx, age-time.Since(snap.made))
}

// WhileFresh returns a context that also ends, with ContentModified as its cause, at the next edit.
func (snap *Snapshot) WhileFresh(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(snap.fresh, func() { cancel(protocol.ErrContentModified) })
	return ctx, func() {
		stop()
		cancel(nil)
	}
}

// Go runs work that outlasts its request.
func (snap *Snapshot) Go(work func(context.Context)) { snap.session.Go(work) }

// Settings returns those that the editor last sent.
func (snap *Snapshot) Settings(ctx context.Context) (client.Settings, error) {
	err := snap.session.awaitChores(ctx)
	return snap.CurrentSettings(), err
}

// CurrentSettings is Settings without waiting for a change that is on its way.
func (snap *Snapshot) CurrentSettings() client.Settings {
	snap.session.mu.Lock()
	defer snap.session.mu.Unlock()
	return snap.session.settings
}

// Analysis returns the static view. It waits for no checker.
func (snap *Snapshot) Analysis(ctx context.Context) *compiler.File {
	return snap.session.Bridge().File(ctx, snap.Path, snap.Src)
}

// Report returns what the checker knows of exactly this snapshot, or nil. It does not wait.
func (snap *Snapshot) Report() *ecbridge.Report {
	if checker := snap.Doc.currentChecker(); checker != nil {
		if report := checker.Report(); report.Source == snap.Src && report.Version == int(snap.Version) {
			return report
		}
	}
	return nil
}

// HasChecker reports whether the file is open in a session that may run EasyCrypt.
func (snap *Snapshot) HasChecker() bool { return !snap.session.staticOnly && snap.Doc != nil }

// CanCheck reports whether it makes sense to offer what needs the checker.
func (snap *Snapshot) CanCheck(report *ecbridge.Report) bool {
	return snap.HasChecker() && (report == nil || report.Fault == nil)
}

// States binds one of a checker's ways to reach a place to this snapshot.
func (snap *Snapshot) States(reach func(context.Context, *compiler.Source, int) (compiler.Prober, error)) compiler.StateAt {
	return func(ctx context.Context, offset int) (compiler.Prober, error) { return reach(ctx, snap.Src, offset) }
}

// AskAgain has the client repeat a request that ran out of time, up to a limit for each version.
func (snap *Snapshot) AskAgain(limit int32) {
	if snap.retries.Add(1) <= limit {
		snap.session.RefreshViews()
	}
}

// Focus makes the place the cursor, and returns its checker.
func (here Place) Focus(ctx context.Context) (*ecbridge.Document, error) {
	checker, err := here.Doc.Checker(ctx)
	if err == nil {
		checker.Focus(here.At)
		here.Doc.cursor.Store(int64(here.At))
	}
	return checker, err
}
