// Package run takes one proof search from its request to its result.
//
// It is the impure shell around the orchestrator: it owns the checker session,
// the log, the clock and one goroutine for each branch, and it does as the
// orchestrator decides. A script becomes a result only through the gate.
package run

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/sourcegraph/conc"
	"github.com/sourcegraph/conc/panics"
	"go.uber.org/zap"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/node"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/stall"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
	"ecls/ecbridge"
)

const (
	// tick is how often the orchestrator is told the time, and progress is reported.
	tick = 200 * time.Millisecond
	// reportBudget bounds the checker's work for a stall report.
	reportBudget = 10 * time.Second
)

// Config is what a search runs with.
type Config struct {
	Bridge *ecbridge.Bridge
	Store  runlog.Store
	Log    *zap.Logger
	// Agents holds an agent for each member of the plan.
	Agents     map[string]node.Agent
	AutoBudget time.Duration
	// OnProgress may be nil. It is called from the goroutine that called Run or Resume.
	OnProgress func(job.Progress)
}

// Run searches for a task, whose request names the run.
func Run(ctx context.Context, config Config, t *task.Task, plan runlog.Plan) job.Result {
	writer, err := config.Store.Create(t.Run, t.Text)
	if err != nil {
		config.Log.Error("the run's log cannot be written, so the run cannot be shown or resumed", zap.Error(err))
	}
	s := newSearch(config, t, nil, writer)
	request := t.Request
	request.Text = "" // It is kept beside the log.
	s.journal.record(runlog.Event{
		Kind: runlog.Start, Version: runlog.Version, Time: time.Now(), Text: t.Proof.Name, Request: &request, Plan: &plan,
	})
	return s.run(ctx, plan.Budget)
}

// Resume goes on with a logged search for the same task, for the given time.
func Resume(ctx context.Context, config Config, t *task.Task, budget time.Duration) (job.Result, error) {
	writer, err := config.Store.Reopen(t.Run)
	if err != nil {
		return job.Result{}, err
	}
	past, err := config.Store.Read(t.Run)
	if err != nil {
		return job.Result{}, errors.Join(err, writer.Close())
	}
	if result := tree.Of(past.Events).Result; result != nil && result.Edit != nil {
		// A log is not trusted, and a required file may have changed since.
		if result.Status == job.Proved {
			result.Assumes, err = replay(ctx, config.Bridge, t, task.Spliced{Script: result.Proof, Qed: *result.Edit})
		}
		return *result, errors.Join(err, writer.Close())
	}
	return newSearch(config, t, past.Events, writer).run(ctx, runlog.MillisOf(budget)), nil
}

type search struct {
	Config
	task    *task.Task
	journal *journal
	manager *node.Manager

	// wanted ends when the user cancels or a branch wins. The budget does not end
	// it, so a proof that was found in time still gets through the gate.
	wanted   context.Context
	dismiss  context.CancelFunc
	branches conc.WaitGroup
	// stops and halted are used with the journal locked.
	stops  map[string]context.CancelFunc
	halted chan struct{}

	gateMu  sync.Mutex
	verdict node.Verdict
}

func newSearch(config Config, t *task.Task, past []runlog.Event, writer *runlog.Writer) *search {
	s := &search{Config: config, task: t, stops: map[string]context.CancelFunc{}, halted: make(chan struct{})}
	s.journal = newJournal(past, writer, config.Log)
	s.journal.enact = s.enact
	return s
}

func (s *search) run(ctx context.Context, budget runlog.Millis) job.Result {
	defer s.journal.close()
	s.wanted, s.dismiss = context.WithCancel(ctx)
	defer s.dismiss()
	session := s.Bridge.Session(s.task.Path, s.task.Source)
	defer session.Close()

	result := job.Result{Lemma: s.task.Proof.Name, Line: s.task.Line(), Run: s.task.Run, Assumes: []string{}}
	s.report("reaching the lemma")
	err := s.begin(ctx, session, budget)
	switch {
	case ctx.Err() != nil && err != nil:
		result.Status, result.Reason = job.Unproved, job.Cancelled
	case err != nil:
		_, isOwn := errors.AsType[taskError](err)
		result.Status, result.Reason, result.Environment = job.Failed, err.Error(), !isOwn
	default:
		s.supervise()
		s.conclude(ctx, &result)
	}
	s.journal.Update(func(t *tree.Tree) []runlog.Event {
		result.Stats, result.Rules, result.Seconds = t.Stats(), t.Rules(), s.journal.now().Duration().Seconds()
		if err != nil && len(t.States) > 0 {
			return nil // A resume that could not start leaves the run as it was.
		}
		return []runlog.Event{{Kind: runlog.End, Result: &result}}
	})
	s.report(string(result.Status))
	return result
}

