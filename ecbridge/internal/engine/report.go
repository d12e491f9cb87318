package engine

import (
	"crypto/sha256"
	"errors"
	"slices"
	"time"

	"ecls/compiler"
	"ecls/ecbridge/internal/plan"
	"ecls/internal/ec/source"
)

// Status is what is known of a lemma.
type Status string

// The statuses of a lemma.
const (
	// Proved means that EasyCrypt accepted the whole proof in strict mode, with nothing admitted in it.
	Proved    Status = "proved"
	Failed    Status = "failed"
	Admitted  Status = "admitted"
	Aborted   Status = "aborted"
	Unchecked Status = "unchecked"
)

// Report is everything that is known about one version of a file. It does not change.
type Report struct {
	Source  *source.Source
	Version int
	// Done means that this is the newest version, and that nothing more will be found out about it.
	Done bool
	// Diagnostics are the static and the checker's findings, in the order of the text.
	Diagnostics []compiler.Diagnostic
	// Lemmas has an entry for each of Source.Proofs.
	Lemmas []Lemma
	// Running is what the checker is on, and Pending what waits for it.
	Running, Pending []source.Span
	// Fault says why nothing can be checked. Diagnostics has it too.
	Fault error
	// Required lists the files that the checker loads for this one.
	Required []string
	// Digests has the SHA-256 of the text of each of Required, as it was read for this report.
	Digests [][sha256.Size]byte

	items    []plan.Item
	verdicts []*verdict
}

// Lemma is a lemma or a realized obligation.
type Lemma struct {
	Proof  *source.Proof
	Status Status
	// Assumes names the lemmas above it in the file that are taken as facts without being proved.
	Assumes []string
	// Blocked means that it is unchecked because of an error above. A hint among the diagnostics leads there.
	Blocked bool
}

// Timing is the checker's time for one sentence.
type Timing struct {
	Span    source.Span
	Elapsed time.Duration
}

// Timings returns the sentences that took at least atLeast, in the order of the text.
func (r *Report) Timings(atLeast time.Duration) []Timing {
	var timings []Timing
	for i, v := range r.verdicts {
		if v == nil || len(v.Micros) == 0 || slices.Max(v.Micros) < atLeast.Microseconds() {
			continue
		}
		steps, _ := r.items[i].Steps()
		for j, micros := range v.Micros {
			if micros >= atLeast.Microseconds() {
				timings = append(timings, Timing{steps[j].Sentence.Span, time.Duration(micros) * time.Microsecond})
			}
		}
	}
	return timings
}

// report runs under the document's lock.
func (d *Document) report() *Report {
	s, src := d.shown, d.wanted.src
	if d.hasPanicked() {
		fault := environmentDiagnostic(src, compiler.SeverityError, errPanicked.Error())
		return &Report{Source: src, Version: d.wanted.version, Done: true, Lemmas: lemmas(src, nil, nil, false), Diagnostics: []compiler.Diagnostic{fault}, Fault: errPanicked}
	}
	if s == nil {
		return &Report{Source: src, Version: d.wanted.version, Lemmas: lemmas(src, nil, nil, false), Pending: []source.Span{{End: len(src.Text)}}}
	}
	r := &Report{Source: s.Source, Version: s.wish.version, Done: d.done(), items: s.items, verdicts: s.outcome.verdicts}
	r.Lemmas = lemmas(s.Source, r.items, r.verdicts, false)
	r.Diagnostics = slices.Clone(s.outcome.diagnostics)
	for _, file := range s.required {
		r.Required, r.Digests = append(r.Required, file.Path), append(r.Digests, file.Digest)
	}
	switch {
	case s.fault == nil:
		r.Running, r.Pending = d.progress(s)
	case !errors.Is(s.fault, ErrStatic):
		r.Fault = s.fault
		r.Diagnostics = slices.Insert(r.Diagnostics, 0, environmentDiagnostic(s.Source, compiler.SeverityError, s.fault.Error()))
	}
	return r
}

func (d *Document) progress(s *snapshot) (running, pending []source.Span) {
	busy := map[int]bool{}
	for j := range d.jobs {
		busy[s.indexOf(j.snapshot.items[j.next].Key, j.next)] = true
	}
	for i := range s.items {
		switch span := s.items[i].Span; {
		case !s.outcome.open[i] || span.Start == span.End:
		case busy[i] || !s.open[i]:
			running = append(running, span)
		case len(pending) > 0 && pending[len(pending)-1].End == s.items[i-1].End:
			pending[len(pending)-1].End = span.End
		default:
			pending = append(pending, span)
		}
	}
	return running, pending
}

// lemmas gives each proof its status. What has no verdict yet counts as assumed only if doubted.
func lemmas(src *source.Source, items []plan.Item, verdicts []*verdict, doubted bool) []Lemma {
	all := make([]Lemma, len(src.Proofs))
	var assumed []string
	next := 0
	for i := range src.Proofs {
		proof := &src.Proofs[i]
		for ; next < len(items) && items[next].Start < proof.Start; next++ {
			sentence, v := &items[next].Head.Sentence, verdicts[next]
			if opener := items[next].Opener; opener != nil && v != nil && !v.Complete {
				assumed = append(assumed, opener.Obligations())
			} else if sentence.ProvesObligations() && (v == nil && doubted || v != nil && !v.isGap() && (!v.Complete || v.blocked)) {
				assumed = append(assumed, sentence.Obligations())
			}
		}
		var v *verdict
		if next < len(items) && items[next].Proof == proof {
			v = verdicts[next]
		}
		all[i] = Lemma{proof, status(proof, v), slices.Clip(assumed), v != nil && v.blocked}
		stated := v == nil || v.Refused == "" && (v.Failure == nil || v.Failure.Step > 0)
		if stated && all[i].Status != Aborted && all[i].Status != Proved && (v != nil || doubted || all[i].Status != Unchecked) {
			assumed = append(assumed, proof.Name)
		}
	}
	return all
}

func status(proof *source.Proof, v *verdict) Status {
	switch {
	case proof.Ending == source.Aborted:
		return Aborted
	case v != nil && v.blocked:
		return Unchecked
	case v != nil && (v.Failure != nil || v.Refused != ""), proof.Ending == source.Unfinished:
		return Failed
	case proof.Admits():
		return Admitted
	case v != nil && v.Complete:
		return Proved
	}
	return Unchecked
}
