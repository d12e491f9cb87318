package binding

import (
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

// Move is a sentence that uses a fact on the focus.
type Move struct {
	Tactic string
	// Term is the proof term in it, or the formula of an invariant.
	Term string
	// Explicit says that the tactic infers no argument from the goal.
	Explicit bool
	invented bool
}

// termsPerForm bounds the proof terms that are proposed for each way of using a fact.
const termsPerForm = 4

// InvariantMoves returns the tactic that crosses an abstract call with an invariant, if that call is exposed.
func InvariantMoves(c *proofir.Candidate) []Move {
	formula := c.Formula.String()
	switch site := c.Sites[0]; {
	case site.Distance > 0:
		return nil
	case site.Role == proofir.Call:
		return []Move{{Tactic: "call (_ : " + formula + ").", Term: formula, Explicit: true}}
	case site.Role == proofir.Subject:
		return []Move{{Tactic: "proc (" + formula + ").", Term: formula, Explicit: true}}
	}
	return nil
}

// Moves returns the tactics that would use the fact here, the likeliest first.
// There are none if the structure that it needs is not exposed.
func (s *Solution) Moves() []Move {
	c := s.candidate
	switch {
	case c.Sites == nil && c.Kind == view.Specification:
		return append(s.inferring("apply %s"), s.explicit("conseq %s")...)
	case c.Sites == nil:
		return s.inferring("apply %s", "rewrite %s", "move=> *; apply %s")
	case c.Kind == view.BridgeLemma || c.Kind == view.Bound:
		return s.onProbabilities()
	case c.Farthest().Depth > 0:
		return nil
	case c.Nearest().Role == proofir.Game:
		return s.onGames()
	case c.Nearest().Role == proofir.Subject:
		return s.onSubjects()
	}
	return s.onCalls()
}

func moves(forms []string, terms []Term, explicit bool) []Move {
	var all []Move
	for _, form := range forms {
		for _, term := range terms[:min(len(terms), termsPerForm)] {
			if strings.HasPrefix(form, "have") { // it has no implicit arguments, and no mark for it
				term.Text = strings.TrimPrefix(term.Text, "@")
			}
			tactic := fmt.Sprintf(form, chain.Parenthesize(term.Text))
			if term.FromProgram {
				tactic = strings.Replace(tactic, "call", "ecall", 1)
			}
			all = append(all, Move{tactic + ".", term.Text, explicit, term.Invented})
		}
	}
	return all
}

func (s *Solution) inferring(forms ...string) []Move { return moves(forms, s.Inferring(), false) }

func (s *Solution) explicit(forms ...string) []Move { return moves(forms, s.Explicit(false), true) }

func (s *Solution) calling(form string) []Move { return moves([]string{form}, s.Explicit(true), true) }

func (s *Solution) onProbabilities() []Move {
	c, conclusion := s.candidate, s.signature.Conclusion
	var all []Move
	if c.Whole {
		all = s.inferring("apply %s")
	}
	if conclusion.Is(syntax.Infix) && conclusion.Text == "=" {
		for i, term := range proofir.Probabilities(conclusion) {
			site := c.Sites[i]
			switch exposed := site != nil && site.Distance == 0 && c.Exact[i]; {
			case exposed && syntax.Equal(term, conclusion.Left()):
				all = append(all, s.inferring("rewrite %s")...)
			case exposed && syntax.Equal(term, conclusion.Right()):
				all = append(all, s.inferring("rewrite -%s")...)
			}
		}
	}
	all = append(all, s.explicit("have := %s")...)
	if i := slices.IndexFunc(s.signature.Parameters, s.isUndetermined); i > 0 {
		all = append(all, moves([]string{"have := %s"}, s.upTo(i).Inferring(), true)...)
	}
	if c.IsDetermined() {
		return all
	}
	// With a guessed module and an invented value, a tactic says nothing of this goal. The part that the goal gives does.
	given := slices.IndexFunc(s.signature.Parameters, func(p lemma.Parameter) bool { return s.Known(p) == "" })
	all = slices.DeleteFunc(all, func(m Move) bool { return m.invented })
	return append(all, moves([]string{"have := %s"}, s.upTo(given).Inferring(), true)...)
}

func (s *Solution) onGames() []Move {
	switch kind := goal.KindOf(s.signature.Conclusion); {
	case slices.Contains(s.candidate.Sites, nil) || s.candidate.Farthest().Distance > 0:
		return nil
	case kind == goal.Equiv && s.candidate.IsSwapped():
		return s.explicit("rewrite eq_sym; byequiv %s", "byequiv %s")
	case kind == goal.Equiv:
		return s.explicit("byequiv %s")
	case kind == goal.PHoare:
		return s.explicit("byphoare %s")
	case kind == goal.EHoare:
		return s.explicit("byehoare %s")
	case kind == goal.Hoare:
		return s.explicit("byphoare => //; hoare; conseq %s")
	}
	return nil
}

func (s *Solution) onSubjects() []Move {
	c, site := s.candidate, s.candidate.Nearest()
	fact, wanted := goal.KindOf(s.signature.Conclusion), goal.KindOf(site.Term)
	var all []Move
	if c.Whole || s.ir.Goal.Kind == goal.Plain {
		all = s.inferring("apply %s")
	}
	switch {
	case s.ir.Goal.Kind == goal.Plain:
		return slices.Concat(all, s.inferring("move=> *; apply %s"), s.explicit("move=> *; conseq %s"))
	case slices.Contains(c.Sites, nil) && wanted == goal.Equiv:
		return s.explicit("proc*; " + s.rewriteEquiv("1"))
	case slices.Contains(c.Sites, nil):
		return s.explicit("conseq %s (_ : true ==> true)")[:1]
	case c.IsSwapped():
		return s.explicit("symmetry; conseq %s")
	case fact == goal.Hoare && wanted == goal.Equiv:
		return s.explicit([]string{"conseq (_ : _ ==> _) %s _", "conseq (_ : _ ==> _) _ %s"}[site.Side-1])
	case fact == goal.Hoare && wanted == goal.PHoare:
		return s.explicit("conseq (_ : _ ==> true) %s", "hoare; conseq %s")
	case wanted == goal.Equiv && fact == goal.PHoare:
		return s.calling(fmt.Sprintf("proc*; call{%d} %%s", site.Side))
	case len(s.fromProgram) > 0 && slices.ContainsFunc(s.signature.Parameters, s.isUndetermined):
		all = append(all, s.calling("proc*; call %s")[:1]...)
	}
	return slices.Concat(all, s.explicit("conseq %s"), s.inferring("apply %s")[:1])
}

func (s *Solution) onCalls() []Move {
	c, site := s.candidate, s.candidate.Nearest()
	switch {
	case slices.Contains(c.Sites, nil) && s.ir.Goal.Kind == goal.Equiv && site.Statement.Parent == nil:
		return s.explicit(s.rewriteEquiv(site.Statement.Position))
	case s.signature.Conclusion.Is(syntax.Eager):
		return s.explicit("eager call %s")
	case slices.Contains(c.Sites, nil) || c.Farthest().Distance > 0:
		return nil
	case c.IsSwapped():
		return s.explicit("symmetry; call %s")
	case len(c.Sites) == 1 && site.Side > 0:
		return s.calling(fmt.Sprintf("call{%d} %%s", site.Side))
	}
	return s.calling("call %s")
}

// rewriteEquiv is the form that replaces the one call which an equivalence matches by its other procedure.
func (s *Solution) rewriteEquiv(position string) string {
	direction := ""
	if s.candidate.Sites[0] == nil {
		direction = "-"
	}
	return fmt.Sprintf("rewrite equiv[{%d} %s %s%%s]", s.candidate.Nearest().Side, position, direction)
}
