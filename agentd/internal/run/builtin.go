package run

import (
	"context"
	"slices"
	"strings"
	"sync"
	"time"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/node"
	"ecls/agentd/internal/prover"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/task"
	"ecls/compiler"
	"ecls/internal/ec/checker"
)

// Builtin is the built-in prover as an agent. It searches over the states that its node
// hands out, and proposes what it finds to the node.
type Builtin struct{}

// Run implements node.Agent.
func (Builtin) Run(ctx context.Context, n *node.Node) error {
	work := n.Work()
	counter := &counter{flush: n.Tally, flushed: time.Now()}
	defer counter.finish()
	r := builtinRun{Work: work, counter: counter, task: builtinTask(work.Task, work.File, work.At, n.Closer)}
	r.task.OnStep = counter.step

	result, err := r.search(ctx)
	for _, f := range result.Failed {
		n.Warn(f.Goal, f.Tactic, f.Error)
	}
	if len(result.Sentences) > 0 {
		n.Propose(strings.Join(result.Sentences, "\n"))
	}
	return err
}

func builtinTask(t *task.Task, file *compiler.File, at checker.Prober, closer func(string) []string) prover.Task {
	return prover.Task{File: file, Offset: t.Scope(), At: at, Neighbours: !t.Blind, Closer: closer}
}

// auto gives the built-in prover the first goal of a state, for a short while.
func (s *search) auto(ctx context.Context, at checker.Prober, closer func(string) []string) (node.Found, error) {
	limited, cancel := context.WithTimeout(ctx, s.AutoBudget)
	defer cancel()
	result, err := prover.CloseGoal(limited, builtinTask(s.task, s.manager.File, at, closer))
	if limited.Err() != nil {
		err = ctx.Err()
	}
	return node.Found{Script: strings.Join(result.Sentences, "\n"), Closed: result.Closed, Attempts: result.Tried}, err
}

type builtinRun struct {
	node.Work
	task    prover.Task
	counter *counter
}

func (r builtinRun) search(ctx context.Context) (prover.Result, error) {
	switch t := r.Task; {
	case t.Mode == job.Repair, t.Mode == job.Lemma && r.hasStepsWorthKeeping(ctx):
		return r.counted(prover.Repair(ctx, r.task, oldSentences(t)))
	case t.Mode == job.Minimize:
		return r.counted(prover.Minimise(ctx, r.task, t.Old()))
	case t.Mode == job.Goal && t.Old() != "" && !task.IsBareAdmit(t.Old()):
		return r.fillInnerAdmits(ctx)
	case t.Mode == job.Goal:
		return r.counted(prover.CloseGoal(ctx, r.task))
	}
	return r.counted(prover.Prove(ctx, r.task))
}

func (r builtinRun) counted(result prover.Result, err error) (prover.Result, error) {
	r.counter.add(result)
	return result, err
}

func oldSentences(t *task.Task) []string {
	sentences := task.Sentences(task.ScriptOf(t.Source, t.Proof))
	for i, sentence := range sentences {
		sentences[i] = strings.TrimLeft(strings.ReplaceAll(sentence, task.OpenMark, ""), "\n")
	}
	return sentences
}

// hasStepsWorthKeeping reports whether the lemma has a proof that was begun and does not work.
func (r builtinRun) hasStepsWorthKeeping(ctx context.Context) bool {
	old := oldSentences(r.Task)
	if r.Task.Blind || !slices.ContainsFunc(old, func(sentence string) bool { return !task.IsBareAdmit(sentence) }) {
		return false
	}
	if r.Task.Proof.Admits() {
		return true
	}
	outcome, err := r.At.Try(ctx, strings.Join(old, "\n"))
	return err == nil && (!outcome.Accepted || len(outcome.Goals) > 0)
}

// fillInnerAdmits replaces a sentence such as `have h : p by admit.`: it runs
// the sentence without its admits, and closes the goals that this brings out.
func (r builtinRun) fillInnerAdmits(ctx context.Context) (prover.Result, error) {
	for _, lead := range task.WithoutAdmits(r.Task.Old()) {
		outcome, err := r.At.Try(ctx, lead)
		if err != nil {
			return prover.Result{}, err
		}
		if outcome.Accepted {
			return r.closeNewGoals(ctx, lead, outcome)
		}
	}
	return prover.Result{}, nil
}

func (r builtinRun) closeNewGoals(ctx context.Context, lead string, outcome checker.Outcome) (prover.Result, error) {
	total := prover.Result{Sentences: []string{lead}}
	for len(outcome.Goals) > len(r.Rest) {
		r.task.At = outcome.After
		result, err := r.counted(prover.CloseGoal(ctx, r.task))
		if total.Failed = result.Failed; err != nil || !result.Closed {
			total.Sentences = append(total.Sentences, slices.Repeat([]string{"admit."}, len(outcome.Goals)-len(r.Rest))...)
			return total, err
		}
		total.Sentences = append(total.Sentences, result.Sentences...)
		if outcome, err = outcome.After.Try(ctx, strings.Join(result.Sentences, "\n")); err != nil {
			return total, err
		}
	}
	return total, nil
}

// maxMoves is how many of the prover's accepted tactics are kept to be shown.
const maxMoves = 60

// counter sums up the prover's tries, and logs the sum twice a second.
type counter struct {
	flush func(runlog.Counts, []runlog.Move)

	mu           sync.Mutex
	counts       runlog.Counts
	took, wasted time.Duration
	moves        []runlog.Move
	rules        job.Rules
	shown        int
	flushed      time.Time
}

func (c *counter) step(s prover.Step) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.counts.Attempts++
	c.took += s.Elapsed
	tried := job.RuleStats{Tried: 1, Seconds: s.Elapsed.Seconds()}
	if s.Accepted {
		tried.Accepted = 1
	}
	c.rules.Add(job.Rules{s.Rule: tried})
	if !s.Accepted {
		c.counts.Rejections++
		c.wasted += s.Elapsed
	} else if c.shown++; c.shown <= maxMoves {
		c.moves = append(c.moves, runlog.Move{ID: s.ID, Parent: s.Parent, Tactic: s.Tactic, Subgoals: s.Subgoals})
	}
	if time.Since(c.flushed) >= time.Second/2 {
		c.send()
	}
}

func (c *counter) add(result prover.Result) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.counts.Backtracks += result.Backtracks
	for _, rule := range result.Won {
		c.rules.Add(job.Rules{rule: {Won: 1}})
	}
}

func (c *counter) finish() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.counts.Rules = c.rules
	c.send()
}

func (c *counter) send() {
	c.counts.Took, c.counts.Wasted = runlog.MillisOf(c.took), runlog.MillisOf(c.wasted)
	c.flush(c.counts, c.moves)
	c.counts, c.moves, c.took, c.wasted, c.flushed = runlog.Counts{}, nil, 0, 0, time.Now()
}
