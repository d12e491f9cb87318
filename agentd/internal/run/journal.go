package run

import (
	"sync"
	"time"

	"go.uber.org/zap"

	"ecls/agentd/internal/orchestrator"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/tree"
)

// journal puts the events of a search in one order. Each goes to the
// orchestrator, the log and the tree before the next is looked at.
type journal struct {
	log *zap.Logger
	// enact carries out a decision. It is called with the journal locked, and must not block.
	enact func(runlog.Event)

	mu           sync.Mutex
	tree         *tree.Tree
	orchestrator orchestrator.Orchestrator
	// epoch is the instant from which events count their time.
	epoch  time.Time
	events []runlog.Event
	// writer is nil once the log cannot be written. The search then goes on in memory.
	writer *runlog.Writer
}

// newJournal continues from the events of an earlier process, if there are any.
func newJournal(past []runlog.Event, writer *runlog.Writer, log *zap.Logger) *journal {
	j := &journal{log: log, tree: tree.Of(past), events: past, writer: writer}
	for _, e := range past {
		j.orchestrator.Observe(e)
	}
	j.epoch = time.Now().Add(-j.tree.Now.Duration())
	return j
}

// Update implements node.Journal.
func (j *journal) Update(f func(*tree.Tree) []runlog.Event) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, e := range f(j.tree) {
		e.At = j.now()
		decisions := j.orchestrator.Observe(e)
		if e.Kind == runlog.Tick && len(decisions) == 0 {
			continue
		}
		j.append(append([]runlog.Event{e}, decisions...))
		for _, decision := range decisions {
			j.enact(decision)
		}
	}
}

func (j *journal) record(e runlog.Event) {
	j.Update(func(*tree.Tree) []runlog.Event { return []runlog.Event{e} })
}

func (j *journal) read(f func(*tree.Tree)) {
	j.mu.Lock()
	defer j.mu.Unlock()
	f(j.tree)
}

func (j *journal) now() runlog.Millis { return runlog.MillisOf(time.Since(j.epoch)) }

func (j *journal) append(events []runlog.Event) {
	j.events = append(j.events, events...)
	for _, e := range events {
		j.tree.Apply(e)
	}
	if j.writer == nil {
		return
	}
	if err := j.writer.Append(events...); err != nil {
		j.log.Error("the run's log cannot be written, so the run cannot be shown or resumed", zap.Error(err))
		j.close()
	}
}

func (j *journal) close() {
	if j.writer != nil {
		_ = j.writer.Close() // Every write has already been checked.
		j.writer = nil
	}
}

// logged returns the events as they stand on disk, or in memory if there is no log.
func (j *journal) logged(store runlog.Store, id string) []runlog.Event {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.writer != nil {
		if run, err := store.Read(id); err == nil {
			return run.Events
		}
	}
	return j.events
}
