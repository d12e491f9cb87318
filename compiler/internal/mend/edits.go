package mend

import (
	"slices"

	"ecls/internal/ec/source"
)

func replace(span source.Span, text string) source.Edit { return source.Edit{Span: span, Text: text} }

func edits(all ...source.Edit) []source.Edit { return all }

func growth(e source.Edit) int { return len(e.Text) - (e.Span.End - e.Span.Start) }

// compose returns the edits of a text that have the effect of first, followed by second on the result.
// Both are in order. It fails if an edit of second cuts across the border of an earlier one.
func compose(first, second []source.Edit) ([]source.Edit, bool) {
	all := slices.Clone(first)
	for _, e := range slices.Backward(second) {
		i := 0
		for ; i < len(all) && e.Span.Start > all[i].Span.Start+len(all[i].Text); i++ {
			e.Span = e.Span.Shift(-growth(all[i]))
		}
		if i == len(all) || e.Span.End < all[i].Span.Start {
			all = slices.Insert(all, i, e)
			continue
		}
		// The two touch, and become one.
		old, within := all[i], e.Span.Shift(-all[i].Span.Start)
		all[i].Text = old.Text[:max(within.Start, 0)] + e.Text + old.Text[min(within.End, len(old.Text)):]
		all[i].Span = source.Span{Start: min(old.Span.Start, e.Span.Start), End: old.Span.End + max(within.End-len(old.Text), 0)}
		if i+1 < len(all) && all[i].Span.End > all[i+1].Span.Start {
			return nil, false
		}
	}
	return all, true
}

// moved returns where a span is after some edits. It takes in what is inserted at its ends.
func moved(span source.Span, all []source.Edit) source.Span {
	after := span
	for _, e := range all {
		if e.Span.Start < span.Start && e.Span.End <= span.Start {
			after.Start += growth(e)
		}
		if e.Span.Start <= span.End {
			after.End += growth(e)
		}
	}
	return after
}

// stretched is moved, but reaches to the token after an edit that lies behind the span.
func stretched(span source.Span, all []source.Edit) source.Span {
	if last := all[len(all)-1].Span; last.Start > span.End {
		span.End = last.End
	}
	return moved(span, all)
}
