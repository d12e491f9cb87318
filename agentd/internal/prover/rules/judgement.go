package rules

import (
	"slices"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "specification", On: judgement, Propose: (*site).bySpecification})
	register(rule{Name: "lossless", On: judgement, When: (*site).isLossless, Yields: []string{"specification"}, Propose: (*site).losslessness})
	register(rule{Name: "similar", On: judgement, Yields: []string{"specification"}, Propose: (*site).similarProcedures})
	register(rule{Name: "certain", On: judgement, Yields: []string{"specification"}, Propose: (*site).splitProcedure})
	register(rule{Name: "proc", On: judgement, Yields: []string{"specification", "lossless"}, Propose: (*site).opening})
}

// bySpecification uses a judgement that is known about the same procedures.
func (s *site) bySpecification() []andor.Move {
	var moves []andor.Move
	for _, instance := range s.specifications(s.claim.Kind, s.claim.Procedures()...) {
		moves = append(moves, step("specification/apply", "apply %s", instance), step("specification/conseq", "conseq %s => //", instance))
	}
	if moves = s.accepted(moves); len(moves) > 0 {
		s.leave(odds("specification/others"))
	}
	return moves
}

func (s *site) isLossless() bool {
	c := s.claim
	return c.Is(syntax.Lossless) || c.Is(syntax.PHoare) && term.IsTrue(c.Post()) && c.Bound().String() == "1%r"
}

func (s *site) losslessness() []andor.Move {
	s.leave(odds("lossless/others"))
	return []andor.Move{step("lossless", "islossless")}
}

func (s *site) similarProcedures() []andor.Move {
	if !s.claim.Is(syntax.Equiv) {
		return nil
	}
	return []andor.Move{closer("similar/sim", "sim"), closer("similar/crush", "sim => />"), step("similar/star", "proc *")}
}

// splitProcedure proves that a result is certain from a Hoare lemma and termination.
func (s *site) splitProcedure() []andor.Move {
	if !s.claim.Is(syntax.PHoare) || s.isLossless() {
		return nil
	}
	var moves []andor.Move
	for _, instance := range s.specifications(syntax.Hoare, s.claim.Path()) {
		moves = append(moves, step("certain/by-hoare", "conseq (_ : true ==> true) %s => //", instance))
	}
	for _, instance := range s.specifications(syntax.Lossless, s.claim.Path()) {
		moves = append(moves, step("certain/by-lossless", "conseq %s (_ : _ ==> %s) => //", instance, s.claim.Post()))
	}
	return moves
}

func (s *site) opening() []andor.Move {
	if s.try("proc") == nil {
		return s.abstractProcedure()
	}
	return []andor.Move{step("proc/open", "proc")}
}

// abstractProcedure proposes the invariant of an adversary's oracles: the precondition, but for
// the arguments and the adversary's own memory.
func (s *site) abstractProcedure() []andor.Move {
	adversary := s.claim.First().First().Label()
	invariant := slices.DeleteFunc(term.Claims(s.claim.Pre()), func(c *syntax.Node) bool {
		return term.Uses(c, "arg") || slices.ContainsFunc(flow.Variables(c), func(v *syntax.Node) bool {
			return !flow.IsGlobal(v) || v.Operand().Is(syntax.Glob) && v.Operand().Path().String() == adversary
		})
	})
	moves := []andor.Move{step("proc/invariant", "proc (%s) => //", flow.Write(invariant))}
	if s.claim.Is(syntax.Equiv) {
		moves = append(moves, step("proc/star", "proc *"))
	}
	return moves
}
