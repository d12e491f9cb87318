// Package tree folds a run's events into what is known about the search: the
// proof tree, the branches at work on it, what has failed and what has been closed.
//
// A state is a node of the tree, and an accepted tactic is an edge. Failures
// and closed subgoals are keyed by the goal, not by the state, because subgoals
// in EasyCrypt are independent: what one branch learns about a goal holds for
// every branch that meets it. None of this is trusted. The checker runs a
// remembered script again, and a remembered failure only advises.
//
// A Tree is not safe for concurrent use.
package tree

import (
	"slices"
	"strings"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/runlog"
	"ecls/internal/prose"
)

// Tree is a search as its events describe it.
type Tree struct {
	// Start is the first event, with the request and the plan.
	Start runlog.Event
	// States are indexed by their ID. There is none until the checker has reached the lemma.
	States   []*State
	Branches []*Branch
	// Now is the time of the last event. The latest budget runs from Began to Deadline.
	Now, Began, Deadline runlog.Millis
	// Halted says why the search was halted, if it was.
	Halted string
	// Winner is the branch whose script was accepted, if any.
	Winner *Branch
	Result *job.Result
	// Misses holds the slow failures of the branches' own searches, by their digest.
	Misses map[string]runlog.Event

	failures map[string][]Failure
	pieces   map[string]Piece
	effort   effort
}

// State is a node of the proof tree.
type State struct {
	ID int
	// Parent is nil for the root.
	Parent   *State
	Children []*State
	// Text is the sentence that led here, after the blanks and comments before it.
	Text  string
	Goals []string
	// Branch is the first to have come here, At that time. The checker Took so long.
	Branch   string
	At, Took runlog.Millis
	// Rejected lists what the checker refused in this very state.
	Rejected []Failure
}

// Fate says whether a branch is at work, and if not, why.
type Fate string

// The fates of a branch.
const (
	Live    Fate = "live"
	Won     Fate = "won"
	Pruned  Fate = "pruned"
	GaveUp  Fate = "gave up"
	Died    Fate = "died"
	Stopped Fate = "stopped"
)

// Branch is one agent's way through the tree.
type Branch struct {
	ID, Agent string
	// Origin is where it was started, for the reason Why. State is where it is now.
	Origin, State *State
	Why           string
	Fate          Fate
	// Reason explains its fate.
	Reason string
	// Fault is the error that its agent returned, if any.
	Fault string
	// Proposal is the script that it found by a search of its own. It may hold admits.
	Proposal string

	// Moves are the first of that search.
	Moves []runlog.Move

	// Started and Ended are the times of its spawn and of the last event while it was live.
	Started, Ended runlog.Millis

	Turns, Rejections, Tokens int
	Cost                      float64
	// stumbling is set from a rejection to the next accepted tactic.
	stumbling bool
}

// Of folds a whole log.
func Of(events []runlog.Event) *Tree {
	t := &Tree{
		Misses: map[string]runlog.Event{}, failures: map[string][]Failure{}, pieces: map[string]Piece{},
		effort: effort{proposed: map[string]bool{}},
	}
	for _, e := range events {
		t.Apply(e)
	}
	return t
}

// Apply takes in the next event.
func (t *Tree) Apply(e runlog.Event) {
	t.Now = e.At
	for _, b := range t.Branches {
		if b.Fate == Live {
			b.Ended = e.At
		}
	}
	switch e.Kind {
	case runlog.Start:
		t.Start = e
	case runlog.Root:
		t.States = []*State{{Goals: e.Goals, At: e.At}}
		t.Began, t.Deadline = e.At, e.At+t.Start.Plan.Budget
	case runlog.Resume:
		t.stopLive("the run was interrupted")
		t.Began, t.Deadline, t.Halted, t.Winner, t.Result = e.At, e.Deadline, "", nil, nil
	case runlog.Halt:
		t.stopLive(e.Reason)
		t.Halted = e.Reason
	case runlog.End:
		t.Result = e.Result
	case runlog.Spawn:
		t.spawn(e)
	default:
		if b := t.Branch(e.Branch); b != nil {
			t.count(b, e)
			t.move(b, e)
		}
	}
}

