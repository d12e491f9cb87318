package source

import (
	"cmp"
	"slices"
	"strings"

	"ecls/internal/prose"
)

// A gap is the text between two tokens or sentences: blanks, comments, and sentences that stay.

const blanks = " \t\r\n"

func hasBreak(text string) bool { return strings.ContainsAny(text, "\r\n") }

func withLineEnds(text, newline string) string {
	return strings.NewReplacer("\r\n", newline, "\r", newline, "\n", newline).Replace(text)
}

// edges cuts a text into its leading blanks, its core and its trailing blanks. Blanks alone are trailing.
func edges(text string) (head, core, tail string) {
	end := len(strings.TrimRight(text, blanks))
	core = strings.TrimLeft(text[:end], blanks)
	return text[:end-len(core)], core, text[end:]
}

// indentOf returns the blanks that end a gap.
func indentOf(gap string) string { return gap[len(strings.TrimRight(gap, " \t")):] }

// join closes the hole between two texts. Of the blanks on its two sides, those with more lines remain.
func join(a, b string) string {
	left, right := strings.TrimRight(a, blanks), strings.TrimLeft(b, blanks)
	before, after := a[len(left):], b[:len(b)-len(right)]
	between := cmp.Or(before, after)
	if hasBreak(after) && NewLines(after).Count() >= NewLines(before).Count() {
		between = after
	}
	if between == "" && left != "" && right != "" && !strings.HasSuffix(left, ".") {
		between = " "
	}
	return left + between + right
}

// fit returns the gap that stands for an old one where the new text has a fresh one. It has the comments of both.
func fit(old, fresh string, asItWas bool) string {
	head, comments, tail := edges(old)
	lead, added, blank := edges(fresh)
	switch {
	case added != "" && comments == "":
		return fresh
	case added != "" && hasBreak(lead):
		return join(old, fresh)
	case added != "":
		return fit(join(lead+added, old), blank, false)
	case asItWas:
		return old
	case comments == "":
		return fresh
	case hasBreak(tail) && hasBreak(fresh):
		tail = strings.TrimRight(tail, " \t") + indentOf(fresh)
	case hasBreak(head) && hasBreak(fresh) && tail != "": // The comment begins the line of what follows.
	case !hasBreak(tail):
		tail = fresh
	}
	if head == "" && fresh != "" {
		head = " "
	}
	return head + comments + tail
}

func onOneLine(gaps []string) []string {
	gaps = slices.Clone(gaps)
	for i, gap := range gaps {
		if _, core, _ := edges(gap); core == "" && hasBreak(gap) {
			gaps[i] = " "
		}
	}
	return gaps
}

// kept returns, in order, the comments of a text and its sentences that stay.
func (r reviser) kept(text string) (spans []Span) {
	src, end := New(text), 0
	commentsTo := func(offset int) {
		for _, comment := range src.Comments(Span{end, offset}) {
			spans = append(spans, comment.Span)
		}
	}
	for _, sentence := range src.Sentences {
		if r.stays != nil && r.stays(sentence) {
			commentsTo(sentence.Start)
			spans, end = append(spans, sentence.Span), sentence.End
		}
	}
	commentsTo(len(text))
	return spans
}

// onlyKept is what remains of a text when its tokens go.
func (r reviser) onlyKept(text string) (rest string) {
	for _, span := range r.kept(text) {
		rest += " " + text[span.Start:span.End]
	}
	return rest
}

// without takes from a text its copies of what old has to keep.
func (r reviser) without(text, old string) string {
	owned := map[string]bool{}
	for _, span := range r.kept(old) {
		owned[prose.OneLine(old[span.Start:span.End])] = true
	}
	for _, span := range slices.Backward(r.kept(text)) {
		if owned[prose.OneLine(text[span.Start:span.End])] {
			text = join(text[:span.Start], text[span.End:])
		}
	}
	return text
}

// cutTrailing cuts a gap at its first line end. What stands before that belongs to the text before the gap.
func (r reviser) cutTrailing(gap string) (trailing, rest string) {
	end := 0
	for _, span := range append(r.kept(gap), Span{len(gap), len(gap)}) {
		if hasBreak(gap[end:span.Start]) {
			return gap[:end], gap[end:]
		}
		end = span.End
	}
	return gap, ""
}

// PastComments returns the end of the comments that follow offset and end its line, or else offset.
func (s *Source) PastComments(offset int) int {
	lexer, end := NewLexer(s.Text, offset), offset
	for {
		switch token := lexer.Next(); {
		case token.Kind == EOF || hasBreak(s.Text[end:token.Start]):
			return end
		case token.Kind != Comment:
			return offset
		default:
			end = token.End
		}
	}
}
