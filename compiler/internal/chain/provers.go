package chain

import (
	"slices"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// IsProverMark reports whether a token is an intro pattern or an argument that calls the provers.
func IsProverMark(token source.Token) bool { return token.Text == "/#" || token.Text == "//#" }

// CallsProvers reports whether a span of the sentence does.
func (s Sentence) CallsProvers(span source.Span) bool {
	return slices.ContainsFunc(source.Lex(s.Text(span)), func(t source.Token) bool { return t.Text == "smt" || IsProverMark(t) })
}

// WithoutProvers returns the sentence with an admit in place of each call to the provers, so that EasyCrypt's
// answer to it does not depend on how fast they are. It fails if a call stands where no tactic can.
func (s Sentence) WithoutProvers() (string, bool) {
	var edits []source.Edit
	tokens := s.Tokens()
	for i, token := range tokens {
		if token.Text != "smt" && !IsProverMark(token) {
			continue
		}
		switch step, ok := s.StepAt(token.Start); {
		case !ok || step.Tactic.Text == "smt" && step.Tactic.Start != token.Start:
			return "", false
		case step.Tactic.Text == "smt":
			edits = append(edits, source.Edit{Span: step.Tactic.Span, Text: "admit"})
		case token.End != step.End || !step.Tree.Is(syntax.Intro) && step.Tactic.Text != "rewrite":
			return "", false
		case tokens[i-1].Text == "rewrite":
			edits = append(edits, source.Edit{Span: step.Span, Text: "admit"})
		default:
			mark := source.Span{Start: tokens[i-1].End, End: token.End}
			if tokens[i-1].Text == "=>" {
				mark.Start = tokens[i-1].Start
			}
			edits = append(edits, source.Insertion(step.Start, "("), source.Edit{Span: mark, Text: "; admit)"})
		}
	}
	slices.SortStableFunc(edits, func(a, b source.Edit) int { return a.Span.Start - b.Span.Start })
	return s.With(edits...), true
}
