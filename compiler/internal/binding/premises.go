package binding

import (
	"slices"
	"strings"

	"ecls/compiler/internal/proofir"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
)

// maxNesting bounds the lemmas that are applied inside one another to prove a premise.
const maxNesting = 2

// findPremises proves what premises it can by a hypothesis, or by a lemma about the same procedure or distribution.
// A fact that does so as it stands is preferred to one that needs arguments of its own.
func (s *Solution) findPremises() {
	for _, p := range s.signature.Parameters {
		if p.Kind != lemma.PremiseParameter {
			continue
		}
		facts := s.factsFor(p.Type)
		if name, found, ok := s.proofOf(p.Type, facts); ok {
			s.known = found.WithValue(p.Name, syntax.New(syntax.Name, name))
		} else if term := s.derivationOf(p.Type, facts); term != "" {
			s.derived[p.Name] = term
		}
	}
}

// factsFor returns the facts that may prove a premise, the nearest first.
func (s *Solution) factsFor(premise *syntax.Node) []*lemma.Signature {
	var facts []*lemma.Signature
	for _, name := range s.ir.FactsFor(lemma.Printed("", s.matcher.Instance(premise, s.known)).Conclusion) {
		if fact := s.ir.Library.Lemma(name); fact != nil && name != s.signature.Name {
			facts = append(facts, fact)
		}
	}
	return facts
}

func (s *Solution) proofOf(premise *syntax.Node, facts []*lemma.Signature) (string, match.Bindings, bool) {
	for _, fact := range facts {
		if found, ok := s.matcher.Formula(premise, fact.Statement, s.known); ok {
			return fact.Name, found, true
		}
	}
	// The printer expands glob and restrictions in ways that hide an exact match, so settle for the same subject.
	wanted := lemma.Printed("", premise)
	for _, fact := range facts {
		if s.sameSubject(wanted, fact) {
			return fact.Name, s.known, true
		}
	}
	return "", s.known, false
}

func (s *Solution) sameSubject(wanted, fact *lemma.Signature) bool {
	paths, others := wanted.Conclusion.Procedures(), fact.Conclusion.Procedures()
	if len(paths) == 0 || wanted.Conclusion.Kind != fact.Conclusion.Kind || len(wanted.Parameters) != len(fact.Parameters) {
		return false
	}
	renamed := map[string]lemma.Module{}
	for i, p := range fact.Parameters {
		renamed[p.Name] = lemma.Module{Name: wanted.Parameters[i].Name}
	}
	return slices.EqualFunc(paths, others, func(path, other *syntax.Node) bool {
		return match.Same(s.ir.Library, s.known.Instance(s.signature.Pattern(path)), lemma.ProcedureOf(other).Substitute(renamed))
	})
}

// derivationOf returns a fact applied to the arguments under which it is the premise, or "".
func (s *Solution) derivationOf(premise *syntax.Node, facts []*lemma.Signature) string {
	if s.nesting == maxNesting || len(s.openValues(premise, s.known)) > 0 {
		return ""
	}
	wanted := lemma.Printed("", s.matcher.Instance(premise, s.known))
	for _, fact := range facts {
		// The fact's last parameters stay unapplied, as those of the premise.
		applied := len(fact.Parameters) - len(wanted.Parameters)
		if applied <= 0 {
			continue
		}
		if found, ok := s.ir.Matcher(fact).Formula(fact.Conclusion, wanted.Conclusion, match.Bindings{}); ok {
			inner := s.inner(fact, found).upTo(applied)
			inner.findPremises()
			if term := inner.argument(); term != "" {
				return term
			}
		}
	}
	return ""
}

// openValues names the value parameters that a part of the fact mentions and that some bindings lack.
func (s *Solution) openValues(part *syntax.Node, known match.Bindings) []string {
	return slices.DeleteFunc(s.signature.Names(lemma.ValueParameter), func(name string) bool {
		return known.Value(name) != nil || !s.signature.Mentions(part, name)
	})
}

// inner starts the solution for a fact that is to prove a premise of this one.
func (s *Solution) inner(fact *lemma.Signature, found match.Bindings) *Solution {
	inner := start(s.ir, &proofir.Candidate{Name: fact.Name, Signature: fact, Bindings: found})
	inner.nesting = s.nesting + 1
	return inner
}

// argument spells the fact as the argument of another. It is "" unless all of its own arguments are found.
func (s *Solution) argument() string {
	arguments, _ := s.arguments(s.moduleChoices()[0], filling{values: guessedValues, premises: provedOrHole})
	if len(arguments) < len(s.signature.Parameters) || slices.Contains(arguments, hole) || slices.Contains(arguments, invented) {
		return ""
	}
	switch text := strings.Join(append([]string{s.signature.Name}, arguments...), " "); {
	case len(arguments) == 0:
		return text
	case strings.Contains(text, "(<:") || strings.Contains(text, "(:"): // without the colon, it would be read as a formula
		return "(: " + text + ")"
	default:
		return "(" + text + ")"
	}
}
