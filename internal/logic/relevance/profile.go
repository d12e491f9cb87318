package relevance

import (
	"slices"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// The weight of a symbol by where the goal has it.
const (
	inConclusion   = 1.0
	inFact         = 0.7
	inDefinition   = 0.7 // times the weight of the symbol that is defined
	inRewrite      = 0.6 // a lemma that clearly applies brings it in
	inNeighbour    = 0.3
	inOwnNeighbour = 0.4
)

// profile is the symbols and the types of a goal.
type profile struct {
	weights map[string]float64
	order   []string
	types   map[string]bool
	parts   map[string][]*syntax.Node // the goal's terms by their heads
}

func (p *profile) add(symbol string, weight float64) {
	if _, seen := p.weights[symbol]; !seen {
		p.order = append(p.order, symbol)
	}
	p.weights[symbol] = max(p.weights[symbol], weight)
}

func (p *profile) addSymbols(t *syntax.Node, weight float64, isVariable func(string) bool) {
	for _, symbol := range term.Symbols(t) {
		if !isLogical(symbol) && !isVariable(symbol) {
			p.add(symbol, weight)
		}
	}
}

func (p *profile) addTerm(t *syntax.Node, weight float64, isVariable func(string) bool) {
	p.addSymbols(t, weight, isVariable)
	for _, name := range typeNames(t) {
		p.types[name] = true
	}
	term.Walk(t, func(part *syntax.Node) bool {
		if len(part.Kids) > 0 && len(p.parts[term.Head(part)]) < 40 {
			p.parts[term.Head(part)] = append(p.parts[term.Head(part)], part)
		}
		return true
	})
}

// profileOf follows the goal's symbols into their definitions, which the solvers see too.
func (v View) profileOf(subject Subject) *profile {
	p := &profile{weights: map[string]float64{}, types: source.Words("int bool unit"), parts: map[string][]*syntax.Node{}}
	p.addTerm(subject.Conclusion, inConclusion, subject.isVariable)
	for _, fact := range subject.Facts {
		p.addTerm(fact, inFact, subject.isVariable)
	}
	for _, variableType := range subject.Variables {
		for _, name := range typeNames(variableType) {
			p.types[name] = true
		}
	}
	p.types["real"] = p.types["real"] || p.weights["%r"] > 0
	for i := 0; i < len(p.order) && i < 40; i++ {
		symbol := p.order[i]
		if common[symbol] || p.weights[symbol] <= inNeighbour {
			continue
		}
		for _, definition := range v.Definitions(symbol) {
			for _, name := range definition.types {
				p.types[name] = true
			}
			weight := p.weights[symbol] * inDefinition
			switch {
			case definition.isPattern():
				p.addSymbols(definition.Body, weight, definition.Takes)
			case definition.Notation || weight < 0.2:
			case definition.Own:
				p.addTerm(definition.Body, weight, definition.Takes)
			default:
				// A library has lemmas about its operators, which are a better way in.
				p.addSymbols(definition.Body, min(weight, inNeighbour), definition.Takes)
			}
		}
	}
	return p
}

// Types returns the names of the types that a goal or its definitions speak of.
func (v View) Types(subject Subject) map[string]bool { return v.profileOf(subject).types }

// reaches reports whether a lemma has a rare symbol or type of the goal, or else nothing that the goal lacks.
func (p *profile) reaches(fact *Fact) bool {
	isAtHome, touches := true, false
	for _, symbol := range fact.symbols {
		switch has := p.weights[symbol] > 0; {
		case isLogical(symbol):
		case has && !common[symbol]:
			return true
		case has:
			touches = true
		case !common[symbol] && !isProperty(fact, symbol):
			isAtHome = false
		}
	}
	for _, name := range fact.types {
		if p.types[name] && !commonTypes[name] {
			return true
		}
		isAtHome = isAtHome && p.types[name]
	}
	return isAtHome && touches
}

// foresee adds what the goal becomes by an equation that clearly applies, since the next lemma has to fit that.
func (p *profile) foresee(rule *Fact, subject Subject) {
	from, to := rule.Sides()
	if !term.IsOp(rule.Conclusion, "=", "<=>") || rule.FixedParts(from) < 2 {
		return
	}
	applies := false
	rewritten := term.Map(subject.Conclusion, func(part *syntax.Node) *syntax.Node {
		if bindings, ok := rule.Match(from, part); ok {
			applies = true
			return rule.Instance(to, bindings)
		}
		return nil
	})
	if applies {
		p.addTerm(rewritten, inRewrite, func(name string) bool { return rule.Takes(name) || subject.isVariable(name) })
	}
}

func typeNames(trees ...*syntax.Node) []string {
	var names []string
	for _, tree := range trees {
		for name := range tree.All(syntax.TypeName) {
			if base := term.Base(name.Text); !slices.Contains(names, base) {
				names = append(names, base)
			}
		}
	}
	return names
}
