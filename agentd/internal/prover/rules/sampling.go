package rules

import (
	"cmp"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "rnd", On: straight | atIf | atSampling, When: (*site).isCoupled, Yields: stepwise, Propose: (*site).samplings})
	register(rule{Name: "draw", On: atSampling, When: (*site).isSingle, Yields: stepwise, Propose: (*site).singleSampling})
}

func (s *site) singleSampling() []andor.Move {
	if s.hasBound() {
		return []andor.Move{step("draw/auto-bounded", "auto"), step("draw/rnd", "rnd")}
	}
	return []andor.Move{step("draw/auto", "auto")}
}

// samplings couples a last sampling with one of the other program, moving either if need be.
func (s *site) samplings() []andor.Move {
	if s.layer == straight && (!s.contains(syntax.Sample) || s.endsIn(flow.IsPlain)) {
		return nil
	}
	left, right := s.programs[0], s.programs[1]
	var moves []andor.Move
	faith := 1.0
	if swaps := cmp.Or(flow.MaskFirst(left, right, s.post), flow.MaskFirst(right, left, s.post)); swaps != "" {
		moves, faith = append(moves, tagged(tagSwap, step("rnd/mask-first", "%s", swaps))), odds("rnd/beside-mask")
	}
	for p, other := range s.sides {
		if p.Last().Is(syntax.Sample) {
			moves, faith = append(moves, scaled(faith, s.sampling(p, other))...), odds("rnd/other-side")*faith
		}
	}
	if s.layer == atIf {
		return scaled(odds("rnd/beside-if"), moves)
	}
	return moves
}

func (s *site) sampling(p, other *flow.Program) []andor.Move {
	partners, needed := flow.Partners(p, other, s.post)
	alone := step("rnd/alone", "%s", p.Tactic("rnd"))
	var moves []andor.Move
	for _, partner := range firstOf(partners, 3) {
		if partner == len(other.Body)-1 {
			moves = append(moves, s.couplings()...)
		} else {
			moves = append(moves, s.alignment("rnd/swap", p, other, partner)...)
		}
	}
	moves = fading(odds("rnd/next-partner"), moves)
	_, isOtherNeeded := flow.Partners(other, p, s.post)
	switch {
	case len(moves) == 0:
	case needed:
		alone = renamed("rnd/alone-needed", alone)
	case other.Last().Is(syntax.Sample) && !isOtherNeeded:
		alone = renamed("rnd/alone-unneeded", alone)
	default:
		moves = scaled(odds("rnd/beside-alone"), moves)
	}
	if other.Last().Is(syntax.Sample) && len(partners) == 0 {
		moves = append(moves, step("rnd/without-partner", "rnd"))
	}
	return append(moves, alone)
}

// couplings relates two last samplings by the identity, or by a bijection that the goal asks for.
func (s *site) couplings() []andor.Move {
	var moves []andor.Move
	for _, b := range firstOf(flow.Bijections(s.programs[0], s.programs[1], s.post), 3) {
		moves = append(moves, s.bijection(b))
	}
	moves = append(moves, step("rnd/identity", "rnd"))
	for _, b := range flow.Shifts(s.programs[0], s.programs[1], s.post) {
		moves = append(moves, s.bijection(b))
	}
	return moves
}

func (s *site) bijection(b flow.Bijection) andor.Move {
	if term.Same(b.To, b.From) {
		return step("rnd/involution", "rnd (%s)", s.write(b.To))
	}
	return step("rnd/bijection", "rnd (%s) (%s)", s.write(b.To), s.write(b.From))
}

// alignment brings the last statement of p and its partner to the same place.
func (s *site) alignment(name string, p, other *flow.Program, partner int) []andor.Move {
	if s.node.Since(tagSwap) > 8 {
		return nil
	}
	swaps := other.Sink(partner)
	if swaps == "" {
		swaps = p.Hoist()
	}
	if swaps == "" {
		return nil
	}
	return []andor.Move{tagged(tagSwap, step(name, "%s", swaps))}
}
