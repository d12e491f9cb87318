package andor

import (
	"context"
	"time"
)

// TacticPrice is what an ordinary tactic is taken to cost. Prices are nominal and never measured,
// so the order of a search does not depend on the machine.
const TacticPrice = 8 * time.Millisecond

// wrongTurnPrice is what it costs to find out that an accepted move leads nowhere.
const wrongTurnPrice = 200 * time.Millisecond

// Move is one way to go on from a goal.
type Move struct {
	// Rule names what proposed the move, for the statistics of a run.
	Rule string
	// Tactic is a sentence without its final dot.
	Tactic string
	// Odds is the chance, in (0, 1], that a provable goal has a proof that starts this way.
	Odds float64
	// Wait holds a cheap move back as if it cost this much, to let a solver call go first.
	Wait time.Duration
	// Solver is how long the tactic may call SMT solvers. It is zero if it calls none.
	Solver time.Duration
	// Closes refuses the move unless it leaves no subgoal.
	Closes bool
	// Tag names the kind of move, for generators that look at how a goal was reached.
	Tag string
	// Rivals names a group of moves of which one is enough. Each that is accepted lowers the odds of the rest.
	Rivals string
	// Optional marks a step that polishing should try to drop.
	Optional bool
	// Items are the lemmas that a closing tactic is given, and With writes it for fewer of them.
	Items []string
	With  func(items []string) string
	// Uses names the lemmas of a step in plain logic that a solver could take in its place.
	Uses []string
	// Next is the rest of a known script that this move belongs to.
	Next []string
	// More stands for moves that take work to find. Such a move has no Tactic.
	More func(ctx context.Context) []Move
}

// Generator proposes the moves for a goal.
type Generator func(ctx context.Context, goal *Goal) []Move

// Rank is the effort that a goal must deserve before the move is tried.
func (m *Move) Rank() float64 {
	price := (TacticPrice + m.Wait + m.Solver).Seconds()
	if !m.Closes && m.More == nil {
		price += (1 - m.Odds) * wrongTurnPrice.Seconds()
	}
	return price / m.Odds
}
