package rules

import (
	"strings"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/script"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "algebra", On: logic, Propose: (*site).algebra})
}

func (s *site) algebra() (moves []andor.Move) {
	isEquation, hasAlgebra := term.IsOp(s.claim, "="), term.Any(s.claim, isAlgebraic)
	if isEquation && hasAlgebra {
		moves = append(moves, closer("algebra/ring", "ring"), closer("algebra/algebra", "algebra"), closer("algebra/field", "field"))
	}
	if s.mayBeConjunction() && hasAlgebra {
		each := closer("algebra/progress", "progress; algebra")
		if term.Any(s.claim, func(t *syntax.Node) bool { return term.IsOp(t, "<", "<=") }) {
			each = after(firstCall*3/2, each) // It is slow to fail, and an order is the solvers' work.
		}
		moves = append(moves, each)
	}
	if isEquation && term.Any(s.claim, isQuotient) {
		field := closer("algebra/field-smt", "field; %s", script.CallSolver(nil))
		field.Solver = quickSolver
		moves = append(moves, field)
	}
	return moves
}

func isAlgebraic(t *syntax.Node) bool {
	return t.Is(syntax.Infix) && !term.IsOp(t, "=", "::", "++", "=>", `/\`, `\/`, `\in`, "<", "<=") || strings.HasSuffix(term.Head(t), ")") && t.Is(syntax.Apply)
}

func isQuotient(t *syntax.Node) bool {
	return (term.IsOp(t, "/") || term.Head(t) == "inv") && !term.Has(t.Last(), syntax.Number)
}
