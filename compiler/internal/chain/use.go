package chain

import (
	"slices"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Use is a lemma or a hypothesis that a step names.
type Use struct {
	Step Step
	// Name is a LemmaName node, or a Name if the use is Nested.
	Name *syntax.Node
	// Term is the proof term that it heads, or nil in a list of hints.
	Term *syntax.Node
	// Nested marks a name inside a proof term, or after "move:". It was parsed as a formula, and may be one.
	Nested bool
}

// Uses returns the lemmas and hypotheses that the sentence's steps name, in order.
func (s Sentence) Uses() []Use {
	var uses []Use
	for _, step := range s.Steps() {
		uses = append(uses, step.Uses()...)
	}
	return uses
}

// Uses returns the lemmas and hypotheses that the step names outside its own inner proof.
func (s Step) Uses() []Use {
	var uses []Use
	syntax.Walk(s.Tree, func(n *syntax.Node) bool {
		switch {
		case n.Is(syntax.Term) && n.Head().Is(syntax.LemmaName):
			uses = append(append(uses, Use{Step: s, Name: n.Head(), Term: n}), s.nested(n.Arguments())...)
		case n.Is(syntax.LemmaName) && !slices.ContainsFunc(uses, func(u Use) bool { return u.Name == n }):
			uses = append(uses, Use{Step: s, Name: n})
		case n.Is(syntax.Tactic) && slices.Contains([]string{"move", "case", "elim"}, n.Text):
			uses = append(uses, s.nested(n.Kids)...)
		}
		return !n.Is(syntax.Tactical)
	})
	return uses
}

func (s Step) nested(arguments []*syntax.Node) []Use {
	var uses []Use
	for _, argument := range arguments {
		if argument.Is(syntax.Name) {
			uses = append(uses, Use{s, argument, argument, true})
		} else if argument.Is(syntax.Apply) && argument.Head().Is(syntax.Name) {
			uses = append(append(uses, Use{s, argument.Head(), argument, true}), s.nested(argument.Arguments())...)
		}
	}
	return uses
}

// Names reports whether the sentence mentions a name anywhere, under any qualification.
func (s Sentence) Names(name string) bool {
	_, base := syntax.SplitName(name)
	return slices.ContainsFunc(source.Lex(s.text), func(token source.Token) bool { return token.Text == base })
}

// Arguments returns the arguments of the use's proof term.
func (u Use) Arguments() []*syntax.Node {
	if u.Term == nil || u.Term == u.Name {
		return nil
	}
	return u.Term.Arguments()
}

// ArgumentSpan returns the span of an argument with the parentheses around it, which its node lacks.
// The tokens are those of the proof term.
func (u Use) ArgumentSpan(tokens []source.Token, i int) source.Span {
	after := u.Term.Kids[i].End
	span, depth := u.Term.Kids[i+1].Span, 0
	opened := false
	for _, token := range tokens {
		switch {
		case token.Start < after:
		case token.Start < span.Start && token.Text == "(" && !opened:
			span.Start, opened, depth = token.Start, true, 1
		case opened && depth > 0:
			depth += source.Nesting(token.Text)
			span.End = max(span.End, token.End)
		}
	}
	return span
}

// Replace returns the edit that puts another proof term, given without parentheses, in the use's place.
func (u Use) Replace(term string) source.Edit {
	if u.Term == nil {
		return source.Edit{Span: u.Name.Span, Text: term}
	}
	if u.Term.Text != "(" && len(u.Arguments()) > 0 { // have := f a b, and the like
		return source.Edit{Span: u.Term.Span, Text: term}
	}
	return source.Edit{Span: u.Term.Span, Text: Parenthesize(term)}
}

// Parenthesize puts a proof term in parentheses, unless it is one name.
func Parenthesize(term string) string {
	if tree, err := syntax.ParseFormula(term); err == nil && tree.Is(syntax.Name) {
		return term
	}
	return "(" + term + ")"
}

// Keyword is the span of the word that names the step's tactic.
func (s Step) Keyword() source.Span {
	return source.Span{Start: s.Tactic.Start, End: s.Tactic.Start + len(s.Tactic.Text)}
}

// Side returns 1 or 2 for a tactic that works on one program of two, as in call{1}, and else 0.
func (s Step) Side() int {
	for _, kid := range s.Tactic.Items() {
		if side := slices.IndexFunc([]string{"{1}", "{2}"}, func(mark string) bool { return kid.Label() == mark }); kid.Is(syntax.Word) && side >= 0 {
			return side + 1
		}
	}
	return 0
}
