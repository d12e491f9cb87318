package relevance

import (
	"slices"
	"strings"

	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// Subject is a goal, as far as the choice of lemmas goes.
type Subject struct {
	Conclusion *syntax.Node
	Facts      []*syntax.Node
	// Variables maps the names of the context to their types.
	Variables map[string]*syntax.Node
}

// SubjectOf reads a goal. It leaves out the facts that no tactic can name.
func SubjectOf(g *goal.Goal) Subject {
	s := Subject{Conclusion: term.Normal(g.Judgement()), Variables: map[string]*syntax.Node{}}
	for _, h := range g.Hypotheses {
		if s.Variables[h.Name] = h.Type; h.Role == goal.Fact && h.Formula != nil && !strings.HasPrefix(h.Name, "_") {
			s.Facts = append(s.Facts, term.Normal(h.Formula))
		}
	}
	return s
}

func (s Subject) isVariable(name string) bool {
	_, found := s.Variables[name]
	return found
}

// NeedsLemmas reports whether the goal has an operator that the solvers know little about.
func (s Subject) NeedsLemmas() bool {
	dividesByVariable := term.Any(s.Conclusion, func(t *syntax.Node) bool { return term.IsOp(t, "%%", "%/") && !t.Right().Is(syntax.Number) })
	return dividesByVariable || slices.ContainsFunc(term.Symbols(s.Conclusion), func(symbol string) bool {
		return !s.isVariable(symbol) && !isLogical(symbol) && !arithmetic[symbol]
	})
}

// Logical symbols say nothing about a goal. Common ones say little, and are in too many lemmas to search for.
var (
	logical    = source.Words(`(=) (<>) (=>) (<=>) (/\) (\/) (&&) (||) [!] true false res witness tt`)
	arithmetic = withProduct(source.Words(`(+) (-) (/) [-] (<) (<=) (>) (>=) (%/) (%%) %r inv min max b2i oget (::) [] Some None ` + "\"`|_|\""))
	common     = withProduct(source.Words(`(+) (-) (/) [-] (<) (<=) (>) (>=) %r inv (::) [] Some None (\in) (\notin) mu mu1 weight Distr.mu1 Distr.weight predT "[]" ` + "\"`|_|\""))
)

var (
	commonTypes = source.Words("int bool unit real list option distr fset fmap")
	numberTypes = source.Words("int real bool")
	linear      = source.Words(`(+) (-) [-] (<) (<=) (>) (>=) %r min max ` + "\"`|_|\"")
)

// IsCommon reports whether a symbol is in too many lemmas to say much about one.
func IsCommon(symbol string) bool { return common[symbol] }

// IsBasic reports whether a symbol belongs to logic or to the arithmetic that everybody has.
func IsBasic(symbol string) bool { return isLogical(symbol) || common[symbol] }

func isLogical(symbol string) bool { return logical[symbol] || symbol == "" }

// withProduct adds the one symbol that is spelt with blanks.
func withProduct(symbols map[string]bool) map[string]bool {
	symbols["( * )"] = true
	return symbols
}
