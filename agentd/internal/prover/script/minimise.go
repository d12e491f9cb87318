package script

import (
	"context"
	"time"

	"ecls/internal/ec/tactic"
)

// shortList is the length above which a list is gone through again: a solver that was busy with
// many lemmas may have run out of time without one that it does not need.
const shortList = 4

// allowance is the solver time for a variant of a step: a variant that is much slower is no gain.
func (c *Checker) allowance(step *Proof) time.Duration {
	if !step.Solver {
		return 0
	}
	return step.Elapsed*5/4 + c.Stretch(100*time.Millisecond)
}

// Minimise reduces the lemmas of a closing step, as far as it gets before ctx ends.
func (c *Checker) Minimise(ctx context.Context, step *Proof) {
	if step.With == nil || len(step.Subs) > 0 {
		return
	}
	refused := map[string]bool{}
	for _, refusal := range step.Refusals {
		refused[refusal.Tactic] = refusal.Tactic == step.With(nil)+"."
	}
	suffices := func(items []string) bool {
		tactic := step.With(items)
		if refused[tactic+"."] || ctx.Err() != nil {
			return false
		}
		answer, err := c.TryFor(ctx, step.At, tactic, c.allowance(step))
		closes := err == nil && answer.Accepted && len(answer.Goals) < step.Count
		if refused[tactic+"."] = !closes; closes {
			step.Elapsed = min(step.Elapsed, answer.Elapsed)
		}
		return closes
	}
	if len(step.Items) > 0 && suffices(nil) {
		step.Items = nil
	}
	for again := true; again; {
		before := len(step.Items)
		step.Items = tactic.Fewest(step.Items, suffices)
		again = shortList < len(step.Items) && len(step.Items) < before
	}
	if step.Tactic = step.With(step.Items); ctx.Err() == nil && len(step.Items) <= shortList {
		step.With = nil
	}
}
