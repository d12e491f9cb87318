package engine

import (
	"context"
	"errors"
	"time"

	"ecls/ecbridge/internal/mirror"
	"ecls/ecbridge/internal/pool"
	"ecls/internal/stamp"
)

// extraDelay lets the first workers of other documents claim their slots before a second one of this does.
const extraDelay = 30 * time.Millisecond

// job is the checking of the items from next to last of a snapshot. Its fields are guarded by the document's lock.
type job struct {
	snapshot   *snapshot
	next, last int
	ctx        context.Context
	cancel     context.CancelFunc
	// focused marks the cursor's job. It has the goals printed on the way, since the user is about to ask for them.
	focused bool
	// running is the step that the checker is on.
	running *pool.Place
	// windingDown ends the job after that step.
	windingDown bool
}

func (d *Document) followFocus() {
	lane := d.openLane(pool.Focus)
	defer d.closeLane(lane)
	var taken *job
	for d.await(func() (bool, time.Time) {
		if time.Now().Before(d.focusAfter) {
			return false, d.focusAfter
		}
		if d.workable() {
			if at := d.planned.itemAt(d.focus); at >= 0 && d.available(at) {
				taken = d.take(at, at)
				taken.focused = true
				return true, time.Time{}
			}
		}
		return false, time.Time{}
	}) {
		d.execute(taken, lane)
	}
}

func (d *Document) workInBackground(extra bool) {
	var wish claim
	for d.await(func() (bool, time.Time) {
		if time.Now().Before(d.backgroundAfter) {
			return false, d.backgroundAfter
		}
		wish = claim{extra: extra, touched: d.touched}
		_, _, ok := d.nextRun(extra)
		return ok, time.Time{}
	}) {
		if extra {
			select {
			case <-time.After(extraDelay):
			case <-d.life.Done():
			}
		}
		if d.engine.slots.acquire(d.life, wish) {
			d.useSlot(wish)
		}
	}
}

// useSlot runs jobs until there are none, or another document has a better claim.
func (d *Document) useSlot(held claim) {
	defer d.engine.slots.release()
	lane := d.openLane(pool.Background)
	defer d.closeLane(lane)
	for d.life.Err() == nil && !d.engine.slots.contested(held) {
		taken := d.takeNext(held.extra)
		if taken == nil {
			return
		}
		d.execute(taken, lane)
	}
}

func (d *Document) takeNext(extra bool) *job {
	d.mu.Lock()
	defer d.mu.Unlock()
	first, last, ok := d.nextRun(extra)
	if !ok || time.Now().Before(d.backgroundAfter) {
		return nil
	}
	return d.take(first, last)
}

func (d *Document) workable() bool {
	return d.planned != nil && d.planned.wish == d.wanted && !d.planned.settled()
}

// nextRun picks a proof together with the declarations on the way to it, visible ones first.
// Declarations alone are not worth an extra checker.
func (d *Document) nextRun(extra bool) (first, last int, ok bool) {
	if !d.workable() {
		return 0, 0, false
	}
	s := d.planned
	first = d.firstAvailable(max(s.itemAt(d.visible.Start), s.firstOpen), s.itemAt(d.visible.End-1))
	if first < 0 {
		first = d.firstAvailable(s.firstOpen, len(s.items)-1)
	}
	if first < 0 {
		return 0, 0, false
	}
	for last = first; s.items[last].IsDeclaration() && last+1 < len(s.items) && d.available(last+1); {
		last++
	}
	return first, last, !extra || !s.items[last].IsDeclaration()
}

func (d *Document) firstAvailable(from, to int) int {
	for i := from; i <= to; i++ {
		if d.available(i) {
			return i
		}
	}
	return -1
}

func (d *Document) available(index int) bool {
	if !d.planned.open[index] {
		return false
	}
	for j := range d.jobs {
		if j.snapshot == d.planned && j.next <= index && index <= j.last || j.snapshot.items[j.next].Key == d.planned.items[index].Key {
			return false
		}
	}
	return true
}

func (d *Document) take(first, last int) *job {
	j := &job{snapshot: d.planned, next: first, last: last}
	j.ctx, j.cancel = context.WithCancel(d.life)
	d.jobs[j] = true
	return j
}

func (d *Document) execute(j *job, lane *pool.Lane) {
	defer j.cancel()
	defer d.change(func() { delete(d.jobs, j) }) // A panic must not leave the job's items taken.
	for more := true; more; {
		check := itemCheck{document: d, job: j, lane: lane, work: j.snapshot.work, item: &j.snapshot.items[j.next]}
		err := check.run(j.ctx)
		if errors.Is(err, mirror.ErrOutdated) {
			d.file.forget()
			d.refresh(true)
		}
		d.publish(func() {
			if isFault(err) && d.planned.Root.Key == j.snapshot.Root.Key {
				d.planned.fault = j.snapshot.explain(err)
			}
			if more = err == nil && j.next < j.last && j.snapshot == d.planned; more {
				j.next++
			} else {
				delete(d.jobs, j)
			}
		})
	}
}

// isFault tells the errors that would only happen again from those after which the item is taken anew.
func isFault(err error) bool {
	return err != nil && !errors.Is(err, context.Canceled) && !errors.Is(err, pool.ErrClosed) && !errors.As(err, new(*pool.Blocked)) &&
		!errors.Is(err, mirror.ErrOutdated)
}

// begin notes the step that j is about to run, unless the job is to end.
func (d *Document) begin(j *job, step *pool.Place) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if j.windingDown {
		return context.Canceled
	}
	j.running = step
	return j.ctx.Err()
}

// record keeps a verdict on the item that j is on. It is stored only if the checker and the provers are still those of its key.
func (d *Document) record(j *job, v verdict) {
	installation := j.snapshot.setup.Installation
	durable := v.Diagnosed && !v.Transient && installation.Build != "" && stamp.Current(installation.Stamps)
	d.publish(func() {
		if j.ctx.Err() != nil {
			return
		}
		key := j.snapshot.items[j.next].Key
		d.file.book.Put(key, v, durable)
		if s := d.planned; s.runs() {
			if at := s.indexOf(key, j.next); at >= 0 {
				s.verdicts[at], s.open[at] = &v, !v.settles(s.Source, &s.items[at])
				s.judged++
			}
		}
		if j.focused {
			d.traceAfter = time.Time{}
		}
	})
}

// cancelOutdated interrupts the work that the new plan has no use for. A step that the edited
// proof still begins with may finish: typing below a slow smt call must not start it over.
func (d *Document) cancelOutdated() {
	s := d.planned
	for j := range d.jobs {
		switch {
		case s.indexOf(j.snapshot.items[j.next].Key, j.next) >= 0:
		case j.running != nil && d.focusNeeds(j.running):
			j.windingDown = true
		default:
			j.cancel()
		}
	}
}

func (d *Document) focusNeeds(place *pool.Place) bool {
	at := d.planned.itemAt(d.focus)
	if at < 0 || !d.planned.runs() {
		return false
	}
	steps, _ := d.planned.items[at].Steps()
	return place.LeadsTo(steps[len(steps)-1].Place)
}

func (d *Document) openLane(priority pool.Priority) *pool.Lane {
	lane := d.engine.pool.Lane(priority)
	d.mu.Lock()
	defer d.mu.Unlock()
	d.lanes[lane] = true
	return lane
}

func (d *Document) closeLane(lane *pool.Lane) {
	lane.Close()
	d.mu.Lock()
	defer d.mu.Unlock()
	delete(d.lanes, lane)
}
