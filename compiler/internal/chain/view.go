package chain

import (
	"slices"
	"strings"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Views returns the views of a step in the order in which they act: in "move/v: h", in "have /v h := t", and among intro patterns.
func (s Sentence) Views(step Step) []Part {
	var views []Part
	tokens := s.TokensIn(step.Span)
	terms := step.Tree.Kids
	if step.Tree != step.Tactic && slices.Contains([]string{"move", "case", "have", "suff"}, step.Tactic.Text) {
		terms = slices.Concat(step.Tactic.Kids, terms)
	}
	for _, term := range terms {
		i := slices.IndexFunc(tokens, func(t source.Token) bool { return term != nil && t.Start == term.Start })
		if term.Is(syntax.Term) && i > 1 && tokens[i-1].Text == "/" {
			span := source.Span{Start: tokens[i-1].Start, End: term.End}
			views = append(views, Part{Span: span, Kind: View, Previous: span.Start, Earlier: s.without(step, tokens, i-1), Alone: "move=> " + s.Text(span)})
		}
	}
	return views
}

// without drops the patterns of a step from the token at i on. It keeps the bars and ends of the brackets that are open there.
func (s Sentence) without(step Step, tokens []source.Token, i int) string {
	text, end := s.Text(source.Span{Start: step.Start, End: tokens[i].Start}), step.End
	if tokens[i].Start < step.Tactic.End {
		end = step.Tactic.End
		if rest, isCase := strings.CutPrefix(text, "case"); isCase { // it takes the assumption apart after the views
			text = "move" + rest
		}
	} else if tokens[i-1].Text == "=>" {
		return s.Text(source.Span{Start: step.Start, End: tokens[i-1].Start})
	}
	depth := 0
	for _, token := range tokens[i:] {
		switch {
		case token.End > end:
		case depth > 0 || source.Nesting(token.Text) > 0:
			depth += source.Nesting(token.Text)
		case slices.Contains([]string{"|", "||", "]"}, token.Text):
			text += " " + token.Text
		case token.Text == ":" || token.Text == ":=":
			return text + " " + s.Text(source.Span{Start: token.Start, End: end})
		}
	}
	return text
}
