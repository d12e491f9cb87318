// Package liveness is the third pass. It finds which of a goal's candidates can be used at the frontier.
//
// Its input is the snapshot and its IR. Its output gives each resource a status. A resource is live
// when EasyCrypt has just accepted a tactic that uses it, blocked while the structure that it needs
// is hidden or behind the frontier, and stale once a step has consumed that structure. For a move,
// the pass tells the level in the tactic pyramid and the resources that it keeps and loses.
package liveness

import (
	"context"
	"slices"

	"ecls/compiler/internal/binding"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/tactic"
)

// Limits that keep the view short and quick.
const (
	// MaxResources is the length of the list, whatever the statuses.
	MaxResources = 12
	maxStale     = 3
	// MaxProbed is the number of candidates that are tried.
	MaxProbed = 20
	// StaleHistory is the number of steps that are searched for consumed structure.
	StaleHistory = 12
)

// Resource is a candidate with its status.
type Resource struct {
	*proofir.Candidate
	// Solution holds the arguments. It is nil for an invariant.
	Solution *binding.Solution
	Status   view.Status
	Reason   string
	// Move is the tactic that was accepted, or the likeliest one that was not.
	Move binding.Move
	// Subgoals is the number of goals that a live Move puts in place of the focus.
	Subgoals int
	// ConsumedBy is the step that made the resource stale.
	ConsumedBy *projection.Transition
}

// Assess gives the status of the candidates that are nearest to the frontier: live ones first, then blocked, then stale.
func Assess(ctx context.Context, snapshot *projection.Snapshot, ir *proofir.IR) ([]Resource, error) {
	var live, blocked []Resource
	for _, c := range ir.Candidates[:min(len(ir.Candidates), MaxProbed)] {
		r, err := Probe(ctx, snapshot.Prober, ir, c)
		if err != nil {
			return nil, err
		}
		if r.Status != view.Live {
			blocked = append(blocked, r)
		} else if live = append(live, r); len(live) == MaxResources {
			return live, nil
		}
	}
	stale, err := findStale(ctx, snapshot, ir)
	stale = stale[:min(len(stale), maxStale, MaxResources-len(live))]
	blocked = blocked[:min(len(blocked), MaxResources-len(live)-len(stale))]
	return slices.Concat(live, blocked, stale), err
}

// Moves proposes the tactics that would use a candidate. The solution is nil for an invariant.
func Moves(ir *proofir.IR, c *proofir.Candidate) (*binding.Solution, []binding.Move) {
	if c.Signature == nil {
		return nil, binding.InvariantMoves(c)
	}
	solution := binding.Solve(ir, c)
	return solution, solution.Moves()
}

// Probe finds whether one candidate is live or blocked, in the state whose focus ir describes.
func Probe(ctx context.Context, at checker.Prober, ir *proofir.IR, c *proofir.Candidate) (Resource, error) {
	solution, moves := Moves(ir, c)
	r := Resource{Candidate: c, Solution: solution, Status: view.Blocked, Move: binding.Move{Explicit: true}}
	goals, err := at.Goals(ctx)
	if err != nil {
		return r, err
	}
	refusal := ""
	for i, move := range moves {
		tried, outcome, err := tactic.Try(ctx, at, move.Tactic)
		if err != nil {
			return r, err
		}
		if outcome.Accepted {
			move.Tactic = tried
			r.Status, r.Reason, r.Move, r.Subgoals = view.Live, Subject(c), move, len(outcome.Goals)-len(goals)+1
			return r, nil
		}
		if i == 0 {
			r.Move, refusal = move, outcome.Error
		}
	}
	r.Reason = Obstacle(ir, c, refusal)
	return r, ir.Library.Err()
}
