package pool

import (
	"context"
	"math"
	"slices"
	"time"

	"ecls/internal/ec/source"
)

const (
	// cursorHold keeps a checker for the next probe of the same view, and from an smt call before its first.
	cursorHold = 20 * time.Millisecond
	// smtPatience is the longest wait for a checker that is running another place's smt call.
	smtPatience = 150 * time.Millisecond
	// claimPatience is the wait, in a full pool, before another lane's checker is taken.
	claimPatience = 2 * time.Second
	// loadPatience is the longest that background work stands back while the cursor's checker loads.
	loadPatience = 10 * time.Second
	// A move is "near" below nearCost, and counts as loading above loadingCost.
	nearCost    = 20
	loadingCost = 250
	// waitPerCost is how long a busy checker is waited for, for each unit of cost that it would save.
	waitPerCost = 250 * time.Microsecond
)

type request struct {
	lane    *Lane
	place   *Place
	want    Want
	since   time.Time
	granted chan *worker
}

func (p *Pool) acquire(ctx context.Context, r *request) (*worker, error) {
	if err := ctx.Err(); err != nil && p.life.Err() == nil {
		return nil, err
	}
	r.since, r.granted = time.Now(), make(chan *worker, 1)
	p.mu.Lock()
	at := slices.IndexFunc(p.waiting, func(other *request) bool { return other.lane.priority > r.lane.priority })
	if at < 0 {
		at = len(p.waiting)
	}
	p.waiting = slices.Insert(p.waiting, at, r)
	p.dispatch()
	p.mu.Unlock()

	select {
	case w := <-r.granted:
		return w, nil
	case <-ctx.Done():
	case <-p.life.Done():
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if at = slices.Index(p.waiting, r); at < 0 {
		return <-r.granted, nil
	}
	p.waiting = slices.Delete(p.waiting, at, at+1)
	if p.dispatch(); p.life.Err() != nil {
		return nil, ErrClosed
	}
	return nil, ctx.Err()
}

func (p *Pool) release(w *worker) {
	defer p.borrowed.Done()
	p.mu.Lock()
	spent := w.outdated || p.predatesRestart(w) || w.checker == nil || w.checker.Broken()
	if w.busy, w.loading, w.lastUsed, w.heading = false, false, time.Now(), w.at; spent {
		p.workers = slices.DeleteFunc(p.workers, func(other *worker) bool { return other == w })
	}
	p.load.add(-1)
	p.dispatch()
	p.mu.Unlock()
	if spent {
		w.stop()
	}
}

// loaded tells the pool that w has only the last step left.
func (p *Pool) loaded(w *worker) {
	p.mu.Lock()
	defer p.mu.Unlock()
	w.loading = false
	p.dispatch()
}

// dispatch hands out checkers, most urgent request first. It runs under the lock, after every
// change that could let a request go on, and at the time that [Pool.before] has asked for.
func (p *Pool) dispatch() {
	p.reconsider = time.Time{}
	for i := 0; i < len(p.waiting) && p.life.Err() == nil; i++ {
		r := p.waiting[i]
		if p.holdsBack(r) {
			continue
		}
		if w, cost := p.choose(r); w != nil {
			p.grant(w, r, cost)
			p.waiting, i = slices.Delete(p.waiting, i, i+1), -1
		}
	}
	if p.alarm.Stop(); !p.reconsider.IsZero() {
		p.alarm.Reset(time.Until(p.reconsider))
	}
}

// before reports whether a time is still to come, and if so has the choice made again then.
func (p *Pool) before(deadline time.Time) bool {
	if !time.Now().Before(deadline) {
		return false
	}
	if p.reconsider.IsZero() || deadline.Before(p.reconsider) {
		p.reconsider = deadline
	}
	return true
}

func (p *Pool) grant(w *worker, r *request, cost int) {
	if !slices.Contains(p.workers, w) {
		p.workers = append(p.workers, w)
	}
	if w.outdated = !p.suits(w, r); w.outdated {
		w.generation, w.tainted = p.generation, false
	}
	w.busy, w.lane, w.heading, w.alone, w.loading = true, r.lane, r.place, r.want.Alone, cost > loadingCost
	w.probing = r.want.Tried || r.place.Sentence.Kind == source.Query
	w.tainted = w.tainted || r.want.Tried || r.lane.priority == Search
	if r.lane.priority.interactive() {
		p.cursor = w
	} else if w == p.cursor {
		p.cursor = nil
	}
	p.load.add(1)
	p.borrowed.Add(1)
	r.granted <- w
}

// holdsBack reports whether r must wait so that other work has the machine to itself.
func (p *Pool) holdsBack(r *request) bool {
	priority := r.lane.priority
	if r.want.Alone {
		return slices.ContainsFunc(p.workers, func(w *worker) bool { return w.busy && (w.alone || !w.lane.priority.interactive()) })
	}
	if priority.interactive() || priority == Search && !r.place.Sentence.CallsSMT {
		return false
	}
	yields := priority == Background && p.options.Jobs <= 2 && p.before(r.since.Add(loadPatience))
	return slices.ContainsFunc(p.waiting, func(other *request) bool { return other.want.Alone }) ||
		slices.ContainsFunc(p.workers, func(w *worker) bool {
			return w.busy && (w.alone || yields && w.loading && w.lane.priority.interactive())
		})
}

// choose returns the checker for r and the cost of moving it, or nil if waiting is better.
func (p *Pool) choose(r *request) (*worker, int) {
	for _, w := range p.workers {
		if w.lane == r.lane && !w.busy && p.suits(w, r) && w.distance(r.place) < nearCost {
			return w, 0
		}
	}
	var best *worker
	var shared []*worker
	bestCost := math.MaxInt
	for _, w := range p.workers {
		if !p.suits(w, r) {
			continue
		}
		switch cost := w.distance(r.place); {
		case !w.busy && !p.keptFrom(w, r):
			// A search spoils a checker for the gate, which then has to load another.
			if r.lane.priority == Search && w.lane.priority == Gate {
				cost += startWeight + w.heading.weight
			}
			if cost < bestCost {
				best, bestCost = w, cost
			}
		case w.lane.shares(r.lane):
			shared = append(shared, w)
		}
	}
	if cost := startWeight + r.place.weight; best == nil || cost < bestCost && len(p.workers) < p.capacity {
		best, bestCost = p.vacancy(r), cost
	}
	if slices.ContainsFunc(shared, func(w *worker) bool { return p.worthWaiting(w, r, bestCost) }) {
		return nil, 0
	}
	return best, bestCost
}

func (p *Pool) suits(w *worker, r *request) bool {
	return w.heading != nil && w.heading.launch.Key == r.place.launch.Key && w.generation == p.generation &&
		(r.lane.priority != Gate || !w.tainted)
}

// shares reports whether two lanes work on the same thing, so that one may wait for the other's checker.
func (l *Lane) shares(other *Lane) bool {
	return l == other || l.priority.interactive() && other.priority.interactive() || l.priority == Gate && other.priority == Gate
}

// keptFrom reports whether an idle checker is being kept for someone other than r.
func (p *Pool) keptFrom(w *worker, r *request) bool {
	switch {
	case w.lane.priority == Cursor && r.lane.priority == Focus:
		return (w.probing || r.place.Sentence.CallsSMT) && p.before(w.lastUsed.Add(cursorHold))
	case w.lane.shares(r.lane):
		return false
	}
	return w == p.cursor || !w.lane.closed && !w.lane.priority.interactive()
}

// vacancy returns a new worker, or in a full pool the idle one that is least missed, or nil.
func (p *Pool) vacancy(r *request) *worker {
	if len(p.workers) < p.capacity {
		return &worker{pool: p}
	}
	urgent := r.lane.priority.interactive()
	var oldest *worker
	for _, kept := range []bool{false, true} {
		for _, w := range p.workers {
			if !w.busy && (w != p.cursor || urgent) && p.keptFrom(w, r) == kept && (oldest == nil || w.lastUsed.Before(oldest.lastUsed)) {
				oldest = w
			}
		}
		if oldest != nil || !urgent && p.before(r.since.Add(claimPatience)) {
			return oldest
		}
	}
	if urgent && len(p.workers) == p.capacity {
		return &worker{pool: p}
	}
	return nil
}

// distance guesses the cost of moving to place, counting a little for the work that is undone.
func (w *worker) distance(place *Place) int {
	fork := w.heading.fork(place)
	return place.weight - fork.weight + (w.heading.weight-fork.weight)/10
}

// worthWaiting reports whether r should rather wait for w than use another checker at the given cost.
// Nothing tells how long w will still be busy, so r waits for a part of the time that w would save.
func (p *Pool) worthWaiting(w *worker, r *request, cost int) bool {
	saved := cost - w.distance(r.place) - nearCost
	patience := time.Duration(saved) * waitPerCost
	switch {
	case w.heading.LeadsTo(r.place):
		return saved > 0
	case w.busy && !w.loading && w.heading.Sentence.CallsSMT:
		patience = min(patience, smtPatience)
	}
	return p.before(r.since.Add(patience))
}
