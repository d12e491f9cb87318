package compiler

import (
	"context"
	"slices"

	"ecls/compiler/internal/surface"
)

// What an editor shows inside a proof.
type (
	// ProofNote is what there is to say about a span of a proof, in Markdown.
	ProofNote = surface.Note
	// Hint is a short label to be shown at an offset.
	Hint = surface.Hint
	// HintKinds chooses among the hints that need the checker.
	HintKinds = surface.HintKinds
)

// HintParameter is the kind of a [Hint] that names an argument.
const HintParameter = surface.ParameterHint

// ProofHover gives the goals before and after the tactic at offset, or the status and bindings of the lemma there.
func ProofHover(ctx context.Context, file *File, offset int, stateAt StateAt) (ProofNote, bool) {
	return surface.Hover(ctx, file.place(offset), stateAt)
}

// ProofHints labels the sentences that end in a span with the goals left, changes of layer, and resources lost.
// When ctx ends, it returns those that it has.
func ProofHints(ctx context.Context, file *File, span Span, stateAt StateAt, kinds HintKinds) []Hint {
	var hints []Hint
	for _, proof := range file.proofsIn(span) {
		if ctx.Err() == nil && (kinds.Goals || kinds.Lost) {
			hints = append(hints, surface.Hints(ctx, file.place(proof.Statement.End), proof, span, stateAt, kinds)...)
		}
	}
	return hints
}

// ParameterHints names the arguments of the lemmas that proofs apply in a span. It needs no checker.
func (f *File) ParameterHints(span Span) []Hint {
	var hints []Hint
	for _, proof := range f.proofsIn(span) {
		hints = append(hints, surface.ParameterHints(f.place(proof.Statement.End), proof, span)...)
	}
	return hints
}

func (f *File) proofsIn(span Span) []*Proof {
	var proofs []*Proof
	for i := range f.Source.Proofs {
		if proof := &f.Source.Proofs[i]; proof.Start <= span.End && span.Start <= proof.End {
			proofs = append(proofs, proof)
		}
	}
	return proofs
}

// ProofActions returns the checked edits that insert a live resource at offset, or a bullet for each new subgoal.
func ProofActions(ctx context.Context, file *File, offset int, stateAt StateAt) []Fix {
	if file.Source.ProofAt(offset) == nil {
		return nil
	}
	at, err := stateAt(ctx, offset)
	if err != nil {
		return nil
	}
	fixes, _ := surface.Actions(ctx, file.place(offset), at)
	return fixes
}

// LiveResources lists the resources that apply at offset, for completion to put first.
func LiveResources(ctx context.Context, file *File, offset int, stateAt StateAt) []Resource {
	state, err := CompileAt(ctx, file, offset, stateAt, CompileOptions{Resources: true})
	if err != nil || state.Failure != nil {
		return nil
	}
	return slices.DeleteFunc(state.Resources, func(r Resource) bool { return r.Status != ResourceLive })
}

// InsertStep returns the edit that puts a tactic where the state at offset holds:
// on a blank line, after a sentence, or inside a chain. It fails outside a proof.
func (f *File) InsertStep(offset int, tactic string) (Edit, bool) {
	return surface.Insertion(f.Source, offset, tactic)
}
