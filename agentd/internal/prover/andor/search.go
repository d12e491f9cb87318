// Package andor is a deterministic best-first AND/OR search over checker states.
//
// It knows no tactic. A [Generator] proposes moves with their odds, and the search gives each
// alternative effort in proportion to its odds, so cheap and likely moves go first and a wrong
// turn cannot use up the budget. Subgoals are independent in EasyCrypt: each is reached by
// admitting those before it, and solved once however often it comes up.
package andor

import (
	"context"
	"math"
	"slices"
	"strconv"
	"time"

	"ecls/agentd/internal/prover/script"
	"ecls/internal/ec/checker"
)

// Step reports one tactic that was put to the checker.
type Step struct {
	// ID counts from 1. Parent is the step that made the goal, or 0.
	ID, Parent   int
	Rule, Tactic string
	Accepted     bool
	// Subgoals is how many goals an accepted tactic left in place of its own.
	Subgoals int
	Elapsed  time.Duration
}

// Counts sums up a search.
type Counts struct {
	Tried int
	// Backtracks counts the moves tried on a goal that already had an unfinished branch.
	Backtracks int
	// Won has the rule of each step of the proofs that were found.
	Won []string
}

// Search holds the goals met so far. It is not safe for concurrent use.
type Search struct {
	Counts
	checker  *script.Checker
	generate Generator
	onStep   func(Step)

	goals  map[string]*Goal
	epoch  int
	effort float64
	fault  error
}

// New returns an empty search. onStep may be nil.
func New(checker *script.Checker, generate Generator, onStep func(Step)) *Search {
	return &Search{checker: checker, generate: generate, onStep: onStep, goals: map[string]*Goal{}}
}

// Root returns the node of a state's first goal, or nil if none is open.
func (s *Search) Root(ctx context.Context, at checker.Prober) (*Goal, error) {
	goals, err := at.Goals(ctx)
	if err != nil || len(goals) == 0 {
		return nil, err
	}
	return s.goalAt(at, goals, nil, Move{}), nil
}

// Suggest adds moves to a goal.
func (s *Search) Suggest(goal *Goal, moves ...Move) { goal.addMoves(moves) }

// Charge counts work that a generator does for itself against the goal that asked for it.
func (s *Search) Charge(effort time.Duration) { s.effort += effort.Seconds() }

// Solve searches until the goal is closed, no move is left or ctx ends. Its error is a fault of
// the checker, never the end of ctx.
func (s *Search) Solve(ctx context.Context, goal *Goal) error {
	s.run(ctx, goal, math.Inf(1))
	s.credit(goal)
	return s.fault
}

func (s *Search) credit(goal *Goal) {
	if goal.Closed() {
		s.Won = append(s.Won, goal.proof.move.Rule)
		for _, sub := range goal.proof.subgoals {
			s.credit(sub)
		}
	}
}

// Attempt reports whether the goal closes by moves that deserve at most this effort. A generator
// may call it, to ask the checker whether a conjecture holds.
func (s *Search) Attempt(ctx context.Context, goal *Goal, effort time.Duration) bool {
	s.run(ctx, goal, effort.Seconds())
	return goal.Closed()
}

func (s *Search) run(ctx context.Context, root *Goal, limit float64) {
	for {
		s.epoch++
		root.appraise(s.epoch)
		if root.Closed() || root.urgency > limit || math.IsInf(root.urgency, 1) || s.fault != nil || ctx.Err() != nil {
			return
		}
		goal, before := root.mostUrgent(), s.effort
		s.advance(ctx, goal)
		goal.effort += s.effort - before
	}
}

// advance makes the goal's next move. Cheap moves of about the same rank follow at once while
// they are refused, since leaving the goal and coming back costs more than they do.
func (s *Search) advance(ctx context.Context, goal *Goal) {
	if !goal.expanded {
		goal.expanded = true
		goal.addMovesOf(func() []Move { return s.generate(ctx, goal) })
		return
	}
	batch := 2 * goal.moves[0].Rank()
	for {
		move := goal.moves[0]
		goal.moves = goal.moves[1:]
		if move.More != nil {
			goal.addMovesOf(func() []Move { return move.More(ctx) })
			return
		}
		if s.play(ctx, goal, move) || move.Solver > 0 || len(goal.moves) == 0 || ctx.Err() != nil {
			return
		}
		if next := &goal.moves[0]; next.Rank() > batch || next.Solver > 0 || next.More != nil {
			return
		}
	}
}

