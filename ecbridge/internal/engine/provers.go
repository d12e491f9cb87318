package engine

import (
	"cmp"
	"maps"
	"slices"

	"ecls/ecbridge/internal/pool"
	"ecls/ecbridge/internal/provers"
	"ecls/internal/ec/source"
)

// replaceProvers returns the edits to the sentences of src that name other provers than are to run.
// It notes them, with those of the project file and of the required files.
func (w *work) replaceProvers(src *source.Source, required []provers.Replacement) map[pool.Key]pool.Rewrite {
	edits, all := map[pool.Key]pool.Rewrite{}, required
	if w.setup.Replaced != nil {
		all = append(all, *w.setup.Replaced)
	}
	first := map[pool.Key]int{}
	for _, rewrite := range w.setup.Policy.ForFile(w.file.path, src, w.setup.Provers) {
		all = append(all, rewrite.Replacement)
		sentence := rewrite.Sentence
		if start, seen := first[sentence.Digest]; seen && start != sentence.Start {
			continue
		}
		first[sentence.Digest] = sentence.Start
		for _, edit := range rewrite.Edits {
			edits[sentence.Digest] = append(edits[sentence.Digest], source.Edit{Span: edit.Span.Shift(-sentence.Start), Text: edit.Text})
		}
	}
	w.file.engine.noteReplacements(w.file.path, all)
	return edits
}

func (e *Engine) noteReplacements(path string, all []provers.Replacement) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.replaced[path] = all; len(all) == 0 {
		delete(e.replaced, path)
	}
}

// Replacements lists where other provers run than are named, in all that has been planned so far.
func (e *Engine) Replacements() []provers.Replacement {
	e.mu.Lock()
	all := slices.Concat(slices.Collect(maps.Values(e.replaced))...)
	e.mu.Unlock()
	byPlace := func(a, b provers.Replacement) int {
		return cmp.Or(cmp.Compare(min(a.Line, 1), min(b.Line, 1)), cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	}
	slices.SortStableFunc(all, byPlace)
	return slices.CompactFunc(all, func(a, b provers.Replacement) bool { return byPlace(a, b) == 0 })
}
