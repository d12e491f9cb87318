package script

import (
	"context"
	"fmt"
	"time"

	"ecls/internal/ec/checker"
	"ecls/internal/ec/tactic"
)

const (
	// TacticLimit is how long a tactic that calls no solver may run.
	TacticLimit = 1500 * time.Millisecond

	// usualOverhead is what the easiest smt call takes on an idle machine.
	usualOverhead = 120 * time.Millisecond
	slowestPace   = 8.0
	// cutsPerReading is how many calls may be cut short before the pace is measured again.
	cutsPerReading = 6
)

// Checker tries tactics under time limits. Limits are stated for an idle machine, and stretched by
// how slowly the easiest smt call runs on this one, so that load delays a proof and does not lose it.
type Checker struct {
	pace float64
	cuts int
}

// Stretch returns how long work takes here that takes that long on an idle machine.
func (c *Checker) Stretch(idle time.Duration) time.Duration {
	return time.Duration(max(c.pace, 1) * float64(idle))
}

// Try runs a tactic, which may call solvers for that long if solver is not zero.
func (c *Checker) Try(ctx context.Context, at checker.Prober, text string, solver time.Duration) (checker.Outcome, error) {
	limit := solver
	if solver == 0 {
		limit = TacticLimit
	}
	given := c.Stretch(limit)
	outcome, err := c.TryFor(ctx, at, text, given)
	if err != nil || !outcome.TimedOut {
		return outcome, err
	}
	if c.cuts++; c.cuts%cutsPerReading == 1 {
		c.measurePace(ctx, at)
	}
	if c.Stretch(limit) > 2*given {
		return c.TryFor(ctx, at, text, c.Stretch(limit))
	}
	return outcome, nil
}

// TryFor runs a tactic for at most limit as the clock goes. Zero means the limit of a plain tactic.
func (c *Checker) TryFor(ctx context.Context, at checker.Prober, text string, limit time.Duration) (checker.Outcome, error) {
	if limit == 0 {
		limit = c.Stretch(TacticLimit)
	}
	_, outcome, err := tactic.Try(checker.WithLimit(ctx, limit), at, text+".")
	return outcome, err
}

// measurePace times a fact that no solver has to think about, and that no cache has seen.
func (c *Checker) measurePace(ctx context.Context, at checker.Prober) {
	probe := fmt.Sprintf("have _ : forall (x%d : bool), x%[1]d => x%[1]d by (clear; smt())", c.cuts)
	if outcome, err := c.TryFor(ctx, at, probe, slowestPace*usualOverhead); err == nil && (outcome.Accepted || outcome.TimedOut) {
		c.pace = min(float64(outcome.Elapsed)/float64(usualOverhead), slowestPace)
		if outcome.TimedOut {
			c.pace = slowestPace
		}
	}
}
