package pool

import (
	"context"
	"errors"
	"time"

	"go.uber.org/zap"
)

// Lane is one line of work. While it is open, the checker that it last used is kept for it.
// It is safe for concurrent use.
type Lane struct {
	pool     *Pool
	priority Priority
	closed   bool // guarded by pool.mu
}

// Lane opens a lane.
func (p *Pool) Lane(priority Priority) *Lane { return &Lane{pool: p, priority: priority} }

// Close gives up the lane's claim on its checker. The lane can still be used.
func (l *Lane) Close() {
	l.pool.mu.Lock()
	defer l.pool.mu.Unlock()
	l.closed = true
	l.pool.dispatch()
}

// Want says how to run the last step of a place.
type Want struct {
	Goals bool
	// Fresh runs the step even if its result is remembered.
	Fresh bool
	// Alone waits until no background work runs, and holds such work back meanwhile.
	Alone bool
	// Limit bounds the checker's time for the step. 0 is no limit.
	Limit time.Duration
	// Tried marks text that is in no file. The gate does not use a checker that has run any.
	Tried bool
}

// Blocked is the error for a place that lies behind a failing step.
type Blocked struct {
	Place  *Place
	Result Result
}

func (b *Blocked) Error() string { return b.Result.Failure.Message }

// Run returns the result of the last step of place. A checker that crashes is replaced, and a
// step that crashes two in a row gets the blame, so that it is not sent again.
func (l *Lane) Run(ctx context.Context, place *Place, want Want) (Result, error) {
	crashedOnce := map[Key]bool{}
	for {
		if result, ok := l.pool.answer(place, want); ok {
			return result, nil
		}
		w, err := l.pool.acquire(ctx, &request{lane: l, place: place, want: want})
		if err != nil {
			return Result{}, err
		}
		result, err := l.runOn(ctx, w, place, want)

		var crash *crash
		if !errors.As(err, &crash) {
			return result, err
		}
		l.pool.options.Log.Warn("a step got no answer", zap.Error(crash.cause))
		if crash.retry && (!crash.telling || !crashedOnce[crash.place.Key]) {
			crashedOnce[crash.place.Key] = crashedOnce[crash.place.Key] || crash.telling
			continue
		}
		if crash.place.Parent == nil {
			return Result{}, crash.cause
		}
		blame := crash.blame()
		if l.pool.memo.put(crash.place.Key, blame); crash.place.Key == place.Key {
			return blame, nil
		}
	}
}

func (l *Lane) runOn(ctx context.Context, w *worker, place *Place, want Want) (Result, error) {
	defer l.pool.release(w)
	// Whoever had the checker may have found the answer meanwhile.
	if result, ok := l.pool.answer(place, want); ok {
		return result, nil
	}
	return w.reach(ctx, place, want)
}

// Judge is Run for a step on which a verdict rests. Load must not change a verdict, so an smt
// call that ran out of time while other checkers were at work is tried again alone.
func (l *Lane) Judge(ctx context.Context, place *Place, want Want) (Result, error) {
	result, err := l.Run(ctx, place, want)
	if err != nil || !result.Contended {
		return result, err
	}
	want.Fresh, want.Alone = true, true
	return l.Run(ctx, place, want)
}

func (p *Pool) answer(place *Place, want Want) (Result, bool) {
	if want.Fresh {
		return Result{}, false
	}
	result, ok := p.memo.get(place.Key)
	return result, ok && (!want.Goals || result.Goals != nil || !result.Accepted())
}
