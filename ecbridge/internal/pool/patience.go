package pool

import (
	"context"
	"errors"
	"time"
)

// Work that is cancelled may finish within its grace. The next request most likely needs the
// same spine, and a quick tactic is over sooner than an interrupt would be.
const (
	spineGrace  = 2 * time.Second
	tacticGrace = 25 * time.Millisecond
)

// interruptAge is how long a tactic must have run before an interrupt fails it. The user means the
// slow one, and not those that other checkers happen to be passing.
const interruptAge = 500 * time.Millisecond

const startLimit = time.Minute

var errInterrupted = errors.New("interrupted: edit this sentence or restart the checker to run it again")

func (s Step) grace() time.Duration {
	switch {
	case s.Spine:
		return spineGrace
	case s.Sentence.CallsSMT:
		return 0
	}
	return tacticGrace
}

// patience returns a context that ends after limit, or grace after ctx does, or with the pool.
func (w *worker) patience(ctx context.Context, grace, limit time.Duration) (context.Context, func()) {
	patient, cancel := context.WithTimeout(w.pool.life, limit)
	countdown := time.AfterFunc(limit, cancel)
	stop := context.AfterFunc(ctx, func() { countdown.Reset(grace) })
	return patient, func() {
		stop()
		countdown.Stop()
		cancel()
	}
}

// stopped returns why nobody wants an answer any more, or nil.
func (w *worker) stopped(ctx context.Context) error {
	if w.pool.life.Err() != nil {
		return errors.Join(ErrClosed, ctx.Err())
	}
	return ctx.Err()
}

// interruptible lets Pool.Interrupt end the returned context, until finished is called.
func (w *worker) interruptible(ctx context.Context, step *Place) (_ context.Context, finished func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	started := time.Now()
	w.pool.mu.Lock()
	defer w.pool.mu.Unlock()
	w.interrupt = func() {
		if age := time.Since(started); !step.Spine || age > spineGrace {
			time.AfterFunc(interruptAge-age, func() { cancel(errInterrupted) })
		}
	}
	return ctx, func() {
		w.pool.mu.Lock()
		defer w.pool.mu.Unlock()
		w.interrupt = nil
		cancel(nil)
	}
}
