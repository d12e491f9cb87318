package rules

import (
	"slices"
	"strings"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "induction", On: lookedUp, Yields: beforeSplit, Propose: (*site).inductions})
}

// inductions proposes an induction on each variable that a recursive operator looks at.
func (s *site) inductions() []andor.Move {
	depth := s.node.Since(tagInduction)
	if depth > 2 || depth > 1 && s.node.Since(tagRestart) == 0 {
		return nil
	}
	var moves []andor.Move
	for _, variable := range s.variables {
		if !term.Uses(s.claim, variable.Name) || variable.Type.Is(syntax.TypeArrow, syntax.TypeTuple, syntax.TypeVar) {
			continue
		}
		moves = append(moves, s.inductionsOn(variable)...)
	}
	switch {
	case s.node.Via.Tag == tagRestart:
		return moves
	case depth == 1 && len(s.hypothesesOfInduction()) == 0 && !s.isFromProgram():
		return scaled(odds("induction/in-base-case"), moves) // A base case is a lemma in its own right.
	case depth > 0 || s.isFromProgram() || s.node.Since(tagRewrite) > 0:
		return scaled(odds("induction/nested"), moves)
	}
	return moves
}

func (s *site) inductionsOn(variable goal.Hypothesis) []andor.Move {
	names, x := s.namer(), variable.Name
	general := strings.Join(append([]string{x}, s.dependents(x)...), " ")
	var moves []andor.Move
	switch term.Base(variable.Type.Label()) {
	case "bool", "real", "option", "distr":
	case "int":
		moves = append(moves, s.numberInduction(x))
	case "list":
		head, ih := names.fresh("x"), names.fresh("ih")
		name := s.kindOfInduction(x)
		forwards := step(name, "elim: %s => [|%s %s %s] /=", general, head, x, ih)
		if s.hasFunction() {
			// Simplifying rewrites functions, and has to do so in the hypothesis too.
			forwards = step(name, "elim: %s => /=", general)
		}
		backwards := step(name, "elim/last_ind: %s => [|%s %s %s] /=", general, x, head, ih)
		moves = append(moves, forwards, times(odds("induction/backwards"), backwards))
	default:
		moves = append(moves, step(s.kindOfInduction(x), "elim: %s => /=", general))
	}
	for i := range moves {
		moves[i].Tag, moves[i].Rivals = tagInduction, tagInduction
	}
	return moves
}

func (s *site) kindOfInduction(x string) string {
	switch {
	case !s.isScrutinised(term.Named(x)):
		return "induction/any"
	case s.isAboutOwnRecursion():
		return "induction/own-recursion"
	}
	return "induction/scrutinised"
}

func (s *site) hasFunction() bool {
	return term.Has(term.Group(s.subject.Facts...), syntax.Fun) || term.Has(s.claim, syntax.Fun)
}

// numberInduction starts at 0 if the number is known not to be negative, and else at all numbers up to 0.
func (s *site) numberInduction(x string) andor.Move {
	names, dependents := s.namer(), s.dependents(x)
	if at := slices.IndexFunc(s.facts, func(f *relevance.Fact) bool { return f.Statement.String() == "0 <= "+x }); at >= 0 {
		ge0 := s.facts[at].Name
		general := append([]string{x, ge0}, slices.DeleteFunc(dependents, func(name string) bool { return name == ge0 })...)
		return step("induction/from-zero", "elim: %s => [|%s %s %s] /=", strings.Join(general, " "), x, ge0, names.fresh("ih"))
	}
	name := "induction/integer"
	if !s.subject.NeedsLemmas() {
		name = "induction/basic-integer"
	}
	general := strings.Join(append([]string{x}, dependents...), " ")
	return step(name, "elim/natind: %s => [%s %s|%[2]s %[4]s %[5]s] /=", general, x, names.fresh("le0_"+x), names.fresh("ge0_"+x), names.fresh("ih"))
}

// dependents returns what an induction on x generalises: the other first-order variables of the
// goal, and the hypotheses about any of them.
func (s *site) dependents(x string) []string {
	var names []string
	for _, variable := range s.variables {
		if variable.Name != x && !variable.Type.Is(syntax.TypeArrow) && term.Uses(s.claim, variable.Name) {
			names = append(names, variable.Name)
		}
	}
	return append(names, s.factsAbout(append(names[:len(names):len(names)], x)...)...)
}

func (s *site) factsAbout(variables ...string) []string {
	var names []string
	for _, fact := range s.facts {
		if slices.ContainsFunc(variables, func(v string) bool { return term.Uses(fact.Statement, v) && !term.Bound(fact.Statement)[v] }) {
			names = append(names, fact.Name)
		}
	}
	return names
}

// isScrutinised reports whether the goal gives a term to an operator that is defined by
// cases, or by one that is.
func (s *site) isScrutinised(t *syntax.Node) bool {
	return term.Any(s.claim, func(part *syntax.Node) bool {
		isArgument := slices.ContainsFunc(part.Kids, func(kid *syntax.Node) bool { return term.Same(kid, t) })
		return isArgument && part.Is(syntax.Apply, syntax.Infix) && s.recurses(term.Head(part), 2)
	})
}

// isAboutOwnRecursion reports whether the goal has a recursive operator of the project, on which there are few lemmas.
func (s *site) isAboutOwnRecursion() bool {
	return slices.ContainsFunc(term.Symbols(s.claim), func(symbol string) bool {
		return !s.has(symbol) && slices.ContainsFunc(s.known.Definitions(symbol), func(d *relevance.Definition) bool { return d.Own && d.Recursive })
	})
}

func (s *site) recurses(symbol string, depth int) bool {
	// Lemmas about sizes are a better way in than an induction.
	if s.has(symbol) || symbol == "size" {
		return false
	}
	return slices.ContainsFunc(s.known.Definitions(symbol), func(d *relevance.Definition) bool {
		return d.Recursive || depth > 0 && slices.ContainsFunc(firstOf(term.Symbols(d.Body), 6), func(inner string) bool {
			return !d.Takes(inner) && s.recurses(inner, depth-1)
		})
	})
}
