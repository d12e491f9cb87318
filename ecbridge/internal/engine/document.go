package engine

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/sourcegraph/conc"
	"github.com/sourcegraph/conc/panics"
	"go.uber.org/zap"

	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
)

// NoLimit has a document checked to its end.
const NoLimit = math.MaxInt

const (
	// After an edit, the cursor's item is checked at once, and the rest when typing pauses.
	backgroundDelay = 200 * time.Millisecond
	halfTypedDelay  = 150 * time.Millisecond
	// A trace walks the whole file, so the verdicts of background work share one.
	tracePause = 25 * time.Millisecond
)

// Document is a file that is kept checked as it changes. No method without a context ever waits for a checker.
type Document struct {
	engine   *Engine
	file     *file
	onChange func()
	life     context.Context
	end      context.CancelFunc
	// cursor and browse serve requests, and lanes are those of the workers.
	cursor, browse *pool.Lane

	mu    sync.Mutex
	lanes map[*pool.Lane]bool
	// changed is closed and replaced whenever anything below changes.
	changed chan struct{}
	wanted  wish
	// planned is what the workers work on. shown lags behind it until its static findings are in.
	planned, shown *snapshot
	jobs           map[*job]bool
	focus          int
	visible        source.Span
	touched        time.Time
	// doubts counts the times that the disk may have changed, of which the first cleared have been looked into.
	doubts, cleared int
	// panicked is the last wish during which a worker panicked.
	panicked *wish
	// No new job, and no new trace of the same snapshot, starts before these times.
	focusAfter, backgroundAfter, traceAfter time.Time
}

// wish is what the client has last asked for.
type wish struct {
	src     *source.Source
	version int
	// Only the items between from and limit are checked.
	from, limit int
	// round counts the changes on disk and the restarts.
	round int
}

// Open starts checking src as far as limit. onChange, if not nil, is called from any goroutine when Report has changed.
func (e *Engine) Open(path string, src *source.Source, version, limit int, onChange func()) *Document {
	return e.open(path, wish{src: src, version: version, limit: orNoLimit(limit)}, onChange)
}

func (e *Engine) open(path string, wanted wish, onChange func()) *Document {
	d := &Document{
		engine: e, file: e.hold(path), onChange: onChange,
		cursor: e.pool.Lane(pool.Cursor), browse: e.pool.Lane(pool.Background),
		changed: make(chan struct{}), wanted: wanted,
		lanes: map[*pool.Lane]bool{}, jobs: map[*job]bool{}, focus: -1,
	}
	if e.options.Interactive {
		d.touched, d.backgroundAfter = time.Now(), time.Now().Add(backgroundDelay)
	}
	d.browse.Close() // It is used in bursts, and has no claim to a checker in between.
	d.life, d.end = context.WithCancel(e.life)
	e.mu.Lock()
	e.documents[d] = true
	e.mu.Unlock()
	e.spawn(d.run)
	return d
}

func (d *Document) run() {
	var workers conc.WaitGroup
	for _, work := range []func(){d.keepWatching, d.keepPlanning, d.keepAnalysing, d.followFocus} {
		workers.Go(func() { d.survive(work) })
	}
	for i := range d.engine.pool.Jobs() {
		workers.Go(func() { d.survive(func() { d.workInBackground(i > 0) }) })
	}
	workers.Wait()
	d.engine.drop(d.file)
}

// survive makes a worker's panic the fault of the current version, and starts the worker again for the next.
func (d *Document) survive(work func()) {
	for {
		recovered := panics.Try(work)
		if recovered == nil {
			return
		}
		d.engine.options.Log.Error("the check panicked", zap.String("file", d.file.path), zap.Error(recovered.AsError()))
		var failed wish
		_ = panics.Try(func() { // The listener may be what panics.
			d.publish(func() {
				failed = d.wanted
				d.panicked = &failed
			})
		})
		d.await(func() (bool, time.Time) { return d.wanted != failed, time.Time{} })
	}
}

var errPanicked = errors.New("ecls failed to check this file, which is a fault in ecls. Please report it, with the log")

func (d *Document) hasPanicked() bool { return d.panicked != nil && *d.panicked == d.wanted }

// Close stops the work on the document.
func (d *Document) Close() {
	d.end()
	d.cursor.Close()
	d.engine.mu.Lock()
	defer d.engine.mu.Unlock()
	delete(d.engine.documents, d)
}

// Update replaces the text, and moves the focus to where it changed.
func (d *Document) Update(src *source.Source, version int) {
	d.change(func() {
		now, old := time.Now(), d.wanted.src
		d.wanted.src, d.wanted.version, d.touched = src, version, now
		if edit := commonPrefix(old.Text, src.Text); edit < max(len(old.Text), len(src.Text)) {
			d.focus, d.focusAfter, d.backgroundAfter = edit, now, now.Add(backgroundDelay)
			if halfTyped(old, src, edit) {
				d.focusAfter = now.Add(halfTypedDelay)
			}
		}
	})
}

