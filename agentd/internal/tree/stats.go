package tree

import (
	"ecls/agentd/internal/job"
	"ecls/agentd/internal/runlog"
	"ecls/internal/prose"
)

// effort sums up what the branches have spent.
type effort struct {
	// proposed holds each pair of goal and tactic that has been counted.
	proposed map[string]bool
	counts   runlog.Counts
	// wastedTokens and wastedCost were spent by a branch that was stumbling.
	wastedTokens int
	wastedCost   float64
}

// count runs before the event moves its branch.
func (t *Tree) count(b *Branch, e runlog.Event) {
	switch sum := &t.effort.counts; e.Kind {
	case runlog.Turn:
		b.Turns++
	case runlog.Step, runlog.Probe, runlog.Reject:
		t.countAttempt(b, e)
	case runlog.Undo:
		sum.Backtracks++
	case runlog.Usage:
		b.Tokens, b.Cost = b.Tokens+e.Tokens, b.Cost+e.Cost
		if b.stumbling {
			t.effort.wastedTokens += e.Tokens
			t.effort.wastedCost += e.Cost
		}
	case runlog.Tally:
		b.Rejections += e.Counts.Rejections
		sum.Attempts += e.Counts.Attempts
		sum.Rejections += e.Counts.Rejections
		sum.Backtracks += e.Counts.Backtracks
		sum.Took += e.Counts.Took
		sum.Wasted += e.Counts.Wasted
		sum.Rules.Add(e.Counts.Rules)
	}
}

func (t *Tree) countAttempt(b *Branch, e runlog.Event) {
	if b.stumbling = e.Kind == runlog.Reject; b.stumbling {
		b.Rejections++
	}
	key := prose.OneLine(e.Text)
	if goals := b.State.Goals; len(goals) > 0 {
		key += "\x00" + goals[0]
	}
	if e.Tallied || t.effort.proposed[key] {
		return
	}
	t.effort.proposed[key] = true
	sum := &t.effort.counts
	sum.Attempts++
	sum.Took += e.Took
	if b.stumbling {
		sum.Rejections++
		sum.Wasted += e.Took
	}
}

// Rules says how the built-in prover's rules have fared.
func (t *Tree) Rules() job.Rules { return t.effort.counts.Rules }

// Stats measures the search so far.
func (t *Tree) Stats() job.Stats {
	sum := t.effort.counts
	stats := job.Stats{Branches: len(t.Branches), Attempts: sum.Attempts, Rejections: sum.Rejections, Backtracks: sum.Backtracks}
	if len(t.States) > 0 {
		stats.LoadSeconds = t.States[0].At.Duration().Seconds()
	}
	for _, b := range t.Branches {
		stats.Turns += b.Turns
		stats.Tokens += b.Tokens
		stats.Cost += b.Cost
	}
	switch {
	case stats.Cost > 0:
		stats.Friction = t.effort.wastedCost / stats.Cost
	case stats.Tokens > 0:
		stats.Friction = float64(t.effort.wastedTokens) / float64(stats.Tokens)
	case sum.Took > 0:
		stats.Friction = float64(sum.Wasted) / float64(sum.Took)
	}
	return stats
}