func (t *Tree) spawn(e runlog.Event) {
	if e.State >= len(t.States) {
		return
	}
	at := t.States[e.State]
	t.Branches = append(t.Branches, &Branch{
		ID: e.Branch, Agent: e.Text, Origin: at, State: at, Why: e.Reason, Fate: Live, Started: e.At, Ended: e.At,
	})
	if stalled := t.Branch(e.Stalled); stalled != nil {
		t.noteDeadEnd(stalled, at, "then stuck")
	}
}

func (t *Tree) move(b *Branch, e runlog.Event) {
	switch e.Kind {
	case runlog.Step:
		if e.State == len(t.States) {
			t.grow(e)
		}
		b.State = t.States[e.State]
	case runlog.Reject:
		at, failure := t.States[e.State], Failure{Tactic: e.Text, Why: e.Reason}
		at.Rejected = append(at.Rejected, failure)
		t.remember(at.Goals, failure)
	case runlog.Undo:
		t.noteDeadEnd(b, t.States[e.State], strings.TrimSuffix("then undone: "+e.Reason, ": "))
		b.State = t.States[e.State]
	case runlog.Refuse:
		at := t.States[e.State]
		at.Rejected = append(at.Rejected, Failure{Tactic: "qed.", Why: "the gate refused the proof: " + e.Reason})
	case runlog.Tally:
		b.Moves = append(b.Moves, e.Moves...)
	case runlog.Miss:
		t.Misses[e.Text] = e
	case runlog.Propose:
		b.Proposal = e.Text
	case runlog.Failed:
		t.remember(e.Goals, Failure{Tactic: e.Text, Why: e.Reason})
	case runlog.Pass:
		if t.Winner == nil {
			t.Winner, b.Fate, b.Reason = b, Won, ""
		}
	case runlog.Prune:
		t.noteDeadEnd(b, b.State.Parent, "then pruned")
		b.end(Pruned, e.Reason)
	case runlog.GiveUp:
		b.Reason = e.Reason
	case runlog.Stop:
		t.noteDeadEnd(b, b.State.Parent, "then given up")
		b.end(GaveUp, b.Reason)
	case runlog.Crash, runlog.Exit:
		if b.Fault = e.Reason; e.Reason != "" {
			b.end(Died, e.Reason)
		}
		b.end(Stopped, "it found no proof")
	}
}

func (t *Tree) grow(e runlog.Event) {
	parent := t.States[e.From]
	s := &State{ID: e.State, Parent: parent, Text: e.Text, Goals: e.Goals, Branch: e.Branch, At: e.At, Took: e.Took}
	parent.Children = append(parent.Children, s)
	t.States = append(t.States, s)
	t.notePieces(s)
}

func (t *Tree) stopLive(reason string) {
	for _, b := range t.Branches {
		b.end(Stopped, reason)
	}
}

func (b *Branch) end(fate Fate, reason string) {
	if b.Fate == Live {
		b.Fate, b.Reason = fate, reason
	}
}

// Branch finds a branch by its id, or returns nil.
func (t *Tree) Branch(id string) *Branch {
	for _, b := range t.Branches {
		if b.ID == id {
			return b
		}
	}
	return nil
}

// Tactic is the sentence that led to s, on one line.
func (s *State) Tactic() string { return prose.OneLine(s.Text) }

// Child finds where a sentence has led from s before, or returns nil.
func (s *State) Child(text string) *State {
	for _, child := range s.Children {
		if strings.TrimSpace(child.Text) == strings.TrimSpace(text) {
			return child
		}
	}
	return nil
}

// Path lists the states from the root to s.
func (s *State) Path() []*State {
	var path []*State
	for ; s != nil; s = s.Parent {
		path = append(path, s)
	}
	slices.Reverse(path)
	return path
}

// Script is the text that leads from the root to s.
func (s *State) Script() string { return script(s.Path()[1:]) }

func script(steps []*State) string {
	var b strings.Builder
	for _, step := range steps {
		b.WriteString(step.Text)
	}
	return strings.TrimLeft(b.String(), "\n")
}
