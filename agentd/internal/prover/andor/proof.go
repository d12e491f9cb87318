package andor

import "ecls/agentd/internal/prover/script"

// partialDepth bounds an unfinished proof, whose graph may have cycles.
const partialDepth = 40

// Proof returns the goal's proof. Without one, it returns the likeliest line as far as it can be
// trusted, with open leaves.
func (g *Goal) Proof() *script.Proof { return g.proofWithin(partialDepth) }

func (g *Goal) proofWithin(depth int) *script.Proof {
	proof := &script.Proof{At: g.At, Count: g.Count, Goal: g.Text, Refusals: g.refusals}
	e := g.proof
	if e == nil && depth > 0 {
		e = g.likeliest()
	}
	if e == nil {
		return proof
	}
	proof.Tactic, proof.Optional, proof.Items, proof.With = e.move.Tactic, e.move.Optional, e.move.Items, e.move.With
	proof.Uses = e.move.Uses
	proof.Solver, proof.Elapsed, proof.Verbatim = e.move.Solver > 0, e.outcome.Elapsed, e.move.Next != nil
	for _, sub := range e.subgoals {
		proof.Subs = append(proof.Subs, sub.proofWithin(depth-1))
	}
	return proof
}

// likeliest returns the open edge that a person would most want to go on from: a likely move, or
// a guess that closed most of its subgoals. Steps that only shuffle a formula are left out.
func (g *Goal) likeliest() *edge {
	var best *edge
	bestMerit := 0.6
	for _, e := range g.edges {
		merit := e.move.Odds
		for _, sub := range e.subgoals {
			if sub.Closed() {
				merit += 0.5 / float64(len(e.subgoals))
			}
		}
		if merit > bestMerit && !e.move.Optional {
			best, bestMerit = e, merit
		}
	}
	return best
}
