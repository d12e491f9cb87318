package relevance

import (
	"cmp"
	"slices"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
	"ecls/internal/logic/term"
)

// Fact is a lemma, an axiom or a hypothesis, in normal form and ready to be matched literally.
type Fact struct {
	*lemma.Signature
	// Own marks a hypothesis, or a lemma of the project.
	Own bool
	// Nearness is 1 for the last lemma before the proof, and falls towards 0.
	Nearness float64
	// AboutPrograms says that the fact mentions a judgement or a probability.
	AboutPrograms bool

	// unfolded is the fact with the predicate of its conclusion opened, where that shows a rule.
	unfolded       *Fact
	key            string
	symbols, types []string
	size           int
}

// NewFact takes a printed statement apart.
func NewFact(name string, statement *syntax.Node) *Fact {
	statement = term.Normal(statement)
	f := &Fact{Signature: lemma.Printed(name, statement), AboutPrograms: term.AboutPrograms(statement)}
	f.symbols, f.types, f.size = term.Symbols(statement), typeNames(f.Binders()...), term.Size(statement)
	return f
}

// Rule returns the equation that a fact such as `cancel f g` stands for, or else the fact.
func (f *Fact) Rule() *Fact { return cmp.Or(f.unfolded, f) }

// Sides reads the conclusion as an equation. Any other fact rewrites to true or false.
func (f *Fact) Sides() (from, to *syntax.Node) {
	switch c := f.Conclusion; {
	case term.IsOp(c, "=", "<=>"):
		return c.Left(), c.Right()
	case c.Is(syntax.Prefix) && c.Text == "!":
		return c.Operand(), term.Named("false")
	default:
		return c, term.Named("true")
	}
}

// Matcher matches the parts of the fact as they are spelled.
func (f *Fact) Matcher() match.Matcher { return match.Matcher{Signature: f.Signature} }

// Match returns the arguments under which a part of the fact is t.
func (f *Fact) Match(part, t *syntax.Node) (match.Bindings, bool) {
	return f.Matcher().Formula(part, t, match.Bindings{})
}

// Matches reports whether Match succeeds.
func (f *Fact) Matches(part, t *syntax.Node) bool {
	_, ok := f.Match(part, t)
	return ok
}

// Instance puts arguments into a part of the fact.
func (f *Fact) Instance(part *syntax.Node, b match.Bindings) *syntax.Node {
	return term.Normal(f.Matcher().Instance(part, b))
}

// FixedParts counts what a part of the fact demands of a term: its symbols, literals and repeated variables.
func (f *Fact) FixedParts(pattern *syntax.Node) int {
	count := 0
	seen := map[string]bool{}
	term.Walk(pattern, func(part *syntax.Node) bool {
		if part.Is(syntax.Name) && f.Takes(part.Text) && !seen[part.Text] {
			seen[part.Text] = true
		} else if !part.Is(syntax.Apply, syntax.Group) {
			count++
		}
		return true
	})
	return count
}

// isRoutine reports whether the fact is one of logic and linear arithmetic, which the solvers know.
func (f *Fact) isRoutine() bool {
	return !slices.ContainsFunc(f.types, func(name string) bool { return !numberTypes[name] }) &&
		!slices.ContainsFunc(f.symbols, func(symbol string) bool { return !isLogical(symbol) && !linear[symbol] })
}

// Hints names the first facts that can tell the solvers something.
func Hints(facts []*Fact, count int) (names []string) {
	for _, fact := range facts {
		if len(names) < count && !fact.isRoutine() {
			names = append(names, fact.Name)
		}
	}
	return names
}
