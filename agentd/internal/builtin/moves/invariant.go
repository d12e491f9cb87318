package moves

import (
	"context"
	"fmt"
	"slices"
	"time"

	"ecls/agentd/internal/builtin/flow"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

const (
	// refinementWait is the effort that whole guesses get before their conjuncts are tested one by one.
	refinementWait = 2500 * time.Millisecond
	// conjectureEffort allows one solver call with lemmas.
	conjectureEffort = 1200 * time.Millisecond
	maxCandidates    = 16
)

// proposal is a guess at an invariant.
type proposal struct {
	odds      float64
	conjuncts []*term.Term
}

// propose turns guesses into moves. Guesses that coincide keep the odds of the first.
func (c *code) propose(tactic func(invariant string) string, proposals []proposal) []search.Move {
	var moves []search.Move
	for _, p := range proposals {
		move := step(p.odds, "%s", tactic(c.write(flow.Independent(p.conjuncts)...)))
		if at := slices.IndexFunc(moves, func(m search.Move) bool { return m.Tactic == move.Tactic }); at >= 0 {
			moves[at].Odds = max(moves[at].Odds, move.Odds)
		} else {
			moves = append(moves, move)
		}
	}
	return moves
}

func (c *code) coupledLoops(ctx context.Context, left, right *flow.Program) []search.Move {
	guesses := flow.Lockstep(left, right, term.Conjuncts(c.pre), c.demands())
	c.tested(ctx, guesses, left, right)
	while := func(invariant string) string { return "while (" + invariant + ")" }
	proposals := []proposal{{0.9, guesses[0]}, {0.4, guesses[1]}, {0.35, guesses[2]}, {0.4, guesses[3]}, {0.2, guesses[4]}}
	var peelings []search.Move
	// A loop whose guard lets it run once more does in its first round what the other program did before.
	for _, sides := range [][2]*flow.Program{{left, right}, {right, left}} {
		if p := sides[0]; term.IsOp(p.Last().Kid(0), "<=") && flow.Events(p.Before()) < flow.Events(sides[1].Before()) {
			peelings = append(peelings, step(0.9, "%s %d", p.Tactic("rcondt"), len(p.Body)))
		}
	}
	moves := append(c.propose(while, proposals), c.refinement(while, guesses[len(guesses)-1], c.beforeLoops()))
	if len(peelings) > 0 {
		moves = scaled(0.4, moves)
	}
	return append(peelings, moves...)
}

// singleLoop takes a loop by itself. Unless only partial correctness is asked, it needs a variant.
func (c *code) singleLoop(ctx context.Context, p *flow.Program) []search.Move {
	enters, isCounted := flow.Verdict(p, term.Conjuncts(c.pre))
	if !isCounted {
		return c.loopRules(ctx, p)
	}
	tactic := "rcondf"
	if enters {
		tactic = "rcondt"
	}
	return append(scaled(0.7, c.loopRules(ctx, p)), step(0.9, "%s %d", p.Tactic(tactic), len(p.Body)))
}

func (c *code) loopRules(ctx context.Context, p *flow.Program) []search.Move {
	guesses := flow.Invariants(p, term.Conjuncts(c.pre), c.demands())
	isTested := c.tested(ctx, guesses, p)
	proposals := []proposal{{0.8, guesses[0]}, {0.55, guesses[1]}, {0.25, guesses[2]}, {0.2, guesses[3]}, {0.2, guesses[4]}, {0.1, nil}}
	if isTested {
		proposals = append(proposals, proposal{0.3, guesses[len(guesses)-1]})
	}
	if c.goal.Kind == compiler.GoalHoare {
		while := func(invariant string) string { return "while (" + invariant + ")" }
		return append(c.propose(while, proposals), c.refinement(while, guesses[len(guesses)-1], c.beforeLoops()))
	}
	if !slices.ContainsFunc(p.Written(p.Last()), func(v *term.Term) bool { return term.Contains(c.post, v) }) {
		proposals = []proposal{{0.9, nil}, {0.5, guesses[2]}, {0.3, guesses[0]}, {0.25, guesses[3]}}
	}
	var moves []search.Move
	for _, variant := range flow.Variants(p) {
		measure := c.write(variant)
		moves = append(moves, c.propose(func(invariant string) string {
			return fmt.Sprintf("%s (%s) (%s)", p.Tactic("while"), invariant, measure)
		}, proposals)...)
	}
	return moves
}

// beforeLoops returns the tactic that asks whether a formula holds where the last loops begin.
func (c *code) beforeLoops() func(string) string {
	positions := ""
	for _, p := range c.programs {
		positions += fmt.Sprintf(" %d", len(p.Before()))
	}
	return func(formula string) string { return "seq" + positions + " : (" + formula + ")" }
}

// refinement starts from every candidate, and drops those that the checker cannot show to hold at
// the start, if there is a way to ask, or to be kept. It proposes what is left.
func (c *code) refinement(tactic func(string) string, candidates []*term.Term, initially func(string) string) search.Move {
	return later(refinementWait, func(ctx context.Context) []search.Move {
		candidates = firstOf(term.Distinct(candidates), maxCandidates)
		if initially != nil {
			candidates = slices.DeleteFunc(candidates, func(candidate *term.Term) bool {
				outcome := c.try(ctx, initially(c.write(candidate)))
				return outcome == nil || !c.holds(ctx, outcome.After)
			})
		}
		for before := -1; before != len(candidates) && len(candidates) > 0 && ctx.Err() == nil; {
			before = len(candidates)
			candidates = c.kept(ctx, tactic(c.write(candidates...)), candidates)
		}
		return []search.Move{step(0.8, "%s", tactic(c.write(flow.Independent(candidates)...)))}
	})
}

// kept returns the candidates that each body or oracle keeps, when the tactic assumes all of them.
func (c *code) kept(ctx context.Context, tactic string, candidates []*term.Term) []*term.Term {
	outcome := c.try(ctx, tactic)
	for outcome != nil && len(outcome.Goals) > c.node.Count {
		if at := outcome.After; !c.holds(ctx, at) {
			candidates = slices.DeleteFunc(candidates, func(candidate *term.Term) bool { return !c.keeps(ctx, at, candidate) })
		}
		next, err := c.Checker.Try(ctx, outcome.After, "admit", 0)
		if outcome = &next; err != nil || !next.Accepted {
			break
		}
	}
	return candidates
}

func (c *code) keeps(ctx context.Context, at compiler.Prober, candidate *term.Term) bool {
	outcome, err := c.Checker.Try(ctx, at, "conseq (_ : _ ==> "+c.write(candidate)+"); first admit", 0)
	return err == nil && outcome.Accepted && c.holds(ctx, outcome.After)
}

// holds reports whether a short search closes the first goal of a state.
func (c *code) holds(ctx context.Context, at compiler.Prober) bool {
	goal, err := c.Search.Root(ctx, at)
	return err == nil && goal != nil && c.Search.Attempt(ctx, goal, conjectureEffort)
}
