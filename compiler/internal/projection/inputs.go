package projection

import (
	"context"
	"iter"
	"slices"

	"ecls/compiler/internal/chain"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
)

const (
	maxInputs  = 16  // goals that are visited for one step of a chain
	maxHistory = 400 // sentences that History goes back
)

// Inputs yields a state for each goal that a step of a sentence may receive, with that goal as its focus.
// Before is the state before the sentence. It yields nothing if the earlier steps are refused or leave no goal.
//
// The goals ahead of the wanted one are admitted to get them out of the way, so the states serve for probes only.
func Inputs(ctx context.Context, before checker.Prober, sentence chain.Sentence, step chain.Step) iter.Seq[checker.Prober] {
	goals, _ := before.Goals(ctx)
	at, _ := Run(ctx, before, sentence.Before(step.Start))
	return Each(ctx, at, max(len(goals)-1, 0))
}

// Received is Inputs without the goals that a branch or a selector, such as `first`, keeps from the step.
func Received(ctx context.Context, before checker.Prober, sentence chain.Sentence, step chain.Step) []checker.Prober {
	inputs := slices.Collect(Inputs(ctx, before, sentence, step))
	if len(inputs) < 2 || !sentence.IsSelected(step) {
		return inputs
	}
	// With admit in the step's place, the goals that it gets are those that vanish.
	admitted := chain.Parse(sentence.With(source.Edit{Span: step.Span, Text: "admit"}), sentence.Start)
	_, outcome, _ := tactic.Try(ctx, before, admitted.Through(step))
	all, _ := inputs[0].Goals(ctx)
	if !outcome.Accepted {
		return inputs
	}
	var received []checker.Prober
	left := outcome.Goals
	for i, at := range inputs[:min(len(inputs), len(all))] {
		if len(left) > 0 && goal.Claim(left[0]) == goal.Claim(all[i]) {
			left = left[1:]
		} else {
			received = append(received, at)
		}
	}
	if len(received) == 0 {
		return inputs
	}
	return received
}

// Each yields a state for each goal of a state but the last few, as Inputs does. The state may be nil.
func Each(ctx context.Context, at checker.Prober, skipped int) iter.Seq[checker.Prober] {
	return func(yield func(checker.Prober) bool) {
		for i := 0; at != nil && i < maxInputs; i++ {
			goals, _ := at.Goals(ctx)
			if len(goals) <= skipped || !yield(at) || len(goals) == skipped+1 {
				return
			}
			at, _ = Run(ctx, at, "admit.")
		}
	}
}

// History returns the steps that led to a step of a sentence, the latest first: those of its own chain
// one by one, without the goals that they left, and then the sentences that its goal descends from.
func History(ctx context.Context, before checker.Prober, sentence chain.Sentence, step chain.Step) ([]*Transition, error) {
	var history []*Transition
	for earlier, ok := sentence.Done(step.Start); ok; earlier, ok = sentence.Done(earlier.Start) {
		from, err := Run(ctx, before, sentence.Before(earlier.Start))
		if err != nil || from == nil {
			return history, err
		}
		t, err := transition(ctx, checker.Step{Before: from, Text: sentence.Text(earlier.Span), Span: earlier.Span}, nil)
		if err != nil {
			return history, err
		}
		history = append(history, t)
	}
	goals, err := before.Goals(ctx)
	if err != nil {
		return history, err
	}
	last, err := Preceding(ctx, before, goals)
	if err != nil {
		return history, err
	}
	earlier, err := ancestors(ctx, last, len(goals), maxHistory)
	return append(history, earlier...), err
}
