// Package prover is the prover that needs no model, no key and no network.
//
// [Prove] and [CloseGoal] search for a proof, [Repair] mends one, and [Minimise] shortens an smt
// call. The work is shared out below this package: rules proposes tactics, with the help of
// flow (which invariants?) and trial (is that even true?); andor decides
// what to try next; and script makes the result fit to keep. Nothing here says "proved": the
// caller takes the sentences to the gate.
package prover

import (
	"context"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/rules"
	"ecls/agentd/internal/prover/script"
	"ecls/compiler"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/tactic"
)

// Task is a place in a proof. The deadline of the context that goes with it is the budget.
type Task struct {
	File *compiler.File
	// Offset is the end of the lemma's statement, which fixes what is in scope.
	Offset int
	At     checker.Prober
	// Neighbours allows the proofs of similar lemmas in the file to be adapted.
	Neighbours bool
	// Closer, if set, returns the sentences with which somebody else has closed a goal.
	Closer func(goal string) []string
	// OnStep, if set, hears of every tactic that the search tries.
	OnStep func(Step)
}

// Step is one tactic that the search put to the checker.
type Step = andor.Step

// Result is a proof, or the best part of one.
type Result struct {
	// Closed says that the sentences close the goals that were asked for.
	Closed bool
	// Sentences has one sentence an entry, with its bullet and its indentation. It has `admit.` for each open goal.
	Sentences []string
	// Open holds the goals that are admitted, and Failed the last tactics that were refused on them.
	Open   []string
	Failed []Failure
	andor.Counts
}

// Failure is a tactic that did not work on a goal.
type Failure struct{ Goal, Tactic, Error string }

const (
	// reserve is the share of the budget that is kept for laying out and replaying a late proof.
	reserve = 0.04
	// polishTime bounds the polishing of a proof.
	polishTime = 8 * time.Second
)

// prover is the state of one task.
type prover struct {
	Task
	checker *script.Checker
	mover   *rules.Mover
	search  *andor.Search
}

func newProver(task Task) *prover {
	p := &prover{Task: task, checker: &script.Checker{}}
	p.mover = rules.NewMover(task.File, task.Offset, p.checker)
	p.search = andor.New(p.checker, func(ctx context.Context, goal *andor.Goal) []andor.Move {
		if task.Closer != nil && goal.Script == nil {
			goal.Script = task.Closer(goal.Text)
		}
		return p.mover.Moves(ctx, goal)
	}, task.OnStep)
	p.mover.Search = p.search
	return p
}

// Prove closes every goal of the state. Its error is a fault of the checker: when the context
// ends, the result is the best partial proof.
func Prove(ctx context.Context, task Task) (Result, error) {
	goals, err := task.At.Goals(ctx)
	if err != nil {
		return Result{}, err
	}
	return newProver(task).closeGoals(ctx, task.At, len(goals), nil)
}

// CloseGoal is Prove for the first goal alone.
func CloseGoal(ctx context.Context, task Task) (Result, error) {
	return newProver(task).closeGoals(ctx, task.At, 1, nil)
}

// closeGoals works on the first count goals in turn. Each may use its share of the time that is left.
func (p *prover) closeGoals(ctx context.Context, at checker.Prober, count int, known []string) (Result, error) {
	var proofs []*script.Proof
	for next := at; len(proofs) < count; {
		goal, err := p.search.Root(context.WithoutCancel(ctx), next)
		if err != nil || goal == nil {
			return Result{}, err
		}
		if err := p.solve(ctx, goal, known, (1-reserve)/float64(min(count-len(proofs), 2))); err != nil {
			return Result{}, err
		}
		if proofs = append(proofs, goal.Proof()); len(proofs) < count {
			outcome, err := p.checker.Try(context.WithoutCancel(ctx), next, "admit", 0)
			if err != nil || !outcome.Accepted {
				return Result{}, err
			}
			next = outcome.After
		}
	}
	return p.finish(ctx, at, proofs), nil
}

func (p *prover) solve(ctx context.Context, goal *andor.Goal, known []string, share float64) error {
	ctx, cancel := withShare(ctx, share)
	defer cancel()
	goal.Script = known
	if _, isMidProof := goal.At.Previous(); p.Neighbours && !isMidProof {
		for _, neighbour := range neighbours(p.File.Source, p.Offset) {
			p.search.Suggest(goal, rules.Script("follow/neighbour", neighbour.sentences, neighbour.likeness)...)
		}
	}
	return p.search.Solve(ctx, goal)
}

// withShare ends a context after that share of its remaining time.
func withShare(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, isBounded := ctx.Deadline()
	if !isBounded {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}

// finish polishes the proofs and lays them out. If the checker does not take the result, it gets
// the tactics as they were found.
func (p *prover) finish(ctx context.Context, at checker.Prober, proofs []*script.Proof) Result {
	result := Result{Counts: p.search.Counts}
	polishing, cancel := withShare(ctx, 0.7)
	defer cancel()
	polishing, stop := context.WithTimeout(polishing, p.checker.Stretch(polishTime))
	defer stop()
	var found []string
	for _, proof := range proofs {
		found = append(found, proof.Plain()...)
		script.Polish(polishing, p.checker, proof)
		for _, open := range proof.Open() {
			result.Open = append(result.Open, open.Goal)
			for _, refusal := range open.Refusals {
				result.Failed = append(result.Failed, Failure{open.Goal, refusal.Tactic, refusal.Error})
			}
		}
	}
	result.Closed, result.Sentences = len(result.Open) == 0, p.layOut(context.WithoutCancel(ctx), at, proofs)
	if result.Closed && isRefuted(ctx, at, result.Sentences, len(proofs)) {
		result.Sentences = found
	}
	return result
}

func (p *prover) layOut(ctx context.Context, at checker.Prober, proofs []*script.Proof) []string {
	bullets := tactic.BulletsAt(p.File.Source, at)
	if lead := bullets.Lead(ctx, at); lead != "" {
		return tactic.Under(lead+" ", script.Bulleted(proofs, bullets.Within(lead)))
	}
	return script.Bulleted(proofs, bullets)
}

// isRefuted reports whether the checker shows in time that the sentences do not close that many goals.
func isRefuted(ctx context.Context, at checker.Prober, sentences []string, count int) bool {
	ctx, cancel := withShare(ctx, 0.6)
	defer cancel()
	start, end := replay(ctx, at, nil), replay(ctx, at, sentences)
	return ctx.Err() == nil && (end.accepted < len(sentences) || end.goals != start.goals-count)
}
