package rules

import (
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/compiler"
	"ecls/internal/ec/goal"
)

func init() {
	register(rule{Name: "resource", On: judgement | probabilities | atStatement, Yields: []string{"bound"}, Propose: (*site).resources})
}

// resources asks the proof-state compiler for the lemmas that apply here, or would after a call is
// opened. It also knows the functors that forward a procedure, and the facts that prove premises.
func (s *site) resources() []andor.Move {
	name := "resource/tactic"
	if s.layer&atStatement != 0 {
		if name = "resource/call"; !s.endsInCall() {
			return nil
		}
	}
	return []andor.Move{s.later(150*time.Millisecond, func() (moves []andor.Move) {
		candidates, _ := compiler.Candidates(s.ctx, s.file, s.offset, s.node.At) // A fault shows again at the next tactic.
		for _, candidate := range candidates {
			isUsed := slices.ContainsFunc(s.chain.links, func(l link) bool { return l.name == candidate.Name })
			if !isUsed && (s.layer != probabilities || !s.has(candidate.Name)) {
				moves = append(moves, s.resourceMoves(name, candidate)...)
			}
		}
		return moves
	})}
}

func (s *site) resourceMoves(name string, candidate compiler.Candidate) (moves []andor.Move) {
	isTermination := candidate.Kind == "losslessness"
	for _, tactic := range firstOf(candidate.Tactics, 3) {
		move := rivalling("resource", step(name, "%s", strings.TrimSuffix(tactic, ".")))
		switch {
		case strings.Contains(tactic, "rewrite ") || strings.HasPrefix(tactic, "have") || strings.Contains(tactic, "_trans"):
			if s.node.Since(tagHop) >= maxHops {
				continue
			}
			move = tagged(tagHop, renamed("resource/hop", move))
		case isTermination && s.goal.Kind == goal.Equiv:
			move.Odds *= odds("resource/termination-in-equiv")
		}
		moves = append(moves, move)
	}
	if candidate.Depth > 0 && candidate.Position != "" && !isTermination {
		side := map[int]string{1: "{1}", 2: "{2}"}[candidate.Side]
		moves = append(moves, rivalling(tagInline, tagged(tagInline, step("resource/inline", "inline%s %s", side, candidate.Position))))
	}
	return moves
}
