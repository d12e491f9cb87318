package engine

import (
	"context"
	"encoding/json"
	"path/filepath"
	"slices"

	"ecls/compiler"
	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/project"
	"ecls/internal/ec/source"
)

// Every batch costs its machine the way to its first proof, so batches are not made too small.
const (
	minBatchProofs = 8
	maxFileBatches = 32
)

// Verdicts is what the checker made of some items of a file, by the offset of each, in a form that can travel.
type Verdicts map[int]json.RawMessage

// Batches splits what is not yet known of src into spans that can be checked apart.
func (e *Engine) Batches(ctx context.Context, path string, src *source.Source) ([]source.Span, error) {
	file := e.hold(path)
	defer e.drop(file)
	w, err := file.plan(ctx, src)
	if err != nil {
		return nil, err
	}
	s := newSnapshot(w, wish{limit: NoLimit})
	size := max(minBatchProofs, (len(src.Proofs)+maxFileBatches-1)/maxFileBatches)
	var batches []source.Span
	room := 0
	for i, item := range s.items {
		if !s.open[i] {
			if !item.IsDeclaration() {
				room = 0
			}
			continue
		}
		if room == 0 {
			batches, room = append(batches, item.Span), size
		}
		batches[len(batches)-1].End = item.End
		if !item.IsDeclaration() {
			room--
		}
	}
	return batches, nil
}

// OpenSpan starts checking only the items in span.
func (e *Engine) OpenSpan(path string, src *source.Source, span source.Span) *Document {
	return e.open(path, wish{src: src, from: span.Start, limit: span.End}, nil)
}

// Verdicts returns those of the report's items that start in span.
func (r *Report) Verdicts(span source.Span) (Verdicts, error) {
	all := Verdicts{}
	for i, v := range r.verdicts {
		if start := r.items[i].Start; v != nil && span.Start <= start && start < span.End {
			data, err := json.Marshal(v)
			if err != nil {
				return nil, err
			}
			all[start] = data
		}
	}
	return all, nil
}

// Assemble checks src, but takes the given verdicts on trust. They are never stored, so no later check trusts them.
func (e *Engine) Assemble(ctx context.Context, path string, src *source.Source, verdicts Verdicts) (*Report, error) {
	file := e.hold(path)
	defer e.drop(file)
	w, err := file.plan(ctx, src)
	if err != nil {
		return nil, err
	}
	return w.assemble(ctx, verdicts)
}

// assemble keeps the verdicts under the keys of w, and checks its text against the disk as it is now.
func (w *work) assemble(ctx context.Context, verdicts Verdicts) (*Report, error) {
	e := w.file.engine
	file := e.hold(w.file.path)
	defer e.drop(file)
	s := newSnapshot(w, wish{limit: NoLimit})
	for i := range s.items {
		var v verdict
		if item := &s.items[i]; s.open[i] && json.Unmarshal(verdicts[item.Start], &v) == nil && v.adopt(w, item) {
			file.book.Put(item.Key, v, false)
		}
	}
	document := e.Open(file.path, w.Source, 0, NoLimit, nil)
	defer document.Close()
	return document.Wait(ctx)
}

// adopt points a verdict from another machine at the files of this one, and reports whether it has the shape of one on item.
func (v *verdict) adopt(w *work, item *plan.Item) bool {
	steps, complete := item.Steps()
	misplaced := func(r remark) bool { return r.Step < 0 || r.Step >= len(v.Micros) || r.Start < 0 }
	outside := func(part source.Span) bool {
		return v.Failure == nil || len(v.Micros) <= v.Failure.Step || v.Failure.Step < 0 || part.Start < 0 || part.End < part.Start ||
			part.Shift(steps[v.Failure.Step].Sentence.Start).End > steps[v.Failure.Step].Sentence.End
	}
	switch {
	case len(v.Micros) == 0 || len(v.Micros) > len(steps) || slices.ContainsFunc(v.Warnings, misplaced):
		return false
	case slices.ContainsFunc(v.LeftOut, outside), v.Refused != "" && item.Proof == nil:
		return false
	case v.Failure == nil && (len(v.Micros) != len(steps) || v.Complete != complete):
		return false
	case v.Failure != nil && (v.Complete || misplaced(*v.Failure) || v.Diagnosis == nil):
		return false
	case v.Diagnosis == nil:
		return true
	}
	inside := len(v.Diagnosis.Findings) > 0 && v.Diagnosis.Start == item.Start
	for i := range v.Diagnosis.Findings {
		finding := &v.Diagnosis.Findings[i]
		finding.Related = relatedHere(w, finding.Related)
		mapSpans(*finding, func(span source.Span) source.Span {
			inside = inside && 0 <= span.Start && span.Start <= span.End && span.End <= len(w.Source.Text)
			return span
		})
	}
	return inside
}

// relatedHere keeps the places that are in the file itself or in one that it requires.
func relatedHere(w *work, all []compiler.Related) (kept []compiler.Related) {
	for _, related := range all {
		// The other machine keeps its files in another folder, so a namesake has to do.
		at := slices.IndexFunc(w.required, func(file project.Theory) bool { return file.Path == related.Path })
		if at < 0 {
			at = slices.IndexFunc(w.required, func(file project.Theory) bool { return filepath.Base(file.Path) == filepath.Base(related.Path) })
		}
		if at >= 0 {
			related.Path = w.required[at].Path
		}
		if at >= 0 || related.Path == "" {
			kept = append(kept, related)
		}
	}
	return kept
}
