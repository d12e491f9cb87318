package moves

import (
	"cmp"

	"ecls/agentd/internal/builtin/flow"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
)

// samplings couples a last sampling with one of the other program, moving either if need be.
func (c *code) samplings(left, right *flow.Program) []search.Move {
	var moves []search.Move
	faith := 1.0
	if swaps := cmp.Or(flow.MaskFirst(left, right, c.post), flow.MaskFirst(right, left, c.post)); swaps != "" {
		moves, faith = append(moves, tagged(tagSwap, step(0.9, "%s", swaps))), 0.3
	}
	for _, sides := range [][2]*flow.Program{{left, right}, {right, left}} {
		if p, other := sides[0], sides[1]; p.Last().Is(term.Sample) {
			moves, faith = append(moves, scaled(faith, c.sampling(p, other))...), 0.3*faith
		}
	}
	return moves
}

func (c *code) sampling(p, other *flow.Program) []search.Move {
	partners, needed := flow.Partners(p, other, c.post)
	alone := step(0.9, "%s", p.Tactic("rnd"))
	var moves []search.Move
	for _, partner := range firstOf(partners, 3) {
		if partner == len(other.Body)-1 {
			moves = append(moves, c.couplings()...)
		} else {
			moves = append(moves, c.alignment(p, other, partner, 0.9)...)
		}
	}
	moves = fading(0.35, moves)
	_, isOtherNeeded := flow.Partners(other, p, c.post)
	switch {
	case len(moves) == 0:
	case needed:
		alone.Odds = 0.08
	case other.Last().Is(term.Sample) && !isOtherNeeded:
		alone.Odds = 0.3
	default:
		moves = scaled(0.3, moves)
	}
	if other.Last().Is(term.Sample) && len(partners) == 0 {
		moves = append(moves, step(0.3, "rnd"))
	}
	return append(moves, alone)
}

// couplings relates two last samplings by the identity, or by a bijection that the goal asks for.
func (c *code) couplings() []search.Move {
	var moves []search.Move
	for _, b := range firstOf(flow.Bijections(c.programs[0], c.programs[1], c.post), 3) {
		moves = append(moves, c.bijection(b))
	}
	moves = append(moves, step(1, "rnd"))
	for _, b := range flow.Shifts(c.programs[0], c.programs[1], c.post) {
		moves = append(moves, c.bijection(b))
	}
	return moves
}

func (c *code) bijection(b flow.Bijection) search.Move {
	if term.Same(b.To, b.From) {
		return step(0.9, "rnd (%s)", c.write(b.To))
	}
	return step(0.9, "rnd (%s) (%s)", c.write(b.To), c.write(b.From))
}

// alignment brings the last statement of p and its partner to the same place.
func (c *code) alignment(p, other *flow.Program, partner int, odds float64) []search.Move {
	if c.node.Since(tagSwap) > 8 {
		return nil
	}
	swaps := other.Sink(partner)
	if swaps == "" {
		swaps = p.Hoist()
	}
	if swaps == "" {
		return nil
	}
	return []search.Move{tagged(tagSwap, step(odds, "%s", swaps))}
}
