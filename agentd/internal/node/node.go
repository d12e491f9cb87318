package node

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/tree"
	"ecls/compiler"
	"ecls/internal/prose"
)

// Status is where a node stands.
type Status string

// The statuses of a node.
const (
	Open Status = "open"
	// Closed means that no goal is left.
	Closed Status = "closed"
	// Proved means that the proof has passed the gate.
	Proved  Status = "proved"
	GivenUp Status = "given_up"
)

// Reply answers an intent.
type Reply struct {
	Accepted   bool           `json:"accepted"`
	Status     Status         `json:"status"`
	Checkpoint int            `json:"checkpoint"`
	State      compiler.State `json:"state"`
	Proof      string         `json:"proof,omitempty"`
	Assumes    []string       `json:"assumes,omitempty"`
	// Text is what a model reads.
	Text string `json:"-"`
}

// ErrEnded is the answer to an intent on a branch that is no longer at work.
var ErrEnded = errors.New("this branch of the search has ended")

// Node is one branch's handle on the search. It takes one intent at a time.
type Node struct {
	m      *Manager
	branch string

	mu sync.Mutex
	// refused is the last state that the gate turned down.
	refused *tree.State
}

// Node returns the handle of a branch that the orchestrator has spawned.
func (m *Manager) Node(branch string) *Node { return &Node{m: m, branch: branch} }

// answer is a reply without the parts that every reply has.
type answer struct {
	accepted bool
	text     string
	// showState appends the compiled view and the advice for the state that the node is now in.
	showState bool
	preview   *compiler.Preview
	verdict   Verdict
}

func refuse(format string, args ...any) (answer, error) {
	return answer{text: fmt.Sprintf(format, args...)}, nil
}

// Submit carries out an intent. A mistake of the agent's gets a reply that says
// so. An error means that there is no answer, and nothing more can be done here.
func (n *Node) Submit(ctx context.Context, in Intent) (Reply, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.snapshot().Fate == tree.Live {
		n.record(runlog.Event{Kind: runlog.Turn, Text: prose.Abridge(in.Intent, 20)})
	}
	if b := n.snapshot(); b.Fate != tree.Live {
		return Reply{}, fmt.Errorf("%w (%s): %s", ErrEnded, b.Fate, b.Reason)
	}
	// An intent may end the search and its checker, so the view for the reply must be at hand before.
	if _, err := n.m.view(ctx, n.state()); err != nil {
		return Reply{}, err
	}
	a, err := n.dispatch(ctx, in)
	if err != nil {
		return Reply{}, err
	}
	return n.reply(ctx, a)
}

func (n *Node) dispatch(ctx context.Context, in Intent) (answer, error) {
	switch in.Intent {
	case Commit:
		return n.commit(ctx, in.Tactic)
	case Probe:
		return n.probe(ctx, in.Tactic)
	case Undo:
		return n.undo(ctx, in)
	case Inspect:
		return n.inspect(ctx, in.Name)
	case Search:
		return n.search(ctx, in.Pattern)
	case Read:
		return n.readSource(in)
	case Auto:
		return n.auto(ctx)
	case Workbench:
		return answer{accepted: true, text: n.workbench()}, nil
	case Finish:
		return n.finish()
	case GiveUp:
		return n.giveUp(in.Reason), nil
	}
	return refuse("%q is not an intent. The intents are %s.", in.Intent, strings.Join(intents, ", "))
}

func (n *Node) reply(ctx context.Context, a answer) (Reply, error) {
	b := n.snapshot()
	view, err := n.m.view(ctx, b.State)
	if err != nil {
		return Reply{}, err
	}
	view.Preview = a.preview
	r := Reply{Accepted: a.accepted, Status: Open, Checkpoint: b.State.ID, State: view, Text: a.text}
	switch {
	case a.verdict.Status == job.Proved:
		r.Status, r.Proof, r.Assumes = Proved, a.verdict.Proof, a.verdict.Assumes
	case b.Fate == tree.GaveUp:
		r.Status = GivenUp
	case n.m.closed(b.State):
		r.Status = Closed
	}
	if a.showState {
		justRejected := ""
		if view.Preview != nil {
			justRejected, view.Preview = view.Preview.Tactic, nil
		}
		r.Text = paragraphs(r.Text, n.describe(b.State, view, justRejected))
	}
	return r, nil
}

