package engine

import (
	"slices"
	"time"

	"ecls/compiler"
	"ecls/ecbridge/internal/cache"
	"ecls/ecbridge/internal/plan"
)

// snapshot is one version of a document. What is said of it only grows, under the document's lock.
type snapshot struct {
	*work
	wish  wish
	items []plan.Item
	// verdicts has an entry for each item, nil until something is known.
	verdicts []*verdict
	// judged counts the verdicts that have come in.
	judged int
	// open marks the items that still need the checker, of which none comes before firstOpen.
	open      []bool
	firstOpen int
	static    []compiler.Diagnostic
	// outcome is what reports show. It lags behind verdicts until their causes have been traced.
	outcome *outcome
	// fault says why the checker cannot run.
	fault error
}

func newSnapshot(w *work, wish wish) *snapshot {
	s := &snapshot{work: w, wish: wish, items: w.Until(wish.limit), fault: w.obstacle()}
	s.verdicts, s.open = make([]*verdict, len(s.items)), make([]bool, len(s.items))
	if !w.runs() {
		return s
	}
	keys := make([]cache.Key, len(s.items))
	for i := range s.items {
		keys[i] = s.items[i].Key
	}
	s.verdicts = w.file.book.Lookup(keys)
	for i := range s.items {
		s.open[i] = s.items[i].Start >= wish.from && !s.verdicts[i].settles(w.Source, &s.items[i])
	}
	return s
}

func (s *snapshot) settled() bool {
	for s.firstOpen < len(s.open) && !s.open[s.firstOpen] {
		s.firstOpen++
	}
	return s.fault != nil || s.firstOpen == len(s.open)
}

// indexOf finds an item of this or an earlier version, which is usually still at hint.
func (s *snapshot) indexOf(key cache.Key, hint int) int {
	if hint < len(s.items) && s.items[hint].Key == key {
		return hint
	}
	for i := range s.items {
		if s.items[i].Key == key {
			return i
		}
	}
	return -1
}

// itemAt returns the index of the last item that starts at or before offset, or -1.
func (s *snapshot) itemAt(offset int) int { return min(s.Find(offset), len(s.items)-1) }

func (d *Document) keepPlanning() {
	var wanted wish
	for d.await(func() (bool, time.Time) {
		wanted = d.wanted
		return d.planned == nil || d.planned.wish != wanted, time.Time{}
	}) {
		w, err := d.file.plan(d.life, wanted.src)
		if err != nil {
			return
		}
		d.file.book.Load() // Not under the lock, since it reads the disk.
		d.change(func() {
			// Under the lock, so that no verdict arrives between the look-up and the switch.
			d.planned = newSnapshot(w, wanted)
			d.cancelOutdated()
		})
	}
}

// accepted reports whether the checker is known to accept every sentence of the file.
func (s *snapshot) accepted() bool {
	return s.fault == nil && s.wish.limit == NoLimit && len(s.notices) == 0 &&
		!slices.ContainsFunc(s.verdicts, func(v *verdict) bool { return v == nil || !v.Complete })
}

// staticFindings leaves the required files unread if brief. The checker's acceptance overrules all that they could add.
func (w *work) staticFindings(brief bool) []compiler.Diagnostic {
	// This stands if the analysis fails. It must not pass for a clean file: admits and unfinished proofs are found there.
	faults := []compiler.Diagnostic{environmentDiagnostic(w.Source, compiler.SeverityError,
		"ecls failed to analyse this file, which is a fault in ecls. Please report it, with the log")}
	if brief {
		w.advise(func() {
			faults = compiler.NewWorkspace().File(w.file.path, w.Source, compiler.LoadPath{}).Diagnostics()
		})
		return faults
	}
	var warnings []compiler.Diagnostic
	w.advise(func() { faults = w.analysis.Diagnostics() })
	w.advise(func() { warnings = w.analysis.BindingWarnings() })
	return slices.Concat(faults, warnings, w.notices)
}

// keepAnalysing adds the static findings and traces the errors, beside the checker's work and not ahead of it.
func (d *Document) keepAnalysing() {
	var next, last *snapshot
	var brief bool
	var latest *outcome
	for d.await(func() (bool, time.Time) {
		if next, last = d.planned, d.shown; next == nil || next == last && last.traced() {
			return false, time.Time{}
		}
		if next == last && !last.settled() && time.Now().Before(d.traceAfter) {
			return false, d.traceAfter
		}
		d.traceAfter = time.Now().Add(tracePause)
		brief = last == nil && next.accepted()
		latest = &outcome{judged: next.judged, verdicts: slices.Clone(next.verdicts), open: slices.Clone(next.open)}
		return true, time.Time{}
	}) {
		var static []compiler.Diagnostic
		if last != nil && last.work == next.work {
			static = last.static
		} else {
			static = next.staticFindings(brief)
		}
		latest.trace(next, static)
		d.publish(func() { next.static, next.outcome, d.shown = static, latest, next })
	}
}

func (s *snapshot) traced() bool { return s.outcome.judged == s.judged }
