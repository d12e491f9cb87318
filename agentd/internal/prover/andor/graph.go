package andor

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sourcegraph/conc/panics"

	"ecls/agentd/internal/prover/script"
	"ecls/internal/ec/checker"
)

// Goal is an OR node: one closed edge proves it. Goals that print alike are one node.
type Goal struct {
	// Text is the goal as EasyCrypt prints it.
	Text string
	// At is a state in which this goal is the first of Count open goals.
	At    checker.Prober
	Count int
	// Parent and Via say how the goal was first reached. A root has no Parent.
	Parent *Goal
	Via    Move
	// IsLast says that the move left no goal after this one, which makes it the main one.
	IsLast bool
	// Script is a known script that the generator should follow from here.
	Script []string

	step     int // the reported step that made it
	expanded bool
	moves    []Move // untried, best first
	tried    map[string]bool
	refusals []script.Refusal
	edges    []*edge
	proof    *edge
	effort   float64 // nominal seconds spent on this goal's own moves

	// The last appraisal.
	epoch   int
	busy    bool
	urgency float64
	spent   float64
	choice  *edge
}

// edge is an AND node: an accepted move, and the subgoals that it left.
type edge struct {
	move     Move
	outcome  checker.Outcome
	subgoals []*Goal
	choice   *Goal
}

// Since counts the moves with this tag on the way to the goal.
func (g *Goal) Since(tag string) int {
	count := 0
	for ; g != nil; g = g.Parent {
		if g.Via.Tag == tag {
			count++
		}
	}
	return count
}

// Closed reports whether the goal has a proof.
func (g *Goal) Closed() bool { return g.proof != nil }

func (g *Goal) descendsFrom(other *Goal) bool {
	for ; g != nil; g = g.Parent {
		if g == other {
			return true
		}
	}
	return false
}

func (g *Goal) addMoves(moves []Move) {
	for _, move := range moves {
		if move.Odds = min(move.Odds, 1); move.Odds > 0 {
			g.moves = append(g.moves, move)
		}
	}
	slices.SortStableFunc(g.moves, func(a, b Move) int { return cmp.Compare(a.Rank(), b.Rank()) })
}

// addMovesOf survives a generator that trips over an odd goal: that costs the goal its moves, and
// shows in the report of a failed search.
func (g *Goal) addMovesOf(generate func() []Move) {
	if fault := panics.Try(func() { g.addMoves(generate()) }); fault != nil {
		g.refusals = append(g.refusals, script.Refusal{Error: fmt.Sprint("ecls cannot read this goal: ", fault.Value)})
	}
}

// rivalry is what the odds of a move are multiplied by when a rival is accepted.
const rivalry = 0.45

func (g *Goal) discourage(rivals string) {
	for i := range g.moves {
		if rivals != "" && g.moves[i].Rivals == rivals {
			g.moves[i].Odds *= rivalry
		}
	}
	g.addMoves(nil)
}

// appraise finds, for every goal below g, the most urgent thing to do and how urgent it is: the
// least effort that g must deserve before that is worth doing. It is infinite when nothing is left.
func (g *Goal) appraise(epoch int) {
	if g.epoch == epoch || g.Closed() {
		return
	}
	g.epoch, g.busy = epoch, true
	defer func() { g.busy = false }()

	g.urgency, g.spent, g.choice = math.Inf(1), g.effort, nil
	switch {
	case !g.expanded:
		g.urgency = TacticPrice.Seconds()
	case len(g.moves) > 0:
		g.urgency = g.moves[0].Rank()
	}
	for _, e := range g.edges {
		urgency, spent, closed := e.appraise(epoch)
		if closed {
			g.proof = e
			return
		}
		if g.spent += spent; urgency < g.urgency {
			g.urgency, g.choice = urgency, e
		}
	}
}

// appraise rates an edge by its hardest subgoal, and never below what the edge has already used,
// so that alternatives share the effort by their odds. Work goes to the easiest subgoal, which
// finds a hopeless one early.
func (e *edge) appraise(epoch int) (urgency, spent float64, closed bool) {
	open := 0
	e.choice = nil
	for _, sub := range e.subgoals {
		if sub.busy {
			return math.Inf(1), 0, false
		}
		if sub.appraise(epoch); sub.Closed() {
			continue
		}
		open++
		urgency, spent = max(urgency, sub.urgency), spent+sub.spent
		if e.choice == nil || sub.urgency < e.choice.urgency {
			e.choice = sub
		}
	}
	if open == 0 {
		return 0, 0, true
	}
	// Each subgoal that closes is evidence for the move.
	doubt := (1 + float64(open)/float64(len(e.subgoals))) / 2
	return max(urgency, spent) / math.Pow(e.move.Odds, doubt), spent, false
}

// mostUrgent follows the last appraisal down to the goal whose own move is next.
func (g *Goal) mostUrgent() *Goal {
	for g.choice != nil {
		g = g.choice.choice
	}
	return g
}
