package node

import (
	"context"
	"slices"

	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
	"ecls/compiler"
	"ecls/internal/ec/checker"
)

// This file is the light path, for an agent that makes thousands of tries. Its node hands it
// guarded states and compiles no view for them. Quick tries are only counted, slow failures are
// logged and shared, and what it finds goes through the tree and the gate.

// Work is what such an agent needs.
type Work struct {
	Task *task.Task
	File *compiler.File
	// At is the state at the root of the tree, and Rest the goals to leave.
	At   checker.Prober
	Rest []string
}

// Work returns the task and the checker's state at its start.
func (n *Node) Work() Work {
	return Work{Task: n.m.Task, File: n.m.File, At: guarded{n.m.Start, n}, Rest: n.m.Rest}
}

// Tally adds to the counts of the branch's own tries, and to the moves that are shown.
func (n *Node) Tally(counts runlog.Counts, moves []runlog.Move) {
	n.record(runlog.Event{Kind: runlog.Tally, Counts: counts, Moves: moves})
}

// Warn shares a failure from those tries with the other branches and the stall report.
func (n *Node) Warn(goal, tactic, why string) {
	n.record(runlog.Event{Kind: runlog.Failed, Goals: []string{goal}, Text: tactic, Reason: why})
}

// Closer returns the sentences with which some branch has closed a goal, or nil.
func (n *Node) Closer(goal string) (sentences []string) {
	n.m.read(func(t *tree.Tree) {
		if piece, known := t.Piece(goal); known {
			sentences = task.Sentences(piece.Script)
		}
	})
	return sentences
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
