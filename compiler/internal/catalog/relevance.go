package catalog

import (
	"cmp"
	"math"
	"slices"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Relevant ranks the lemmas in scope by how well their operators agree with those of a goal.
// A rare operator counts for more than a common one, and one that the goal lacks counts against the lemma.
func Relevant(scope index.Scope, conclusion *syntax.Node, context []*syntax.Node) []string {
	const contextWeight = 0.5
	wanted := map[string]float64{}
	for _, formula := range context {
		for _, symbol := range symbolsOf(formula) {
			wanted[symbol] = contextWeight
		}
	}
	for _, symbol := range symbolsOf(conclusion) {
		wanted[symbol] = 1
	}
	lemmas, uses := readLemmas(scope, wanted)
	for i, l := range lemmas {
		lemmas[i].score = l.rate(wanted, uses)
	}
	slices.SortStableFunc(lemmas, func(a, b rated) int { return cmp.Compare(b.score, a.score) })
	var names []string
	for _, l := range lemmas {
		if l.score > 0 {
			names = append(names, l.name)
		}
	}
	return names
}

type rated struct {
	name    string
	symbols []string
	score   float64
}

// readLemmas returns the lemmas that share an operator with the goal, and in how many of them each operator occurs.
func readLemmas(scope index.Scope, wanted map[string]float64) ([]rated, map[string]int) {
	var lemmas []rated
	uses := map[string]int{}
	for _, visible := range scope.Visible(index.Lemma) {
		d := visible.Decl
		// Lexing is far cheaper than parsing, and rules out most.
		if !slices.ContainsFunc(d.File.Source.Tokens(d.Extent), func(t source.Token) bool { return wanted[t.Text] > 0 }) {
			continue
		}
		signature := scope.Signature(d)
		if signature == nil || len(signature.Procedures()) > 0 && !signature.Conclusion.Is(syntax.Infix) || hasModules(signature) {
			continue
		}
		symbols := slices.DeleteFunc(symbolsOf(d.Statement()), func(symbol string) bool { return isParameter(signature, symbol) })
		for _, symbol := range symbols {
			uses[symbol]++
		}
		lemmas = append(lemmas, rated{name: visible.Name, symbols: symbols})
	}
	return lemmas, uses
}

func hasModules(signature *index.Signature) bool {
	return slices.ContainsFunc(signature.Parameters, func(p index.Parameter) bool { return p.Kind == index.ModuleParameter })
}

func (l rated) rate(wanted map[string]float64, uses map[string]int) float64 {
	const foreignCost = 0.6
	shared, foreign := 0.0, 0.0
	for _, symbol := range l.symbols {
		switch weight := wanted[symbol]; {
		case weight > 0:
			shared += weight / math.Log(float64(2+uses[symbol]))
		case !slices.Contains(arithmetic, symbol):
			foreign++
		}
	}
	if !slices.ContainsFunc(l.symbols, func(s string) bool { return wanted[s] > 0 && !slices.Contains(arithmetic, s) }) {
		return 0
	}
	return shared / (1 + foreign/foreignCost)
}

// The provers know logic and linear arithmetic by themselves.
var (
	connectives = []string{"=", "<>", "=>", "<=>", "/\\", "&&", "\\/", "||", "!", "true", "false"}
	arithmetic  = []string{"+", "-", "<", "<=", ">", ">="}
)

// symbolsOf lists the operators and free names of a formula, without their qualifiers.
func symbolsOf(formula *syntax.Node) []string {
	skipped := slices.Clone(connectives)
	for binder := range formula.All(syntax.Binder) {
		skipped = append(skipped, binder.Text)
	}
	var symbols []string
	for n := range formula.All(syntax.Name, syntax.Infix, syntax.Prefix, syntax.Get, syntax.Set, syntax.List, syntax.Abs) {
		symbol := cmp.Or(map[syntax.Kind]string{syntax.Get: ".[", syntax.Set: "<-", syntax.List: "[", syntax.Abs: "`|"}[n.Kind], baseName(n.Text))
		if !slices.Contains(skipped, symbol) && !slices.Contains(symbols, symbol) {
			symbols = append(symbols, symbol)
		}
	}
	return symbols
}
