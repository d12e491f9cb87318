package plan

import (
	"slices"

	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/source"
)

// watchObligations is called after each item, with the indexes of its first and last sentence. Once the last
// `realize` of a clone has passed, it adds an item that fails if obligations are still pending. EasyCrypt
// would refuse each declaration after them, and say nothing at the end of a file.
func (b *builder) watchObligations(first, last int) {
	sentences := b.plan.Source.Sentences
	if b.opener == nil && sentences[first].OpensObligations() {
		b.opener, b.lastRealize = &sentences[first], lastRealize(sentences, first)
	}
	if b.opener == nil || last < b.lastRealize {
		return
	}
	end := sentences[last].End
	b.extend(pool.Settle)
	b.add(Item{Span: source.Span{Start: end, End: end}, Opener: b.opener, Head: b.spine, Key: b.key})
	b.opener = nil
}

// What is of these kinds at the top level may be a misspelt `realize`.
var strayKinds = []source.SentenceKind{source.Unknown, source.ProofStart, source.Tactic, source.ProofEnd}

// lastRealize returns the index of the last sentence that may realize an obligation of opener.
func lastRealize(sentences []source.Sentence, opener int) int {
	last := opener
	for i := opener + 1; i < len(sentences); i++ {
		switch sentence := &sentences[i]; {
		case sentence.Head == "realize", i == last+1 && slices.Contains(strayKinds, sentence.Kind):
			last = i
		case sentence.OpensObligations() && (sentence.Kind == source.Declaration || sentences[opener].Kind == source.Unknown):
			return last
		}
	}
	return last
}
