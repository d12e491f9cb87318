package blame

import (
	"slices"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

// unended is a block that lacks its end, where an outer one ends.
type unended struct {
	index.Block
	cause int
}

// noteUnended judges a static finding on the opening of a block. A garbled sentence in the block may be its end.
func (p *trace) noteUnended(i int) {
	for _, block := range p.file.Blocks {
		if block.Opening != p.failures[i].Finding.Span {
			continue
		}
		cause, inside := i, source.Span{Start: block.Opening.End, End: block.Closing.Start}
		if garbled := p.garbledIn(inside, "end", block.Keyword, block.Name); garbled >= 0 {
			cause, p.follows[i] = garbled, true
		}
		p.unended = append(p.unended, unended{block, cause})
	}
}

// trappedIn returns the unended block that keeps an outer one from ending, or a file from being required.
func (p *trace) trappedIn(u *unit, f *Failure) *link {
	for _, block := range p.unended {
		if u.Start >= block.Closing.Start && (u.first.Head == "end" || source.IsRequire(u.first) && block.Keyword == "section") {
			return &link{block.cause, f.Finding.Span}
		}
	}
	return nil
}

// garbledIn returns the first failure that starts in a span, cannot be read, and has one of the words. It is -1 without one.
func (p *trace) garbledIn(span source.Span, words ...string) int {
	return slices.IndexFunc(p.failures, func(f Failure) bool {
		return span.Contains(f.Sentence.Start) && reply.IsUnreadable(f.Message) &&
			slices.ContainsFunc(p.file.Source.Tokens(f.Sentence), func(t source.Token) bool { return slices.Contains(words, t.Text) })
	})
}
