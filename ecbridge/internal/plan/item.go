package plan

import (
	"ecls/compiler"
	"ecls/ecbridge/internal/pool"
)

// Step is a sentence of an item, and the place after it.
type Step struct {
	Sentence compiler.Sentence
	Place    *pool.Place
}

// Steps returns what checks the item, in order. It is complete unless the item is cut, or a
// sentence in it is one that ecls does not run.
func (item *Item) Steps() (steps []Step, complete bool) {
	src := item.Head.Source
	if item.Opener != nil {
		return []Step{{*item.Opener, item.Head}}, true
	}
	if item.Proof == nil {
		steps = []Step{{item.Head.Sentence, item.Head}}
		if sentence := item.Head.Sentence; sentence.ProvesObligations() {
			// The spine admits these obligations, so the sentence is also checked as it stands.
			steps = []Step{{sentence, item.Head.Parent.Then(pool.Step{Source: src, Sentence: sentence})}}
		}
		return steps, true
	}
	place := item.Head
	steps = append(make([]Step, 0, len(item.Proof.Steps)+2), Step{item.Proof.Statement, place})
	for _, sentence := range item.Proof.Steps {
		withheld, _ := screen(src, sentence)
		switch {
		case item.until > 0 && sentence.End > item.until, withheld && sentence.Kind != compiler.SentenceSetting:
			return steps, false
		case !withheld:
			place = place.Then(pool.Step{Source: src, Sentence: sentence})
			steps = append(steps, Step{sentence, place})
		}
	}
	if item.until > 0 {
		return steps, false
	}
	if item.Proof.Ending == compiler.EndQed {
		closing := compiler.Sentence{Span: item.Proof.EndSpan, Kind: compiler.SentenceProofEnd}
		if item.Proof.Inline {
			closing.Span = item.Proof.Steps[0].Span
		}
		steps = append(steps, Step{closing, place.Then(ending(qed, false))})
	}
	return steps, true
}

// Settings returns the place after a lemma's statement and the settings in its proof, which a new proof keeps.
func (item *Item) Settings() *pool.Place { return item.After.Parent }

// IsDeclaration reports whether checking the item costs no more than passing it does.
func (item *Item) IsDeclaration() bool {
	return item.Proof == nil && item.Head.Spine && !item.Head.Sentence.ProvesObligations()
}

// Blame returns the place in the file that a failure of the step points to.
func (s Step) Blame(start, end int) compiler.Span {
	span := compiler.Span{Start: start, End: end}.Shift(s.Sentence.Start)
	span.End = min(span.End, s.Sentence.End)
	if span.Start >= span.End || s.Place.Source == endings {
		return s.Sentence.Span
	}
	return span
}
