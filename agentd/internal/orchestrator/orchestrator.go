// Package orchestrator decides which agents work where in a proof tree.
//
// It is a state machine from events to decisions. It does no I/O and reads no
// clock: the time is whatever the latest event says. So feeding it the events
// of a log gives that log's decisions again, and that is how a run is resumed.
//
// It starts a branch at the parent of a state where an agent keeps failing, and
// at a state to which an agent has undone a structural step. It prunes a branch
// that is idle and far behind, unless that branch is backtracking. It replaces
// an agent that has died, and halts the search at the caps of its plan.
package orchestrator

import (
	"fmt"
	"slices"
	"strconv"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/runlog"
)

// maxRespawns is how often in a row, without progress, a dead agent is replaced.
const maxRespawns = 2

// Orchestrator schedules one search. Its zero value awaits the Start event.
type Orchestrator struct {
	plan     runlog.Plan
	now      runlog.Millis
	deadline runlog.Millis
	running  bool
	states   []state
	// live holds the branches at work, oldest first. After a halt it holds those that a resume restarts.
	live  []*branch
	roots int
	spent spending
	// decisions collects the answer to the event at hand.
	decisions []runlog.Event
}

type spending struct {
	turns, tokens int
	cost          float64
}

// Observe takes in an event and returns the decisions that it causes.
// It ignores decisions, so a whole log can be fed to it.
func (o *Orchestrator) Observe(e runlog.Event) []runlog.Event {
	if e.Kind.IsDecision() {
		return nil
	}
	o.now, o.decisions = e.At, nil
	o.observeRun(e)
	if b := o.find(e.Branch); b != nil && o.running {
		o.observeBranch(b, e)
	}
	if reason := o.capReached(); reason != "" {
		o.halt(reason)
	}
	if o.running && !o.plan.Single {
		o.prune()
		o.relieveStalled()
	}
	if o.running && len(o.live) == 0 {
		o.halt("no agent found a proof")
	}
	return o.decisions
}

// observeRun takes in what counts even when it comes from a branch that has been ended.
func (o *Orchestrator) observeRun(e runlog.Event) {
	switch e.Kind {
	case runlog.Start:
		o.plan = *e.Plan
	case runlog.Root:
		o.states = []state{{goals: fingerprint(e.Goals)}}
		o.running, o.deadline = true, o.now+o.plan.Budget
		o.spawnRoots()
	case runlog.Resume:
		o.resume(e.Deadline)
	case runlog.Step:
		o.addState(e)
	case runlog.Turn:
		o.spent.turns++
	case runlog.Usage:
		o.spent.tokens += e.Tokens
		o.spent.cost += e.Cost
	case runlog.Pass:
		o.halt("branch " + e.Branch + " has finished")
	case runlog.Cancel:
		o.halt(job.Cancelled)
	}
}

func (o *Orchestrator) observeBranch(b *branch, e runlog.Event) {
	switch e.Kind {
	case runlog.Step:
		b.advance(e.State, o.states[e.State], o.now)
	case runlog.Reject, runlog.Refuse:
		b.reject(o.now)
	case runlog.Undo:
		b.retreat(e.State, o.now)
		o.forkAtUndo(b, e.From, e.State)
	case runlog.GiveUp:
		if b.giveUps++; b.giveUps >= o.plan.MaxGiveUps {
			o.end(b, runlog.Stop, "it gave up")
		}
	case runlog.Exit:
		o.remove(b)
	case runlog.Crash:
		o.remove(b)
		if b.respawns < maxRespawns && o.capReached() == "" {
			o.succeed(b, "branch "+b.id+" died").respawns = b.respawns + 1
		}
	}
}

func (o *Orchestrator) capReached() string {
	switch plan := o.plan; {
	case o.now >= o.deadline:
		return "the time ran out"
	// A turn is logged before it is taken, so the one past the cap is refused.
	case plan.MaxTurns > 0 && o.spent.turns > plan.MaxTurns:
		return fmt.Sprintf("the cap of %d turns was reached", plan.MaxTurns)
	case plan.MaxTokens > 0 && o.spent.tokens >= plan.MaxTokens:
		return fmt.Sprintf("the cap of %d tokens was reached", plan.MaxTokens)
	case plan.MaxCost > 0 && o.spent.cost >= plan.MaxCost:
		return fmt.Sprintf("the cap of %g on cost was reached", plan.MaxCost)
	}
	return ""
}

// spawnRoots starts each agent of the plan once, then more of those that can differ from run to run.
func (o *Orchestrator) spawnRoots() {
	members, limit := slices.Clone(o.plan.Agents), o.plan.MaxAgents
	if o.plan.Single {
		limit = 1
	}
	for i := 0; i < len(members) && len(members) < o.plan.InitialAgents; i++ {
		if !members[i].Deterministic {
			members = append(members, members[i])
		}
	}
	for _, member := range members[:min(limit, len(members))] {
		o.roots++
		o.spawn(&branch{id: strconv.Itoa(o.roots), member: member}, runlog.Event{Reason: "the search starts"})
	}
}

// resume restarts the branches that were at work. A run that was killed keeps
// what it has spent, while one that had halted gets its caps afresh.
func (o *Orchestrator) resume(deadline runlog.Millis) {
	if len(o.states) == 0 {
		return
	}
	if !o.running {
		o.spent = spending{}
	}
	interrupted := o.live
	o.running, o.deadline, o.live = true, deadline, nil
	for _, b := range interrupted {
		o.succeed(b, "the run was resumed")
	}
	if len(o.live) == 0 {
		o.spawnRoots()
	}
}

// succeed starts a branch that carries on where b stopped.
func (o *Orchestrator) succeed(b *branch, reason string) *branch {
	heir := b.child(b.state)
	heir.depth, heir.giveUps = b.depth, b.giveUps
	if b.member.Deterministic {
		heir.state = 0 // Its own search is lost, and may have left this state behind.
	}
	o.spawn(heir, runlog.Event{Reason: reason})
	return heir
}

func (o *Orchestrator) spawn(b *branch, decision runlog.Event) {
	b.start(o.states[b.state], o.now)
	o.live = append(o.live, b)
	decision.Kind, decision.Branch, decision.State, decision.Text = runlog.Spawn, b.id, b.state, b.member.Name
	o.decide(decision)
}

func (o *Orchestrator) end(b *branch, kind runlog.Kind, reason string) {
	o.remove(b)
	o.decide(runlog.Event{Kind: kind, Branch: b.id, State: b.state, Reason: reason})
}

func (o *Orchestrator) halt(reason string) {
	if o.running {
		o.running = false
		o.decide(runlog.Event{Kind: runlog.Halt, Reason: reason})
	}
}

func (o *Orchestrator) decide(decision runlog.Event) {
	decision.At = o.now
	o.decisions = append(o.decisions, decision)
}

func (o *Orchestrator) find(id string) *branch {
	for _, b := range o.live {
		if b.id == id {
			return b
		}
	}
	return nil
}

func (o *Orchestrator) remove(b *branch) {
	o.live = slices.DeleteFunc(slices.Clone(o.live), func(other *branch) bool { return other == b })
}
