package chain

import (
	"slices"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// PartKind says what a Part is.
type PartKind int

// The kinds of part.
const (
	Tactic   PartKind = iota // a step, or its tactic without the intro patterns
	Argument                 // of a rewrite
	Pattern                  // an intro pattern that is in no bracket
	View                     // a proof term behind a slash, which transforms the assumption on top of the goal
)

// Part is a piece of a step that acts on the goals which the pieces before it leave.
type Part struct {
	source.Span
	Kind PartKind
	// Previous is where the piece before it ends.
	Previous int
	// Earlier is a tactic that does what the step does before the part, or "". Alone is one that does what the part does.
	Earlier, Alone string
	// Rest is what must go for the step to end with the part.
	Rest []source.Span
}

// StartsStep reports whether nothing in the step acts before the part.
func (p Part) StartsStep() bool { return p.Earlier == "" || p.Earlier == "move" }

// Whole returns a step as one part.
func (s Sentence) Whole(step Step) Part {
	return Part{Span: step.Span, Previous: step.Start, Alone: s.Text(step.Span)}
}

// Parts returns the pieces of a step in the order in which they act.
func (s Sentence) Parts(step Step) []Part {
	patterns := source.Span{Start: step.Tactic.End, End: step.End}
	parts := []Part{{Span: step.Tactic.Span, Previous: step.Start, Alone: s.Text(step.Tactic.Span), Rest: []source.Span{patterns}}}
	if step.Tactic.Label() == "rewrite" && len(step.Tactic.Kids) > 0 {
		parts = s.arguments(step)
	}
	for _, span := range s.pieces(patterns, func(previous, next source.Token) bool { return previous.End < next.Start }) {
		parts = append(parts, Part{
			Span: span, Kind: Pattern, Previous: patterns.Start, Alone: "move=> " + s.Text(span),
			Earlier: s.Text(source.Span{Start: step.Start, End: patterns.Start}), Rest: []source.Span{{Start: span.End, End: step.End}},
		})
		patterns.Start = span.End
	}
	return parts
}

// arguments returns those of a rewrite, each with its direction and its other marks.
func (s Sentence) arguments(step Step) []Part {
	kids, all := step.Tactic.Kids, source.Span{Start: step.Keyword().End, End: step.Tactic.End}
	if last := step.Tactic.Last(); last.Is(syntax.LemmaName) && len(kids) > 1 { // rewrite … in h
		tokens := slices.DeleteFunc(s.Tokens(), func(t source.Token) bool { return t.Start >= last.Start })
		all.End = tokens[max(len(tokens)-2, 0)].End
	}
	target := s.Text(source.Span{Start: all.End, End: step.Tactic.End})
	ends := func(previous, _ source.Token) bool {
		return previous.Text == ")" || slices.ContainsFunc(kids, func(kid *syntax.Node) bool { return kid != nil && kid.End == previous.End })
	}
	var parts []Part
	previous := all.Start
	for _, span := range s.pieces(all, ends) {
		part := Part{Span: span, Kind: Argument, Previous: previous, Alone: "rewrite " + s.Text(span) + target}
		part.Rest = []source.Span{{Start: span.End, End: all.End}, {Start: step.Tactic.End, End: step.End}}
		if len(parts) > 0 {
			part.Earlier = s.Text(source.Span{Start: step.Start, End: previous}) + target
		}
		parts, previous = append(parts, part), span.End
	}
	return parts
}

// pieces splits a span outside its brackets, wherever breaks says so. The arrows before intro patterns are in no piece.
func (s Sentence) pieces(span source.Span, breaks func(previous, next source.Token) bool) []source.Span {
	var pieces []source.Span
	var previous source.Token
	depth := 0
	for _, token := range s.TokensIn(span) {
		switch {
		case token.Text == "=>" && depth == 0:
		case len(pieces) == 0 || depth == 0 && (previous.Text == "=>" || breaks(previous, token)):
			pieces = append(pieces, token.Span)
		default:
			pieces[len(pieces)-1].End = token.End
		}
		previous, depth = token, depth+source.Nesting(token.Text)
	}
	return pieces
}
