package plan

import (
	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

// Step is a sentence of an item, and the place after it.
type Step struct {
	Sentence source.Sentence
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
		case item.until > 0 && sentence.End > item.until, withheld && sentence.Kind != source.Setting:
			return steps, false
		case !withheld:
			place = place.Then(pool.Step{Source: src, Sentence: sentence})
			steps = append(steps, Step{sentence, place})
		}
	}
	if item.until > 0 {
		return steps, false
	}
	switch proof := item.Proof; {
	case proof.Inline:
		closing := source.Sentence{Span: proof.Steps[0].Span, Kind: source.ProofEnd}
		steps = append(steps, Step{closing, place.Then(ending(qed, false))})
	case proof.Ending != source.Unfinished:
		closing := src.Sentences[proof.Last]
		steps = append(steps, Step{closing, place.Then(pool.Step{Source: src, Sentence: closing})})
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
func (s Step) Blame(start, end int) source.Span {
	if s.Place.Sentence.Digest != s.Sentence.Digest { // The checker was given another text.
		return s.Sentence.Span
	}
	return reply.Blamed(s.Place.Source, s.Sentence, start, end)
}