// play tries a move, and reports whether the goal gained an edge.
func (s *Search) play(ctx context.Context, goal *Goal, move Move) bool {
	kind := move.Tactic + strconv.FormatBool(move.Closes)
	key := kind + move.Solver.String()
	if goal.tried[key] || goal.tried[kind] || isTooLateFor(ctx, move) {
		return false
	}
	goal.tried[key] = true
	answer, err := s.checker.Try(ctx, goal.At, move.Tactic, move.Solver)
	if err != nil {
		s.fail(ctx, err)
		return false
	}
	// More time would not change an answer.
	goal.tried[kind] = !answer.TimedOut
	left := len(answer.Goals) - goal.Count + 1
	accepted := answer.Accepted && left >= 0 && (left == 0 || !move.Closes)
	s.record(goal, move, answer, accepted, left)
	if !accepted {
		return false
	}
	if len(move.Items) > longList {
		// Polishing comes last, and may find the budget spent.
		step := &script.Proof{At: goal.At, Count: goal.Count, Solver: true, Elapsed: answer.Elapsed, Items: move.Items, With: move.With, Refusals: goal.refusals}
		s.checker.Minimise(ctx, step)
		move.Tactic, move.Items, move.With, answer.Elapsed = step.Tactic, step.Items, step.With, step.Elapsed
	}
	subgoals := s.subgoals(ctx, goal, move, answer, left)
	if len(subgoals) < left || slices.ContainsFunc(goal.edges, func(e *edge) bool { return repeats(e, move, subgoals) }) {
		return false
	}
	goal.edges = append(goal.edges, &edge{move: move, outcome: answer, subgoals: subgoals})
	goal.discourage(move.Rivals)
	return true
}

// longList is the most lemmas that a step may name until it is polished.
const longList = 8

// isTooLateFor reports whether a move has so many lemmas that no time would be left to reduce
// them. That takes about a solver call for each, up to a few dozen.
func isTooLateFor(ctx context.Context, move Move) bool {
	deadline, isBounded := ctx.Deadline()
	return isBounded && len(move.Items) > longList && time.Until(deadline) < time.Duration(min(len(move.Items), 40))*100*time.Millisecond
}

// repeats reports whether e already leaves these subgoals, and keeps the better odds if so.
func repeats(e *edge, move Move, subgoals []*Goal) bool {
	if !slices.Equal(e.subgoals, subgoals) {
		return false
	}
	e.move.Odds = max(e.move.Odds, move.Odds)
	return true
}

func (s *Search) record(goal *Goal, move Move, answer checker.Outcome, accepted bool, left int) {
	s.effort += TacticPrice.Seconds()
	switch {
	case move.Solver > 0 && !accepted:
		s.effort += move.Solver.Seconds()
	case answer.TimedOut:
		s.effort += script.TacticLimit.Seconds()
	}
	s.Tried++
	if len(goal.edges) > 0 {
		s.Backtracks++
	}
	if !accepted {
		left = 0
		goal.refusals = append(goal.refusals[max(len(goal.refusals)-keptRefusals+1, 0):], script.Refusal{Tactic: move.Tactic + ".", Error: complaint(answer)})
	}
	if s.onStep != nil {
		s.onStep(Step{ID: s.Tried, Parent: goal.step, Rule: move.Rule, Tactic: move.Tactic + ".", Accepted: accepted, Subgoals: left, Elapsed: answer.Elapsed})
	}
}

// subgoals visits each goal that a move left. It stops short if the move leads in a circle.
func (s *Search) subgoals(ctx context.Context, parent *Goal, move Move, outcome checker.Outcome, count int) []*Goal {
	var subgoals []*Goal
	for i := range count {
		if i > 0 {
			var err error
			if outcome, err = s.checker.Try(ctx, outcome.After, "admit", 0); err != nil || !outcome.Accepted {
				s.fail(ctx, err)
				break
			}
		}
		goal := s.goalAt(outcome.After, outcome.Goals, parent, move)
		if parent.descendsFrom(goal) {
			break
		}
		goal.IsLast = goal.IsLast || i == count-1
		subgoals = append(subgoals, goal)
	}
	return subgoals
}

func (s *Search) goalAt(at checker.Prober, goals []string, parent *Goal, via Move) *Goal {
	text := goals[0]
	goal, known := s.goals[text]
	if !known {
		goal = &Goal{Text: text, At: at, Count: len(goals), Parent: parent, Via: via, step: s.Tried, tried: map[string]bool{}}
		s.goals[text] = goal
	}
	return goal
}

func (s *Search) fail(ctx context.Context, err error) {
	if ctx.Err() == nil && s.fault == nil {
		s.fault = err
	}
}

// keptRefusals is how many of its last refused moves a goal remembers, for the report of a failed search.
const keptRefusals = 5

func complaint(answer checker.Outcome) string {
	switch {
	case answer.TimedOut:
		return "no answer in the time given"
	case answer.Accepted:
		return "does not close the goal"
	}
	return answer.Error
}
