package reply

import (
	"sort"

	"ecls/internal/ec/source"
)

// Blamed returns the place in the file of an error about some bytes of a sentence.
// An error with no place is about the whole sentence.
func Blamed(src *source.Source, sentence source.Sentence, start, end int) source.Span {
	span := source.Span{Start: start, End: end}.Shift(sentence.Start)
	tokens := src.Tokens(sentence.Span)
	if end == 0 || start > end || len(tokens) == 0 {
		return sentence.Span
	}
	// EasyCrypt leaves out the first character of an operator, and so all of a short one.
	// Its range for what is missing is empty too, and lies behind the token before.
	i := sort.Search(len(tokens), func(i int) bool { return tokens[i].Start >= span.Start })
	if before := tokens[max(i-1, 0)]; span.Start < before.End || start == end || span.Start >= sentence.End {
		span.Start, span.End = before.Start, max(span.End, before.End)
	}
	span.End = min(span.End, sentence.End)
	return span
}
