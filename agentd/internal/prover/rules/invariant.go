package rules

import (
	"slices"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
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
	name      string
	odds      float64
	conjuncts []*syntax.Node
}

func guess(name string, conjuncts []*syntax.Node) proposal {
	return proposal{name, odds(name), conjuncts}
}

func (p proposal) times(factor float64) proposal {
	p.odds *= factor
	return p
}

// guesses turns proposals into moves. Of those that coincide, the likeliest counts.
func (s *site) guesses(tactic func(invariant string) string, proposals []proposal) []andor.Move {
	var moves []andor.Move
	for _, p := range proposals {
		move := andor.Move{Rule: p.name, Odds: p.odds, Tactic: tactic(s.write(flow.Independent(p.conjuncts)...))}
		if at := slices.IndexFunc(moves, func(m andor.Move) bool { return m.Tactic == move.Tactic }); at < 0 {
			moves = append(moves, move)
		} else if move.Odds > moves[at].Odds {
			moves[at] = move
		}
	}
	return moves
}

// refinement starts from every candidate, and drops those that the checker cannot show to hold at
// the start, if there is a way to ask, or to be kept. It proposes what is left.
func (s *site) refinement(name string, tactic func(string) string, candidates []*syntax.Node, initially func(string) string) andor.Move {
	return s.later(refinementWait, func() []andor.Move {
		candidates = firstOf(term.Distinct(candidates), maxCandidates)
		if initially != nil {
			candidates = slices.DeleteFunc(candidates, func(candidate *syntax.Node) bool {
				outcome := s.try(initially(s.write(candidate)))
				return outcome == nil || !s.holds(outcome.After)
			})
		}
		for before := -1; before != len(candidates) && len(candidates) > 0 && s.ctx.Err() == nil; {
			before = len(candidates)
			candidates = s.kept(tactic(s.write(candidates...)), candidates)
		}
		return []andor.Move{step(name, "%s", tactic(s.write(flow.Independent(candidates)...)))}
	})
}

// kept returns the candidates that each body or oracle keeps, when the tactic assumes all of them.
func (s *site) kept(tactic string, candidates []*syntax.Node) []*syntax.Node {
	outcome := s.try(tactic)
	for outcome != nil && len(outcome.Goals) > s.node.Count {
		if at := outcome.After; !s.holds(at) {
			candidates = slices.DeleteFunc(candidates, func(candidate *syntax.Node) bool { return !s.keeps(at, candidate) })
		}
		next, err := s.Checker.Try(s.ctx, outcome.After, "admit", 0)
		if outcome = &next; err != nil || !next.Accepted {
			break
		}
	}
	return candidates
}

func (s *site) keeps(at checker.Prober, candidate *syntax.Node) bool {
	outcome, err := s.Checker.Try(s.ctx, at, "conseq (_ : _ ==> "+s.write(candidate)+"); first admit", 0)
	return err == nil && outcome.Accepted && s.holds(outcome.After)
}

// holds reports whether a short search closes the first goal of a state.
func (s *site) holds(at checker.Prober) bool {
	goal, err := s.Search.Root(s.ctx, at)
	return err == nil && goal != nil && s.Search.Attempt(s.ctx, goal, conjectureEffort)
}

// demands returns the parts of the postcondition, with those that later calls have put in it.
func (s *site) demands() []*syntax.Node {
	bound := term.Bound(s.post)
	var demands []*syntax.Node
	var collect func(t *syntax.Node)
	collect = func(t *syntax.Node) {
		for _, part := range term.Claims(t) {
			switch {
			case part.Is(syntax.Let):
				collect(part.Body())
			case part.Is(syntax.Forall) && term.Any(part, func(t *syntax.Node) bool { return term.IsOp(t, "&&") }):
				collect(part.Body())
			case term.IsOp(part, "=>") && term.Any(part.Left(), func(t *syntax.Node) bool { return bound[t.Text] }):
				collect(part.Right())
			case !slices.ContainsFunc(term.Symbols(part), func(symbol string) bool { return bound[symbol] }):
				demands = append(demands, part)
			}
		}
	}
	collect(s.post)
	return demands
}
