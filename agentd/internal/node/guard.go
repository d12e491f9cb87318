package node

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"strings"
	"time"

	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/tree"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
	"ecls/internal/prose"
)

// slowTry is the time from which a failed try is worth a line of the log.
const slowTry = 50 * time.Millisecond

// guarded is a checker state in the hands of a branch. Its slow failures are nearly all of a
// search's time, so it logs them: other branches hear of them at once, and a search that starts
// over after a kill gets them back without the checker.
type guarded struct {
	checker.Prober
	n *Node
}

func (g guarded) Try(ctx context.Context, text string) (checker.Outcome, error) {
	sum := sha256.Sum256([]byte(g.ID() + text))
	digest, limit := hex.EncodeToString(sum[:8]), runlog.MillisOf(checker.Limit(ctx))
	if miss, known := g.missedBefore(digest, limit); known {
		return checker.Outcome{Error: miss.Reason, TimedOut: miss.Limit > 0}, nil
	}
	outcome, err := g.Prober.Try(ctx, text)
	switch {
	case outcome.Accepted:
		outcome.After = guarded{outcome.After, g.n}
	case outcome.TimedOut:
		g.n.record(runlog.Event{Kind: runlog.Miss, Text: digest, Reason: outcome.Error, Limit: limit})
		g.share(ctx, text, "no answer within "+limit.Duration().String())
	case err == nil && outcome.Elapsed >= slowTry:
		why := prose.Abridge(outcome.Error, maxWhy)
		g.n.record(runlog.Event{Kind: runlog.Miss, Text: digest, Reason: why})
		g.share(ctx, text, why)
	}
	return outcome, err
}

// missedBefore finds a failure from before a resume. A try that was cut short counts unless it now has clearly more time.
func (g guarded) missedBefore(digest string, limit runlog.Millis) (miss runlog.Event, known bool) {
	g.n.m.read(func(t *tree.Tree) {
		miss, known = t.Misses[digest]
		known = known && miss.At < t.Began
	})
	return miss, known && (miss.Limit == 0 || limit > 0 && 2*limit <= 3*miss.Limit)
}

// share files a tactic's failure under its goal, if there is another branch to read it.
func (g guarded) share(ctx context.Context, text, why string) {
	hasCompany := false
	g.n.m.read(func(t *tree.Tree) { hasCompany = len(t.Branches) > 1 })
	if !hasCompany {
		return
	}
	if sentences := source.New(text).Sentences; len(sentences) != 1 || sentences[0].Kind == source.Query {
		return
	}
	if goals, err := g.Goals(ctx); err == nil && len(goals) > 0 {
		g.n.Warn(goals[0], strings.TrimSpace(text), why)
	}
}
