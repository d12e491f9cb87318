package rules

import (
	"cmp"
	"strings"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "case", On: lookedUp, Yields: beforeSplit, Propose: (*site).cases})
}

// cases splits on what blocks a reduction: a tuple, a constructor or a condition.
func (s *site) cases() []andor.Move {
	if s.node.Since(tagCase) > 3 {
		return nil
	}
	var moves []andor.Move
	for _, variable := range s.variables {
		x := variable.Name
		general := strings.Join(append([]string{x}, s.factsAbout(x)...), " ")
		switch kind := term.Base(variable.Type.Label()); {
		case !term.Uses(s.claim, x) || kind == "int" || kind == "real" || variable.Type.Is(syntax.TypeArrow, syntax.TypeVar):
		case isTakenApart(s.claim, x):
			moves = append(moves, step("case/tuple", "case: %s => /=", general))
		case kind == "list" && s.node.Since(tagInduction) > 0 && s.isScrutinised(term.Named(x)):
			name := "case/list"
			if len(s.factsAbout(x)) > 0 {
				name = "case/tail" // It is the tail of the induction itself.
			}
			moves = append(moves, step(name, "case: %s => [|%s %s] /=", general, s.namer().fresh("y"), x))
		case kind != "list":
			moves = append(moves, step("case/other", "case: %s => /=", general))
		}
	}
	for _, fact := range s.facts {
		if fact.Statement.Is(syntax.Exists) || s.known.Unfold(fact.Statement).Is(syntax.Exists) {
			moves = append(moves, step("case/exists", "case: %s", fact.Name))
		} else if head := term.Head(fact.Statement); fact.Statement.Is(syntax.Apply) && !s.has(head) && len(s.known.Definitions(head)) == 0 {
			moves = append(moves, step("case/predicate", "case: %s", fact.Name)) // An inductive predicate prints as no operator.
		}
	}
	bound := term.Bound(s.claim)
	for _, part := range term.Collect(s.claim, syntax.If, syntax.Let) {
		subject := cmp.Or(part.Condition(), part.Value())
		switch {
		case term.Captures(subject, bound):
		case part.Is(syntax.If):
			moves = append(moves, step("case/condition", "case (%s) => /=", subject))
		case part.Pattern().Is(syntax.Tuple) && !subject.Is(syntax.Name):
			moves = append(moves, step("case/let", "case: (%s) => /=", subject))
		}
	}
	for i := range moves {
		moves[i].Tag, moves[i].Rivals = tagCase, tagCase
	}
	return moves
}
