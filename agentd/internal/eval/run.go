package eval

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/sourcegraph/conc/pool"

	"ecls/agentd/internal/job"
	"ecls/internal/disk"
	"ecls/internal/ec/source"
)

// Prover answers one request. A lemma that does not load has the status Failed.
type Prover func(context.Context, job.Request) job.Result

// Plan is a benchmark to run.
type Plan struct {
	Setup Setup
	Tasks []Task
	// HeldOut names the files whose results are also reported apart.
	HeldOut []string
	// Jobs is how many lemmas are searched at once.
	Jobs int
	// Out is the report's file. It is rewritten after every lemma, and resumed if it exists.
	Out string
	// OnResult, if set, hears of each new result, one at a time.
	OnResult func(result Result, done, total int)
}

// Run works through the plan. When ctx ends it returns what is done so far, with ctx's error.
func Run(ctx context.Context, plan Plan, prove Prover) (*Report, error) {
	run, todo, err := resume(plan)
	if err != nil {
		return nil, err
	}
	workers := pool.New().WithMaxGoroutines(max(plan.Jobs, 1)).WithContext(ctx).WithCancelOnError().WithFirstError()
	for _, task := range todo {
		workers.Go(func(ctx context.Context) error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			switch answer := prove(ctx, plan.request(task)); {
			case ctx.Err() != nil:
				return ctx.Err() // A search that was cut short has not had its budget.
			case answer.Environment:
				return errors.New(answer.Reason) // It says nothing of the lemma, and would spoil the others too.
			default:
				return run.add(resultOf(task, answer))
			}
		})
	}
	err = workers.Wait()
	return run.report, err
}

type run struct {
	plan    Plan
	order   map[string]int
	heldOut map[string]bool

	mu     sync.Mutex
	report *Report
}

// resume takes over the stored results, and returns the tasks that have none.
func resume(plan Plan) (*run, []Task, error) {
	r := &run{plan: plan, order: map[string]int{}, heldOut: map[string]bool{}}
	r.report = &Report{Version: Version, Setup: plan.Setup, Planned: len(plan.Tasks), Results: []Result{}}
	for i, task := range plan.Tasks {
		r.order[task.key()] = i
	}
	if err := r.markHeldOut(); err != nil {
		return nil, nil, err
	}
	stored, err := Load(plan.Out)
	if err != nil {
		return nil, nil, err
	}
	if stored != nil {
		if err := r.adopt(stored); err != nil {
			return nil, nil, err
		}
	}
	done := map[string]bool{}
	for _, result := range r.report.Results {
		done[result.key()] = true
	}
	todo := slices.DeleteFunc(slices.Clone(plan.Tasks), func(task Task) bool { return done[task.key()] })
	return r, todo, r.report.save(plan.Out)
}

func (r *run) markHeldOut() error {
	names, err := sourceFiles(r.plan.HeldOut)
	if err != nil {
		return fmt.Errorf("--held-out: %w", err)
	}
	for _, name := range names {
		path := disk.Abs(name)
		if at := slices.IndexFunc(r.plan.Tasks, func(task Task) bool { return task.path == path }); at >= 0 {
			r.heldOut[r.plan.Tasks[at].File] = true
		}
	}
	return nil
}

// adopt refuses a report that resuming would mix with other settings or lose results from.
func (r *run) adopt(stored *Report) error {
	if stored.Setup != r.plan.Setup {
		return fmt.Errorf("%s was made with other settings (%s): repeat them to resume, or give another --out", r.plan.Out, stored.Setup)
	}
	for _, result := range stored.Results {
		if _, planned := r.order[result.key()]; !planned {
			return fmt.Errorf("%s has a result for %s of %s, which has changed or is not selected: give another --out", r.plan.Out, result.Name, result.File)
		}
		result.HeldOut = r.heldOut[result.File]
		r.report.Results = append(r.report.Results, result)
	}
	return nil
}

func (r *run) add(result Result) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	result.HeldOut = r.heldOut[result.File]
	r.report.Results = append(r.report.Results, result)
	slices.SortFunc(r.report.Results, func(a, b Result) int { return r.order[a.key()] - r.order[b.key()] })
	if r.plan.OnResult != nil {
		r.plan.OnResult(result, len(r.report.Results), r.report.Planned)
	}
	return r.report.save(r.plan.Out)
}

func (p *Plan) request(task Task) job.Request {
	text := task.Hidden()
	return job.Request{
		Path: task.path, Text: text, Offset: len(text) - len(".\n"), Mode: job.Lemma, Blind: true,
		Agent: p.Setup.Agent, Budget: time.Duration(p.Setup.BudgetSeconds * float64(time.Second)),
		RawOutput: p.Setup.RawOutput, SingleAgent: p.Setup.SingleAgent,
	}
}

func resultOf(task Task, answer job.Result) Result {
	stats := answer.Stats
	result := Result{
		Lemma: task.Lemma, Status: Unproved, Reason: answer.Reason, Run: answer.Run,
		Seconds: max(answer.Seconds-stats.LoadSeconds, 0), LoadSeconds: stats.LoadSeconds,
		Attempts: stats.Attempts, Rejections: stats.Rejections, Backtracks: stats.Backtracks,
		Friction: stats.Friction, Tokens: stats.Tokens, Cost: stats.Cost,
	}
	if len(answer.Rules) > 0 {
		result.Rules = &answer.Rules
	}
	switch answer.Status {
	case job.Proved:
		result.Status, result.Proof, result.ProofTokens = Proved, answer.Proof, len(source.Lex(answer.Proof))
	case job.Failed:
		result.Status = Unloadable
	}
	return result
}
