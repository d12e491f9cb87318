package moves

import (
	"slices"
	"strings"

	"ecls/agentd/internal/builtin/flow"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
)

// boundMoves are the moves for a bound on a probability. It also returns the faith in taking the
// statements one by one.
func (c *code) boundMoves() (moves []search.Move, faith float64) {
	p, isFirst := c.programs[0], c.node.Since(tagConseq) < 2
	switch bound := c.goal.Bound.Tree.String(); {
	case bound == "1%r" && term.IsTrue(c.post):
		if p.Last().Is(term.While) {
			return []search.Move{step(0.3, "islossless")}, 1
		}
		return []search.Move{step(1, "islossless")}, 0.5
	case bound == "1%r" && isFirst:
		split := tagged(tagConseq, step(0.8, "conseq (_ : _ ==> true) (_ : _ ==> %s) => //", c.write(c.post)))
		if c.isStraight() {
			return scaled(0.3, []search.Move{split}), 1
		}
		if strings.HasPrefix(c.node.Via.Tactic, "rnd") {
			// What is left to show is a fact about the distribution, whatever the program does.
			return []search.Move{step(0.9, "conseq (_ : _ ==> true)"), scaled(0.4, []search.Move{split})[0]}, 0.2
		}
		return []search.Move{split}, 0.5
	case bound == "0%r":
		return []search.Move{step(0.9, "hoare")}, 0.3
	case bound == "1%r":
		return nil, 1
	}
	// The bound is the chance of one sampling. Make that the last, and measure the event there.
	for i, statement := range slices.Backward(p.Body) {
		if !statement.Is(term.Sample) || c.endsIn(flow.IsPlain) || !slices.ContainsFunc(p.Written(statement), func(v *term.Term) bool { return term.Contains(c.post, v) }) {
			continue
		}
		if i == len(p.Body)-1 {
			moves = append(moves, c.measurements(p)...)
		} else if swaps := p.Sink(i); swaps != "" {
			moves = append(moves, tagged(tagSwap, step(0.9, "%s", swaps)))
		}
	}
	if len(moves) > 0 {
		return fading(0.5, moves), 0.15
	}
	return nil, 1
}

func (c *code) measurements(p *flow.Program) []search.Move {
	sample := p.Written(p.Last())[0]
	var moves []search.Move
	for i := range 2 {
		if other := c.post.Kid(1 - i); term.IsOp(c.post, "=") && term.Same(c.post.Kid(i), sample) && !term.Contains(other, sample) {
			moves = append(moves, step(1, "rnd (pred1 %s)", c.argument(other)))
		}
	}
	return append(moves, step(0.9, "rnd"))
}
