package pool

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/zap"

	"ecls/compiler"
	"ecls/ecbridge/internal/process"
)

// bench is a pool on synctest's clock, whose checkers have no process.
type bench struct {
	*Pool
	t *testing.T
}

func onBench(t *testing.T, capacity int, test func(b bench)) {
	synctest.Test(t, func(t *testing.T) {
		p := New(Options{Jobs: 1, Log: zap.NewNop()})
		defer p.Close()
		p.capacity = capacity
		test(bench{p, t})
	})
}

func placeAfter(text string) *Place {
	src, place := compiler.NewSource(text), Root(&Launch{})
	for _, sentence := range src.Sentences {
		place = place.Then(Step{Source: src, Sentence: sentence})
	}
	return place
}

// take gets a checker for the place after text, and checks how long that took.
func (b bench) take(lane *Lane, text string, wait time.Duration) *worker {
	b.t.Helper()
	since, place := time.Now(), placeAfter(text)
	w, err := b.acquire(b.t.Context(), &request{lane: lane, place: place})
	if err != nil {
		b.t.Fatal(err)
	}
	if waited := time.Since(since); waited != wait {
		b.t.Errorf("%q waited %s, want %s", text, waited, wait)
	}
	w.checker, w.at, w.outdated = &process.Checker{}, place, false
	return w
}

func TestARequestWaitsForTheCheckerThatIsOnItsWay(t *testing.T) {
	onBench(t, 3, func(b bench) {
		lane := b.Lane(Cursor)
		first := b.take(lane, "require A.", 0)
		time.AfterFunc(time.Minute, func() { b.release(first) })
		second := b.take(lane, "require A. op x.", time.Minute)
		if b.release(second); second != first {
			t.Error("another checker was started")
		}
	})
}

func TestTheCursorDoesNotWaitOutAnotherPlacesSMT(t *testing.T) {
	onBench(t, 3, func(b bench) {
		lane := b.Lane(Cursor)
		busy := b.take(lane, "require A. require B. smt().", 0)
		defer b.release(busy)
		b.loaded(busy)
		b.release(b.take(lane, "require A. require B. done.", smtPatience))
	})
}

func TestBackgroundWorkStandsBackWhileTheCursorLoads(t *testing.T) {
	onBench(t, 3, func(b bench) {
		loading := b.take(b.Lane(Cursor), "require A.", 0)
		defer b.release(loading)
		b.release(b.take(b.Lane(Background), "op x.", loadPatience))
		time.AfterFunc(time.Second, func() { b.loaded(loading) })
		b.release(b.take(b.Lane(Background), "op y.", time.Second))
	})
}

func TestAFullPoolTakesAnotherLanesCheckerOnlyAfterAWait(t *testing.T) {
	onBench(t, 1, func(b bench) {
		b.release(b.take(b.Lane(Search), "op x.", 0))
		other := b.Lane(Search)
		b.release(b.take(other, "op y.", claimPatience))
		time.AfterFunc(time.Second, other.Close)
		b.release(b.take(b.Lane(Background), "op z.", time.Second))
	})
}

func TestAWaitEndsWithItsContextOrWithThePool(t *testing.T) {
	onBench(t, 1, func(b bench) {
		defer b.release(b.take(b.Lane(Search), "op x.", 0))
		ctx, cancel := context.WithTimeout(b.t.Context(), time.Minute)
		defer cancel()
		if _, err := b.Lane(Gate).Run(ctx, placeAfter("op y."), Want{}); !errors.Is(err, context.DeadlineExceeded) {
			t.Error(err)
		}
		time.AfterFunc(time.Minute, b.end)
		if _, err := b.Lane(Gate).Run(b.t.Context(), placeAfter("op y."), Want{}); !errors.Is(err, ErrClosed) {
			t.Error(err)
		}
	})
}

func TestTheCursorsCheckerIsRetiredLast(t *testing.T) {
	onBench(t, 3, func(b bench) {
		b.release(b.take(b.Lane(Cursor), "op x.", 0))
		b.release(b.take(b.Lane(Background), "op y.", 0))
		for left, idle := range []time.Duration{idleLifetime, cursorIdleLifetime} {
			time.Sleep(idle + time.Minute)
			synctest.Wait()
			b.mu.Lock()
			if len(b.workers) != 1-left {
				t.Errorf("after %s, %d checkers are left", idle, len(b.workers))
			}
			b.mu.Unlock()
		}
	})
}