// supervise keeps the time until the search halts, and waits for every branch.
func (s *search) supervise() {
	defer s.branches.Wait()
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for {
		select {
		case <-s.halted:
			return
		case <-s.wanted.Done():
			s.notePassingTime()
			return
		case <-ticker.C:
			s.notePassingTime()
			s.report("")
		}
	}
}

// notePassingTime tells the orchestrator the time, or that the user has cancelled.
func (s *search) notePassingTime() {
	s.journal.Update(func(t *tree.Tree) []runlog.Event {
		if s.wanted.Err() != nil && t.Halted == "" {
			return []runlog.Event{{Kind: runlog.Cancel}}
		}
		return []runlog.Event{{Kind: runlog.Tick}}
	})
}

func (s *search) enact(decision runlog.Event) {
	switch decision.Kind {
	case runlog.Spawn:
		deadline := s.journal.epoch.Add(s.journal.tree.Deadline.Duration())
		ctx, stop := context.WithDeadline(s.wanted, deadline)
		s.stops[decision.Branch] = stop
		s.branches.Go(func() { s.work(ctx, decision.Branch, s.Agents[decision.Text]) })
	case runlog.Prune, runlog.Stop:
		s.stops[decision.Branch]()
	case runlog.Halt:
		for _, stop := range s.stops {
			stop()
		}
		close(s.halted)
	}
}

// work is the life of one branch. A panic in its agent ends that branch alone.
func (s *search) work(ctx context.Context, branch string, agent node.Agent) {
	n := s.manager.Node(branch)
	var err error
	if panicked := panics.Try(func() { err = errors.Join(agent.Run(ctx, n), n.Settle(s.wanted)) }); panicked != nil {
		s.Log.Error("an agent panicked", zap.String("branch", branch), zap.String("panic", panicked.String()))
		err = fmt.Errorf("internal error: %v", panicked.Value)
	}
	// A branch that the user or the clock has ended is left live, for a resume to restart.
	s.notePassingTime()
	exit := runlog.Event{Kind: runlog.Exit, Branch: branch}
	wasEnded := errors.Is(err, node.ErrEnded) || ctx.Err() != nil && errors.Is(err, ctx.Err())
	if err != nil && !wasEnded {
		exit.Reason = err.Error()
		if _, permanent := errors.AsType[node.Permanent](err); !permanent {
			exit.Kind = runlog.Crash
		}
	}
	s.journal.record(exit)
}

// conclude runs after every branch has returned, so it needs no lock.
func (s *search) conclude(ctx context.Context, result *job.Result) {
	t := s.journal.tree
	if t.Winner != nil {
		v := s.verdict
		result.Status, result.Proof, result.Edit = v.Status, v.Proof, &v.Edit
		result.Assumes = append(result.Assumes, v.Assumes...)
		if s.task.Mode == job.Minimize && v.Edit.Apply(s.task.Text) == s.task.Text {
			result.Reason = job.Unchanged
		}
		return
	}
	result.Status, result.Reason = job.Unproved, t.Halted
	if fault, only := lastFault(t); only {
		result.Status, result.Reason, result.Environment = job.Failed, fault, true
		return
	} else if fault != "" {
		result.Reason += "; " + fault
	}
	s.report("writing the report")
	ctx, cancel := context.WithTimeout(ctx, reportBudget)
	defer cancel()
	result.Stall = stall.Report(ctx, stall.Search{Task: s.task, File: s.manager.File, Tree: t, Start: s.manager.Start, Rest: s.manager.Rest})
}

// lastFault describes the last error of an agent, and says whether errors are all that the search had.
func lastFault(t *tree.Tree) (fault string, only bool) {
	only = true
	for _, b := range t.Branches {
		if b.Fault != "" {
			fault = fmt.Sprintf("agent %s: %s", b.Agent, b.Fault)
		}
		only = only && b.Fault != "" && b.Turns == 0
	}
	return fault, only && len(t.States) == 1
}

// report sends the progress, with a message that defaults to the counts so far.
func (s *search) report(message string) {
	if s.OnProgress == nil {
		return
	}
	p := job.Progress{Run: s.task.Run, Lemma: s.task.Proof.Name, Message: message}
	s.journal.read(func(t *tree.Tree) {
		p.Tree, p.Budget = t.Outline(), t.Start.Plan.Budget.Duration().Seconds()
		if len(t.States) > 0 {
			p.Budget = (t.Deadline - t.Began).Duration().Seconds()
			p.Seconds = min(p.Budget, (s.journal.now() - t.Began).Duration().Seconds())
		}
		if message == "" {
			p.Message = t.Activity()
		}
	})
	s.OnProgress(p)
}
