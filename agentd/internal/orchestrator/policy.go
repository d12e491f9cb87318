package orchestrator

import (
	"fmt"

	"ecls/agentd/internal/runlog"
)

// A branch is far behind when the leader has at least minLead tactics, and leadFactor times as many.
const (
	minLead    = 4
	leadFactor = 3
)

// backtrackGrace is how many times longer a backtracking branch may stay idle.
const backtrackGrace = 2

func (o *Orchestrator) canFork(b *branch) bool {
	return !o.plan.Single && !b.member.Deterministic && o.capReached() == "" &&
		b.depth < o.plan.MaxDepth && len(o.live) < o.plan.MaxAgents
}

// relieveStalled starts a sibling for each branch that keeps failing at one state.
func (o *Orchestrator) relieveStalled() {
	for _, b := range o.live {
		stalled := b.rejections >= o.plan.SpawnAfterRejections && o.now-b.stuckSince >= o.plan.SpawnAfter
		if stalled && b.relief == nil && o.canFork(b) {
			b.relief = b.child(o.states[b.state].parent)
			o.spawn(b.relief, runlog.Event{
				Stalled: b.id,
				Reason:  fmt.Sprintf("branch %s has had %d tactics rejected at checkpoint %d", b.id, b.rejections, b.state),
			})
		}
	}
}

// forkAtUndo starts a second branch at a state to which b has undone a structural step.
func (o *Orchestrator) forkAtUndo(b *branch, from, to int) {
	structural := false
	for ; from > to; from = o.states[from].parent {
		structural = structural || o.states[from].structural
	}
	// Otherwise b has jumped to another route, which says nothing about a decision made there.
	isAncestor := from == to
	if structural && isAncestor && !o.states[to].forked && o.canFork(b) {
		o.states[to].forked = true
		o.spawn(b.child(to), runlog.Event{Reason: "branch " + b.id + " undid a structural step"})
	}
}

func (o *Orchestrator) prune() {
	for _, b := range o.live {
		if reason := o.reasonToPrune(b); reason != "" {
			o.end(b, runlog.Prune, reason)
		}
	}
}

// reasonToPrune always points to a live branch that is ahead, so the last one is never pruned.
func (o *Orchestrator) reasonToPrune(b *branch) string {
	if b.member.Deterministic || o.now-b.progressedAt < o.plan.PruneAfter {
		return ""
	}
	own := o.progress(b)
	if b.backtracking && o.now-b.undoneAt < backtrackGrace*o.plan.PruneAfter {
		own = b.peak // Judge it by how far it has been, not by where it is.
	}
	for _, other := range o.live {
		lead := o.progress(other)
		switch {
		case other.member.Deterministic || lead <= own || other == b:
		case other == b.relief:
			return fmt.Sprintf("it is stuck after %d tactics, and branch %s has passed it", own, other.id)
		case lead >= minLead && lead >= leadFactor*own:
			return fmt.Sprintf("it is idle after %d tactics, and branch %s has %d", own, other.id, lead)
		}
	}
	return ""
}

func (o *Orchestrator) progress(b *branch) int { return o.states[b.state].progress }
