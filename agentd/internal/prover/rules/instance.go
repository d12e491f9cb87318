package rules

import (
	"cmp"
	"slices"

	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

// programLemmas returns the hypotheses and the lemmas that may be about these games or procedures.
func (s *site) programLemmas(subjects ...*syntax.Node) []*relevance.Fact {
	hypotheses := slices.Clone(s.facts)
	slices.Reverse(hypotheses)
	return slices.DeleteFunc(append(hypotheses, s.aboutModules(subjects)...), func(f *relevance.Fact) bool { return !f.AboutPrograms })
}

// specification is a lemma that is about certain procedures.
type specification struct {
	fact     *relevance.Fact
	bindings match.Bindings
}

// throughAliases returns a matcher to which a module is the same as what it is an alias of.
func (s *site) throughAliases(fact *relevance.Fact) match.Matcher {
	return match.Matcher{Signature: fact.Signature, Library: s.library.Under(s.goal)}
}

// matchPaths matches the procedures of a lemma with as many of the goal.
func matchPaths(m match.Matcher, patterns []*syntax.Node, procedures ...*syntax.Node) (b match.Bindings, ok bool) {
	ok = slices.EqualFunc(patterns, procedures, func(pattern, procedure *syntax.Node) (fits bool) {
		b, fits = m.Procedure(pattern, lemma.ProcedureOf(procedure), b)
		return fits
	})
	return b, ok
}

// matching returns the judgements of one kind that are known about the procedures. Those that spell them alike come first.
func (s *site) matching(kind syntax.Kind, procedures ...*syntax.Node) []specification {
	var literal, aliased []specification
	for _, fact := range s.programLemmas(procedures...) {
		c := fact.Conclusion
		if c.Kind != kind && (kind != syntax.PHoare || !c.Is(syntax.Lossless)) {
			continue
		}
		m, found := fact.Matcher(), &literal
		b, ok := matchPaths(m, c.Procedures(), procedures...)
		if !ok {
			m, found = s.throughAliases(fact), &aliased
			b, ok = matchPaths(m, c.Procedures(), procedures...)
		}
		if ok {
			b, _ = m.Formula(c, s.claim, b) // The conditions may give values too.
			*found = append(*found, specification{fact, b})
		}
	}
	return append(firstOf(literal, 4), firstOf(aliased, 4)...)
}

// specifications returns proof terms for the judgements of one kind that are known about the procedures.
func (s *site) specifications(kind syntax.Kind, procedures ...*syntax.Node) []string {
	var instances []string
	for _, spec := range s.matching(kind, procedures...) {
		instances = append(instances, s.instances(spec.fact, s.complete(spec.fact, spec.bindings))...)
	}
	return instances
}

// complete binds a lemma's open variables to their namesakes in the context, or in a section.
func (s *site) complete(fact *relevance.Fact, b match.Bindings) match.Bindings {
	memory := slices.IndexFunc(s.goal.Hypotheses, func(h goal.Hypothesis) bool { return h.Role == goal.Memory })
	for _, p := range fact.Parameters {
		switch _, hasModule := b.Module(p.Name); {
		case hasModule || b.Value(p.Name) != nil:
		case p.Kind == lemma.ModuleParameter:
			b = b.WithModule(p.Name, lemma.Module{Name: p.Name})
		case p.Kind == lemma.MemoryParameter && memory >= 0:
			b = b.WithValue(p.Name, syntax.New(syntax.Memory, s.goal.Hypotheses[memory].Name))
		case p.Kind == lemma.ValueParameter && s.has(p.Name):
			b = b.WithValue(p.Name, term.Named(p.Name))
		}
	}
	return b
}

// instances writes a lemma with its arguments, and _ for those that are open.
// Under `pragma +implicits` only the second spelling, with @, takes every argument.
func (s *site) instances(fact *relevance.Fact, b match.Bindings) []string {
	if len(fact.Parameters) == 0 {
		return []string{fact.Name}
	}
	text := fact.Name
	for _, p := range fact.Parameters {
		argument := b.Value(p.Name).Argument()
		if module, isBound := b.Module(p.Name); isBound {
			argument = module.Argument()
		} else if p.Kind == lemma.PremiseParameter {
			argument = s.proofOf(fact.Instance(p.Node, b))
		}
		text += " " + cmp.Or(argument, "_")
	}
	if len(fact.Names(lemma.ValueParameter)) == 0 || len(fact.Premises()) == 0 {
		return []string{"(" + text + ")"}
	}
	return []string{"(" + text + ")", "(@" + text + ")"}
}

// proofOf names a fact that is the premise word for word, or returns "".
func (s *site) proofOf(premise *syntax.Node) string {
	for _, fact := range slices.Concat(s.facts, s.ownLemmas()) {
		_, isSame := match.Matcher{Signature: &lemma.Signature{}}.Formula(fact.Statement, premise, match.Bindings{})
		if isSame && slices.EqualFunc(lemma.Printed("", premise).Binders(), fact.Binders(), admitsSameModules) {
			return fact.Name
		}
	}
	return ""
}

func admitsSameModules(a, b *syntax.Node) bool {
	return !a.Is(syntax.ModuleBinder) || term.Base(a.Type().Label()) == term.Base(b.Type().Label()) && term.Same(a.Restriction(), b.Restriction())
}