// Focus has the item at offset checked first.
func (d *Document) Focus(offset int) {
	d.change(func() { d.focus, d.touched = offset, time.Now() })
}

// Visible has the items in span checked before the others.
func (d *Document) Visible(span source.Span) { d.change(func() { d.visible = span }) }

// Limit has only the sentences that end at or before offset checked. A negative offset lifts the limit.
func (d *Document) Limit(offset int) { d.change(func() { d.wanted.limit = orNoLimit(offset) }) }

func orNoLimit(offset int) int {
	if offset < 0 {
		return NoLimit
	}
	return offset
}

// Interrupt stops the sentences that are running. Each counts as failed until it is edited or the checker is restarted.
func (d *Document) Interrupt() {
	d.mu.Lock()
	lanes := append(slices.Collect(maps.Keys(d.lanes)), d.cursor)
	d.mu.Unlock()
	d.engine.pool.Interrupt(lanes...)
}

// Restart replaces the checkers, which all documents share, and looks for EasyCrypt again.
func (d *Document) Restart() { d.engine.Restart() }

// Report returns what is known now. Just after Update it still describes the version before.
func (d *Document) Report() *Report {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.report()
}

// Wait returns the final report on the newest version.
func (d *Document) Wait(ctx context.Context) (*Report, error) {
	for {
		d.mu.Lock()
		changed := d.changed
		if d.hasPanicked() || d.done() && d.cleared == d.doubts {
			defer d.mu.Unlock()
			return d.report(), nil
		}
		d.mu.Unlock()
		select {
		case <-changed:
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-d.life.Done():
			return nil, pool.ErrClosed
		}
	}
}

// At returns the checker's state after every sentence of src that ends at or before offset.
// Its error is a *compiler.Rejection if a step of that proof fails before offset.
func (d *Document) At(ctx context.Context, src *source.Source, offset int) (checker.Prober, error) {
	return stateAt(ctx, d.file, d.cursor, src, offset)
}

// Browse is At for what nobody waits for. It leaves the cursor's checker where it is.
func (d *Document) Browse(ctx context.Context, src *source.Source, offset int) (checker.Prober, error) {
	return stateAt(ctx, d.file, d.browse, src, offset)
}

func (d *Document) done() bool {
	return d.shown != nil && d.shown.wish == d.wanted && d.shown == d.planned && d.shown.settled() && d.shown.traced()
}

// keepWatching looks at the disk once for any number of doubts.
func (d *Document) keepWatching() {
	var doubts int
	for d.await(func() (bool, time.Time) {
		doubts = d.doubts
		return doubts != d.cleared, time.Time{}
	}) {
		d.refresh(false)
		d.change(func() { d.cleared = doubts })
	}
}

// refresh plans again if the disk has changed, or always if forced.
func (d *Document) refresh(force bool) {
	d.mu.Lock()
	planned := d.planned
	d.mu.Unlock()
	if force || planned == nil || !planned.current() {
		d.change(func() { d.wanted.round++ })
	}
}

// change makes a change under the lock, and wakes the workers.
func (d *Document) change(apply func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	apply()
	close(d.changed)
	d.changed = make(chan struct{})
}

// publish is change for what shows in a report.
func (d *Document) publish(apply func()) {
	d.change(apply)
	if d.onChange != nil && d.life.Err() == nil {
		d.onChange()
	}
}

// await returns true once ready, which is called under the lock, does. ready may name a time at
// which to be asked again. await returns false when the document is closed.
func (d *Document) await(ready func() (bool, time.Time)) bool {
	for d.life.Err() == nil {
		ok, again, changed := d.ask(ready)
		if ok {
			return true
		}
		var alarm <-chan time.Time
		if !again.IsZero() {
			alarm = time.After(time.Until(again))
		}
		select {
		case <-changed:
		case <-alarm:
		case <-d.life.Done():
		}
	}
	return false
}

func (d *Document) ask(ready func() (bool, time.Time)) (ok bool, again time.Time, changed <-chan struct{}) {
	d.mu.Lock()
	defer d.mu.Unlock()
	ok, again = ready()
	return ok, again, d.changed
}

func commonPrefix(a, b string) int {
	const chunk = 4096
	at, end := 0, min(len(a), len(b))
	for at+chunk <= end && a[at:at+chunk] == b[at:at+chunk] {
		at += chunk
	}
	for at < end && a[at] == b[at] {
		at++
	}
	return at
}

// halfTyped reports whether a keystroke has left a sentence that does not end on its line.
func halfTyped(old, src *source.Source, edit int) bool {
	if grown := len(src.Text) - len(old.Text); grown < -2 || grown > 2 {
		return false
	}
	sentence, ok := src.SentenceAt(edit)
	return ok && (sentence.Unterminated || strings.Contains(src.Text[edit:sentence.End], "\n"))
}
