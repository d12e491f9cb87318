package moves

import (
	"context"
	"slices"
	"strings"

	"ecls/agentd/internal/builtin/flow"
	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// inductions proposes an induction on each variable that a recursive operator looks at.
func (s *site) inductions(ctx context.Context) []search.Move {
	depth := s.node.Since(tagInduction)
	if depth > 2 || depth > 1 && s.node.Since(tagRestart) == 0 {
		return nil
	}
	var moves []search.Move
	for _, variable := range s.variables {
		if !term.Mentions(s.claim, variable.Name) || variable.Type.Is(term.TypeArrow, term.TypeTuple, compiler.NodeTypeVar) {
			continue
		}
		odds := 0.1
		if variable.Type.Label() == "int" {
			odds = 0.25
		} else if s.isScrutinised(ctx, term.Named(variable.Name)) {
			odds = 0.6
			if s.isAboutOwnRecursion(ctx) {
				odds = 0.85
			}
		}
		moves = append(moves, scaled(odds, s.inductionsOn(variable))...)
	}
	switch {
	case s.node.Via.Tag == tagRestart:
		return moves
	case depth == 1 && len(s.hypothesesOfInduction()) == 0 && !s.isFromProgram():
		return scaled(0.4, moves) // A base case is a lemma in its own right.
	case depth > 0 || s.isFromProgram() || s.node.Since(tagRewrite) > 0:
		return scaled(0.12, moves)
	}
	return moves
}

func (s *site) inductionsOn(variable compiler.Hypothesis) []search.Move {
	names, x := s.namer(), variable.Name
	general := strings.Join(append([]string{x}, s.dependents(x)...), " ")
	var moves []search.Move
	switch term.Base(variable.Type.Label()) {
	case "bool", "real", "option", "distr":
	case "int":
		moves = append(moves, s.numberInduction(x))
	case "list":
		head, ih := names.fresh("x"), names.fresh("ih")
		forwards := step(1, "elim: %s => [|%s %s %s] /=", general, head, x, ih)
		if s.hasFunction() {
			// Simplifying rewrites functions, and has to do so in the hypothesis too.
			forwards = step(1, "elim: %s => /=", general)
		}
		moves = append(moves, forwards, step(0.12, "elim/last_ind: %s => [|%s %s %s] /=", general, x, head, ih))
	default:
		moves = append(moves, step(1, "elim: %s => /=", general))
	}
	for i := range moves {
		moves[i].Tag, moves[i].Rivals = tagInduction, tagInduction
	}
	return moves
}

func (s *site) hasFunction() bool {
	return flow.Has(term.And(append(s.subject().Facts, s.claim)), term.Fun)
}

// numberInduction starts at 0 if the number is known not to be negative, and else at all numbers up to 0.
func (s *site) numberInduction(x string) search.Move {
	names, dependents := s.namer(), s.dependents(x)
	odds := 0.5
	if at := slices.IndexFunc(s.facts, func(f *library.Lemma) bool { return f.Statement.String() == "0 <= "+x }); at >= 0 {
		ge0 := s.facts[at].Name
		general := append([]string{x, ge0}, slices.DeleteFunc(dependents, func(name string) bool { return name == ge0 })...)
		return step(2.4, "elim: %s => [|%s %s %s] /=", strings.Join(general, " "), x, ge0, names.fresh("ih"))
	}
	if !library.NeedsLemmas(s.subject()) {
		odds /= 4
	}
	general := strings.Join(append([]string{x}, dependents...), " ")
	return step(odds, "elim/natind: %s => [%s %s|%[2]s %[4]s %[5]s] /=", general, x, names.fresh("le0_"+x), names.fresh("ge0_"+x), names.fresh("ih"))
}

// dependents returns what an induction on x generalises: the other first-order variables of the
// goal, and the hypotheses about any of them.
func (s *site) dependents(x string) []string {
	var names []string
	for _, variable := range s.variables {
		if variable.Name != x && !variable.Type.Is(term.TypeArrow) && term.Mentions(s.claim, variable.Name) {
			names = append(names, variable.Name)
		}
	}
	return append(names, s.factsAbout(append(names[:len(names):len(names)], x)...)...)
}

func (s *site) factsAbout(variables ...string) []string {
	var names []string
	for _, fact := range s.facts {
		if slices.ContainsFunc(variables, func(v string) bool { return term.Mentions(fact.Statement, v) && !term.Bound(fact.Statement)[v] }) {
			names = append(names, fact.Name)
		}
	}
	return names
}

// isScrutinised reports whether the goal gives a term to an operator that is defined by
// cases, or by one that is.
func (s *site) isScrutinised(ctx context.Context, t *term.Term) bool {
	return term.Any(s.claim, func(part *term.Term) bool {
		isArgument := slices.ContainsFunc(part.Kids, func(kid *term.Term) bool { return term.Same(kid, t) })
		return isArgument && part.Is(term.Apply, term.Infix) && s.recurses(ctx, term.Head(part), 2)
	})
}

// isAboutOwnRecursion reports whether the goal has a recursive operator of the project, on which there are few lemmas.
func (s *site) isAboutOwnRecursion(ctx context.Context) bool {
	return slices.ContainsFunc(term.Symbols(s.claim), func(symbol string) bool {
		return !s.has(symbol) && slices.ContainsFunc(s.Library.Definitions(ctx, s.node.At, symbol), func(d *library.Definition) bool { return d.Own && d.Recursive })
	})
}

func (s *site) recurses(ctx context.Context, symbol string, depth int) bool {
	// Lemmas about sizes are a better way in than an induction.
	if s.has(symbol) || symbol == "size" {
		return false
	}
	return slices.ContainsFunc(s.Library.Definitions(ctx, s.node.At, symbol), func(d *library.Definition) bool {
		return d.Recursive || depth > 0 && slices.ContainsFunc(firstOf(term.Symbols(d.Body), 6), func(inner string) bool {
			_, isParameter := term.Open(d.Parameters)[inner]
			return !isParameter && s.recurses(ctx, inner, depth-1)
		})
	})
}

// cases splits on what blocks a reduction: a tuple, a constructor or a condition.
func (s *site) cases(ctx context.Context) []search.Move {
	if s.node.Since(tagCase) > 3 {
		return nil
	}
	var moves []search.Move
	for _, variable := range s.variables {
		x := variable.Name
		general := strings.Join(append([]string{x}, s.factsAbout(x)...), " ")
		switch kind := term.Base(variable.Type.Label()); {
		case !term.Mentions(s.claim, x) || kind == "int" || kind == "real" || variable.Type.Is(term.TypeArrow, compiler.NodeTypeVar):
		case isTakenApart(s.claim, x):
			moves = append(moves, step(0.8, "case: %s => /=", general))
		case kind == "list" && s.node.Since(tagInduction) > 0 && s.isScrutinised(ctx, term.Named(x)):
			odds := 0.45
			if len(s.factsAbout(x)) > 0 {
				odds = 0.12 // It is the tail of the induction itself.
			}
			moves = append(moves, step(odds, "case: %s => [|%s %s] /=", general, s.namer().fresh("y"), x))
		case kind != "list":
			moves = append(moves, step(0.12, "case: %s => /=", general))
		}
	}
	for _, fact := range s.facts {
		if fact.Statement.Is(term.Exists) || s.Library.Unfold(ctx, s.node.At, fact.Statement).Is(term.Exists) {
			moves = append(moves, step(0.5, "case: %s", fact.Name))
		} else if head := term.Head(fact.Statement); fact.Statement.Is(term.Apply) && !s.has(head) && len(s.Library.Definitions(ctx, s.node.At, head)) == 0 {
			moves = append(moves, step(0.4, "case: %s", fact.Name)) // An inductive predicate prints as no operator.
		}
	}
	bound := term.Bound(s.claim)
	for _, part := range term.Collect(s.claim, term.If, term.Let) {
		subject := part.Kid(0)
		if part.Is(term.Let) {
			subject = part.Kid(2)
		}
		switch {
		case term.Captures(subject, bound):
		case part.Is(term.If):
			moves = append(moves, step(0.3, "case (%s) => /=", subject))
		case part.Kid(0).Is(term.Tuple) && !subject.Is(term.Name):
			moves = append(moves, step(0.5, "case: (%s) => /=", subject))
		}
	}
	for i := range moves {
		moves[i].Tag, moves[i].Rivals = tagCase, tagCase
	}
	return moves
}
