package node

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"time"

	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
	"ecls/compiler"
)

// This file is the light path, for an agent that searches by itself
// over the checker's immutable states. Its tries are counted and not logged, and
// no view is compiled for them. What it finds goes through the tree and the gate.

// Work is what such an agent needs.
type Work struct {
	Task *task.Task
	File *compiler.File
	// At is the state at the root of the tree, and Rest the goals to leave.
	At   compiler.Prober
	Rest []string
}

// Work returns the task and the checker's state at its start.
func (n *Node) Work() Work {
	return Work{Task: n.m.Task, File: n.m.File, At: resumable{n.m.Start, n}, Rest: n.m.Rest}
}

// Tally adds to the counts of the branch's own tries, and to the moves that are shown.
func (n *Node) Tally(counts runlog.Counts, moves []runlog.Move) {
	n.record(runlog.Event{Kind: runlog.Tally, Counts: counts, Moves: moves})
}

// Warn shares a failure from those tries with the other branches and the stall report.
func (n *Node) Warn(goal, tactic, why string) {
	n.record(runlog.Event{Kind: runlog.Failed, Goals: []string{goal}, Text: tactic, Reason: why})
}

// Propose hands in the best script from those tries, with an admit for each goal that it leaves.
func (n *Node) Propose(script string) {
	n.record(runlog.Event{Kind: runlog.Propose, Text: script})
}

// Settle finishes what an agent left when it returned: it commits a proposal as
// far as its first admit, and sends a script that leaves no goal to the gate.
func (n *Node) Settle(ctx context.Context) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	sentences := task.Sentences(n.snapshot().Proposal)
	if i := slices.IndexFunc(sentences, task.Admits); i >= 0 {
		sentences = sentences[:i]
	}
	if _, _, err := n.advance(ctx, sentences, true); err != nil {
		return err
	}
	if b := n.snapshot(); n.m.closed(b.State) && b.State != n.refused && b.Fate != tree.Won {
		_, err := n.finish()
		return err
	}
	return nil
}

// slowTry is the time from which a failed try is worth a line of the log.
const slowTry = 50 * time.Millisecond

// resumable logs slow failures, which are nearly all of a search's time. After
// a kill the search starts over, gets them back from the log at once, and so catches up.
type resumable struct {
	compiler.Prober
	n *Node
}

func (r resumable) Try(ctx context.Context, text string) (compiler.Outcome, error) {
	sum := sha256.Sum256([]byte(r.ID() + text))
	digest, limit := hex.EncodeToString(sum[:8]), runlog.MillisOf(compiler.Limit(ctx))
	var miss runlog.Event
	var known bool
	r.n.m.read(func(t *tree.Tree) {
		miss, known = t.Misses[digest]
		known = known && miss.At < t.Began
	})
	// A try that was cut short is only made again with clearly more time.
	if known && (miss.Limit == 0 || limit > 0 && 2*limit <= 3*miss.Limit) {
		return compiler.Outcome{Error: miss.Reason, TimedOut: miss.Limit > 0}, nil
	}

	outcome, err := r.Prober.Try(ctx, text)
	switch {
	case outcome.Accepted:
		outcome.After = resumable{outcome.After, r.n}
	case outcome.TimedOut:
		r.n.record(runlog.Event{Kind: runlog.Miss, Text: digest, Reason: outcome.Error, Limit: limit})
	case err == nil && outcome.Elapsed >= slowTry:
		r.n.record(runlog.Event{Kind: runlog.Miss, Text: digest, Reason: tree.Abridge(outcome.Error, maxWhy)})
	}
	return outcome, err
}
