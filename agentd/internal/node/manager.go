// Package node stands between agents and the checker.
//
// An agent chooses moves, and owns neither the proof state nor the verdict. It
// holds a [Node], submits intents to it, and gets the compiled view back. The
// [Manager] of a search turns each intent into checker calls and events. All
// nodes of a search move in one proof tree, whose states are their checkpoints,
// and they share what has failed and what has been closed.
package node

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
	"ecls/compiler"
	"ecls/internal/ec/checker"
)

// tacticTimeout ends a tactic that loops. It is far above any SMT timeout in use.
const tacticTimeout = 2 * time.Minute

// Agent works on one branch of a search.
type Agent interface {
	// Run returns when the node has no goal left, the agent has nothing more to
	// try, or the context ends. After an error that is not [Permanent], a fresh
	// agent is started where this one stopped.
	Run(ctx context.Context, n *Node) error
}

// Permanent is an agent's error that another attempt would only repeat, such as a refused key.
type Permanent struct{ Err error }

func (p Permanent) Error() string { return p.Err.Error() }
func (p Permanent) Unwrap() error { return p.Err }

// Verdict is the gate's answer.
type Verdict struct {
	// Status is Proved, Closed, or Unproved for the given Reason.
	Status  job.Status
	Reason  string
	Proof   string
	Assumes []string
	Edit    job.Edit
}

// Found is what the built-in prover made of one goal.
type Found struct {
	// Script closes the goal if Closed is set, and else has an admit for each goal left.
	Script string
	Closed bool
	// Attempts counts the tactics that it tried.
	Attempts int
}

// Config is what a Manager needs from the search around it.
type Config struct {
	Task *task.Task
	File *compiler.File
	// Start is the checker's state at the root of the tree.
	Start checker.Prober
	// Rest is the goals that are left when the task is done.
	Rest []string
	// Journal is the tree, and the way to add to it.
	Journal Journal
	// Auto runs the built-in prover on the first goal. closer is [Node.Closer].
	Auto func(ctx context.Context, at checker.Prober, closer func(goal string) []string) (Found, error)
	// Gate judges a script that leaves only Rest, and records the verdict for the branch.
	Gate func(branch string, state int, script string) (Verdict, error)
}

// Journal gives access to the tree of a search. It is safe for concurrent use.
type Journal interface {
	// Update calls f with the tree locked, then records the events that f returns.
	Update(f func(*tree.Tree) []runlog.Event)
}

// Manager owns the checker's side of one search's tree.
type Manager struct {
	Config

	mu sync.Mutex
	// probers and views are indexed by state. A resumed search fills probers on demand.
	probers map[int]checker.Prober
	views   map[int]compiler.State
}

// NewManager starts managing a search whose root has been recorded.
func NewManager(config Config) *Manager {
	return &Manager{Config: config, probers: map[int]checker.Prober{0: config.Start}, views: map[int]compiler.State{}}
}

func (m *Manager) record(events ...runlog.Event) {
	m.Journal.Update(func(*tree.Tree) []runlog.Event { return events })
}

// read calls f with the tree locked. A state's ID, Parent, Text and Goals never change, and may be kept.
func (m *Manager) read(f func(*tree.Tree)) {
	m.Journal.Update(func(t *tree.Tree) []runlog.Event {
		f(t)
		return nil
	})
}

// errStale means that a step from an earlier process is no longer accepted.
var errStale = errors.New("EasyCrypt no longer accepts a step on the way to this checkpoint")

// prober returns the checker's state at s, replaying the steps to it if this process has not made them.
func (m *Manager) prober(ctx context.Context, s *tree.State) (checker.Prober, error) {
	m.mu.Lock()
	at, known := m.probers[s.ID]
	m.mu.Unlock()
	if known {
		return at, nil
	}
	before, err := m.prober(ctx, s.Parent)
	if err != nil {
		return nil, err
	}
	outcome, err := try(ctx, before, s.Text)
	if err != nil {
		return nil, err
	}
	if !outcome.Accepted {
		return nil, fmt.Errorf("%w: `%s`: %s", errStale, s.Tactic(), outcome.Error)
	}
	m.keep(s.ID, outcome.After)
	return outcome.After, nil
}

func (m *Manager) keep(state int, at checker.Prober) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.probers[state] = at
}

// try runs a sentence, and makes a rejection of one that does not end.
func try(ctx context.Context, at checker.Prober, sentence string) (checker.Outcome, error) {
	limited, cancel := context.WithTimeout(ctx, tacticTimeout)
	defer cancel()
	outcome, err := at.Try(limited, sentence)
	if err != nil && limited.Err() != nil && ctx.Err() == nil {
		return checker.Outcome{Error: timedOut, Elapsed: tacticTimeout}, nil
	}
	return outcome, err
}

var timedOut = fmt.Sprintf("EasyCrypt did not finish this tactic in %s, and was interrupted", tacticTimeout)

func (m *Manager) closed(s *tree.State) bool { return slices.Equal(s.Goals, m.Rest) }

// view compiles the state s once.
func (m *Manager) view(ctx context.Context, s *tree.State) (compiler.State, error) {
	m.mu.Lock()
	view, known := m.views[s.ID]
	m.mu.Unlock()
	if known {
		return view, nil
	}
	at, err := m.prober(ctx, s)
	if err != nil {
		return view, err
	}
	view, err = compiler.Compile(ctx, m.File, m.Task.Scope(), at, compiler.CompileOptions{Resources: !m.Task.RawOutput})
	if err != nil {
		return view, err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.views[s.ID] = view
	return view, nil
}
