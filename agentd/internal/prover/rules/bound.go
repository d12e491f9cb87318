package rules

import (
	"slices"
	"strings"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "bound", On: programs, When: (*site).hasBound, Propose: (*site).boundMoves})
}

func (s *site) hasBound() bool { return s.goal.Kind == goal.PHoare }

// boundMoves works on the bound of a probability, which is often better than taking the statements one by one.
func (s *site) boundMoves() (moves []andor.Move) {
	p, isFirst := s.programs[0], s.node.Since(tagConseq) < 2
	switch bound := s.goal.Bound.Tree.String(); {
	case bound == "1%r" && term.IsTrue(s.post):
		if p.Last().Is(syntax.While) {
			return []andor.Move{step("bound/lossless-loop", "islossless")}
		}
		s.leave(odds("bound/others-lossless"))
		return []andor.Move{step("bound/lossless", "islossless")}
	case bound == "1%r" && isFirst:
		split := tagged(tagConseq, step("bound/split", "conseq (_ : _ ==> true) (_ : _ ==> %s) => //", s.write(s.post)))
		if s.isStraight() {
			return []andor.Move{renamed("bound/split-straight", split)}
		}
		if strings.HasPrefix(s.node.Via.Tactic, "rnd") {
			// What is left to show is a fact about the distribution, whatever the program does.
			s.leave(odds("bound/others-after-rnd"))
			return []andor.Move{step("bound/forget", "conseq (_ : _ ==> true)"), renamed("bound/split-after-rnd", split)}
		}
		s.leave(odds("bound/others-split"))
		return []andor.Move{split}
	case bound == "0%r":
		s.leave(odds("bound/others-zero"))
		return []andor.Move{step("bound/zero", "hoare")}
	case bound == "1%r":
		return nil
	}
	// The bound is the chance of one sampling. Make that the last, and measure the event there.
	for i, statement := range slices.Backward(p.Body) {
		if !statement.Is(syntax.Sample) || s.endsIn(flow.IsPlain) || !slices.ContainsFunc(p.Written(statement), func(v *syntax.Node) bool { return term.Contains(s.post, v) }) {
			continue
		}
		if i == len(p.Body)-1 {
			moves = append(moves, s.measurements(p)...)
		} else if swaps := p.Sink(i); swaps != "" {
			moves = append(moves, tagged(tagSwap, step("bound/swap", "%s", swaps)))
		}
	}
	if len(moves) > 0 {
		s.leave(odds("bound/others-measure"))
		return fading(odds("bound/next-sampling"), moves)
	}
	return nil
}

func (s *site) measurements(p *flow.Program) []andor.Move {
	sample := p.Written(p.Last())[0]
	var moves []andor.Move
	for i := range 2 {
		if other := s.post.Kid(1 - i); term.IsOp(s.post, "=") && term.Same(s.post.Kid(i), sample) && !term.Contains(other, sample) {
			moves = append(moves, step("bound/point", "rnd (pred1 %s)", flow.Untag(s.spell(other)).Argument()))
		}
	}
	return append(moves, step("bound/event", "rnd"))
}