// Brief is all that an agent needs to start work here, or to start again with no memory.
func (n *Node) Brief(ctx context.Context) (Reply, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.fallBackToValidState(ctx); err != nil {
		return Reply{}, err
	}
	text := n.assignment()
	if b := n.snapshot(); b.State.Parent != nil || b.Turns > 0 {
		text = paragraphs(text, n.workbench())
	}
	return n.reply(ctx, answer{accepted: true, text: text, showState: true})
}

// fallBackToValidState undoes the steps of a resumed run that the checker no longer accepts.
func (n *Node) fallBackToValidState(ctx context.Context) error {
	for {
		at := n.state()
		_, err := n.m.prober(ctx, at)
		if !errors.Is(err, errStale) {
			return err
		}
		n.record(runlog.Event{Kind: runlog.Undo, From: at.ID, State: at.Parent.ID, Reason: err.Error()})
	}
}

// Spend records what a model's reply took.
func (n *Node) Spend(tokens int, cost float64) {
	n.record(runlog.Event{Kind: runlog.Usage, Tokens: tokens, Cost: cost})
}

// Branch is the id of the node's branch.
func (n *Node) Branch() string { return n.branch }

func (n *Node) finish() (answer, error) {
	at := n.state()
	if !n.m.closed(at) {
		return refuse("Not finished: %s left.", prose.Count(len(at.Goals)-len(n.m.Rest), "goal"))
	}
	verdict, err := n.m.Gate(n.branch, at.ID, at.Script())
	switch {
	case err != nil:
		return answer{}, err
	case verdict.Status == job.Unproved:
		n.refused = at
		return refuse("The gate refused the proof: %s\nUndo to before that step, and make it another way.", verdict.Reason)
	case verdict.Status == job.Closed:
		return answer{accepted: true, verdict: verdict, text: "The goal is closed. The rest of the proof is not finished."}, nil
	}
	return answer{accepted: true, verdict: verdict, text: ProvedText(verdict.Proof, verdict.Assumes)}, nil
}

// ProvedText tells an agent that the gate has passed a proof.
func ProvedText(proof string, assumes []string) string {
	if len(assumes) == 0 {
		return "Proved:\n" + proof
	}
	return "Proved:\n" + proof + "\nIt may rest on what is not proved: " + strings.Join(assumes, ", ") + "."
}

func (n *Node) giveUp(reason string) answer {
	n.record(runlog.Event{Kind: runlog.GiveUp, State: n.state().ID, Reason: prose.Abridge(reason, 500)})
	if n.snapshot().Fate != tree.Live {
		return answer{accepted: true, text: "Given up."}
	}
	return answer{accepted: true, showState: true, text: paragraphs(
		"Noted, but there is budget left. Try another route: undo to an earlier checkpoint, or hand the goal to auto.",
		n.workbench())}
}

func (n *Node) record(e runlog.Event) {
	e.Branch = n.branch
	n.m.record(e)
}

func (n *Node) snapshot() (b tree.Branch) {
	n.m.read(func(t *tree.Tree) { b = *t.Branch(n.branch) })
	return b
}

func (n *Node) state() *tree.State { return n.snapshot().State }

// paragraphs joins the texts that are not empty with blank lines.
func paragraphs(texts ...string) string {
	var kept []string
	for _, text := range texts {
		if text = strings.Trim(text, "\n"); text != "" {
			kept = append(kept, text)
		}
	}
	return strings.Join(kept, "\n\n")
}
