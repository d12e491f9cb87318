package binding

import (
	"maps"
	"slices"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
	"ecls/internal/logic/term"
)

// readings returns the solutions in which the open predicates of a premise are read off a fact about the same
// procedures. A lemma about a loop asks that the body keep some invariant, and a fact about that body says which.
func (s *Solution) readings() []*Solution {
	const most = 3
	var all []*Solution
	for _, p := range s.signature.Parameters {
		if p.Kind != lemma.PremiseParameter || p.Type.Pre() == nil || len(s.openValues(p.Type, s.known)) == 0 {
			continue
		}
		for _, fact := range s.factsFor(p.Type) {
			if reading := s.reading(p, fact); reading != nil && len(all) < most {
				all = append(all, reading)
			}
		}
	}
	return all
}

func (s *Solution) reading(p lemma.Parameter, fact *lemma.Signature) *Solution {
	premise := s.matcher.Instance(p.Type, s.known.Modules())
	proof, statement := s.instanceAbout(premise, fact)
	if proof == "" {
		return nil
	}
	premise = s.spellGlobals(premise, statement)
	reading := *s
	reading.known = s.abstract(premise.Pre(), statement.Pre(), s.abstract(premise.Post(), statement.Post(), s.known))
	if len(s.openValues(p.Type, reading.known)) > 0 {
		return nil
	}
	reading.known = reading.known.WithValue(p.Name, nil)
	reading.derived = maps.Clone(s.derived)
	reading.derived[p.Name] = proof
	return &reading
}

// instanceAbout applies a fact about a judgement's procedures to values in scope. It returns the term and what that proves.
func (s *Solution) instanceAbout(judgement *syntax.Node, fact *lemma.Signature) (string, *syntax.Node) {
	if fact.Conclusion.Kind != judgement.Kind {
		return "", nil
	}
	inner := s.inner(fact, match.Bindings{})
	for i, path := range fact.Conclusion.Procedures() {
		var ok bool
		if inner.known, ok = inner.matcher.Procedure(path, lemma.ProcedureOf(judgement.Kid(i)), inner.known); !ok {
			return "", nil
		}
	}
	used := map[string]bool{}
	for _, name := range fact.Names(lemma.ValueParameter) {
		value := inner.value(*fact.Parameter(name), guessedValues, used)
		used[value], inner.known = true, inner.known.WithValue(name, syntax.New(syntax.Name, value))
	}
	inner.findPremises()
	return inner.argument(), inner.matcher.Instance(fact.Conclusion, inner.known)
}

// spellGlobals puts for "glob M" the one global variable that a statement mentions, since the printer does so for a concrete M.
func (s *Solution) spellGlobals(premise, statement *syntax.Node) *syntax.Node {
	globals := map[string]*syntax.Node{}
	for n := range statement.All(syntax.Name, syntax.Glob) {
		if n.Is(syntax.Glob) || s.ir.Index.Lookup(index.Variable, n.Text) != nil {
			globals[n.String()] = n
		}
	}
	return syntax.Rewrite(premise, func(n *syntax.Node) *syntax.Node {
		if n.Is(syntax.Glob) && len(globals) == 1 {
			return slices.Collect(maps.Values(globals))[0]
		}
		return n
	})
}

// abstract solves a conjunction with one open predicate, which stands for all of the target that the other conjuncts leave.
func (s *Solution) abstract(pattern, target *syntax.Node, known match.Bindings) match.Bindings {
	rest := syntax.Conjuncts(target)
	var open []*syntax.Node
	for _, conjunct := range syntax.Conjuncts(pattern) {
		if conjunct.Is(syntax.Apply) && len(s.openValues(conjunct.Head(), known)) > 0 {
			open = append(open, conjunct)
			continue
		}
		for _, given := range syntax.Conjuncts(s.matcher.Instance(conjunct, known)) {
			rest = slices.DeleteFunc(rest, func(part *syntax.Node) bool { return part.String() == given.String() })
		}
	}
	if len(open) != 1 {
		return known
	}
	predicate := term.Abstract(syntax.Conjunction(rest), open[0].Arguments())
	if !s.isLogical(predicate) {
		return known
	}
	return known.WithValue(open[0].Head().Text, predicate)
}
