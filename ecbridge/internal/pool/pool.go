// Package pool is the one set of checkers that editing, probing, searching and gating share.
//
// A checker is a stack of sentences, and a [Place] names a stack. Nobody holds a checker: a caller
// asks its [Lane] for the result at a place, and the pool picks the checker that is nearest,
// undoes to the common prefix and sends the rest. Results are remembered, and a step that is
// known to pass is replayed without its smt calls.
package pool

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/sourcegraph/conc"
	"go.uber.org/zap"

	"ecls/ecbridge/internal/procfs"
)

// Priority says whose work a lane does. Lower is more urgent.
type Priority int

// The priorities.
const (
	Cursor     Priority = iota // a request that the user waits for
	Focus                      // checking the proof under the cursor
	Gate                       // only ever gets a checker that has run no tried text
	Search                     // a prover or an agent
	Background                 // checking the other proofs
)

func (p Priority) interactive() bool { return p <= Focus }

const (
	// spareCheckers serve the cursor, a search and the gate beside the background jobs.
	spareCheckers = 3
	// checkerMemory is what a checker needs for the largest of EasyCrypt's examples.
	checkerMemory = 700 << 20

	idleLifetime       = 3 * time.Minute
	cursorIdleLifetime = 30 * time.Minute
	backgroundNiceness = 5
)

// ErrClosed is returned for work that is asked of a closed pool.
var ErrClosed = errors.New("the checkers have been shut down")

// Options size a pool.
type Options struct {
	// Jobs is how many checkers may work in the background at once.
	Jobs int
	// Interactive runs everything but the cursor's checker at a lower priority.
	Interactive bool
	Log         *zap.Logger
}

// Pool owns every checker process.
type Pool struct {
	options  Options
	capacity int
	memory   int64
	memo     *memo
	// life ends when the pool is closed, and interrupts whatever runs.
	life     context.Context
	end      context.CancelFunc
	janitor  conc.WaitGroup
	borrowed sync.WaitGroup

	mu      sync.Mutex
	workers []*worker
	waiting []*request
	// cursor is the checker that last served the user. No other lane may take it away.
	cursor *worker
	// generation is raised by Restart, which outdates every process that runs.
	generation int
	load       loadMeter
	// alarm rings at reconsider, when the wait of a request is over.
	alarm      *time.Timer
	reconsider time.Time
}

// New returns a pool that has started no checker yet.
func New(options Options) *Pool {
	p := &Pool{options: options, capacity: options.Jobs + spareCheckers, memory: procfs.Memory(), memo: newMemo()}
	if p.memory > 0 {
		p.capacity = min(p.capacity, max(2, int(p.memory/checkerMemory)))
	}
	p.life, p.end = context.WithCancel(context.Background())
	p.alarm = time.AfterFunc(math.MaxInt64, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.dispatch()
	})
	p.janitor.Go(p.retireIdle)
	return p
}

// Jobs returns how many checkers can work in the background at once, given the machine's memory.
func (p *Pool) Jobs() int { return min(p.options.Jobs, p.capacity-1) }

// Close interrupts all work and ends every checker.
func (p *Pool) Close() {
	p.mu.Lock()
	p.end()
	p.mu.Unlock()
	p.janitor.Wait()
	p.borrowed.Wait()
	p.retire(func(*worker) bool { return true })
}

// Restart forgets every result, and ends each checker as soon as it is idle.
func (p *Pool) Restart() {
	p.mu.Lock()
	p.generation++
	p.memo.clear()
	p.mu.Unlock()
	p.retire(p.predatesRestart)
}

func (p *Pool) predatesRestart(w *worker) bool { return w.generation != p.generation }

// Known returns the remembered result at a place, without running anything.
func (p *Pool) Known(place *Place) (Result, bool) { return p.memo.get(place.Key) }

// Interrupt stops the steps that the given lanes are running, which then count as failed.
// A quick tactic is spared, and so is a declaration that has only just begun: all that follows needs it.
func (p *Pool) Interrupt(lanes ...*Lane) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, w := range p.workers {
		if w.interrupt != nil && slices.Contains(lanes, w.lane) {
			w.interrupt()
		}
	}
}

func (p *Pool) retireIdle() {
	ticks := time.Tick(idleLifetime / 6)
	for {
		select {
		case <-p.life.Done():
			return
		case now := <-ticks:
			p.retire(func(w *worker) bool {
				if w == p.cursor || w.lane.priority == Search && !w.lane.closed {
					return now.Sub(w.lastUsed) > cursorIdleLifetime
				}
				return now.Sub(w.lastUsed) > idleLifetime
			})
		}
	}
}

// retire ends the idle checkers for which due, called under the lock, returns true.
func (p *Pool) retire(due func(*worker) bool) {
	var kept, retired []*worker
	p.mu.Lock()
	for _, w := range p.workers {
		if w.busy || !due(w) {
			kept = append(kept, w)
			continue
		}
		if retired = append(retired, w); w == p.cursor {
			p.cursor = nil
		}
	}
	p.workers = kept
	p.dispatch()
	p.mu.Unlock()
	var closing conc.WaitGroup
	for _, w := range retired {
		closing.Go(w.stop)
	}
	closing.Wait()
}

// loadMeter adds up the time that checkers have been busy.
type loadMeter struct {
	busy  int
	since time.Time
	total time.Duration
}

// add changes the number of busy checkers, and returns the total so far.
func (m *loadMeter) add(delta int) time.Duration {
	now := time.Now()
	m.total += time.Duration(m.busy) * now.Sub(m.since)
	m.busy, m.since = m.busy+delta, now
	return m.total
}

func (p *Pool) busyTime() time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.load.add(0)
}
