package agentd

import (
	"cmp"
	"context"

	"ecls/agentd/internal/eval"
)

// A benchmark: what to run, and what came of it.
type (
	EvalSelection = eval.Selection
	EvalPlan      = eval.Plan
	EvalSetup     = eval.Setup
	EvalReport    = eval.Report
	EvalResult    = eval.Result
)

// Eval hides the proofs of the selected lemmas of files and folders, and proves them again. It
// fills in the plan's tasks, and its agent and budget if they are left out. When the context ends
// it returns the report so far, with the context's error.
func (s *Service) Eval(ctx context.Context, paths []string, selection EvalSelection, plan EvalPlan) (*EvalReport, error) {
	var err error
	if plan.Tasks, err = eval.Tasks(paths, selection); err != nil {
		return nil, err
	}
	plan.Setup.BudgetSeconds = cmp.Or(plan.Setup.BudgetSeconds, s.budget(0).Seconds())
	if plan.Setup.Baseline {
		return eval.Run(ctx, plan, func(ctx context.Context, request Request) Result {
			request.Agent = baselineAgent
			return s.Prove(ctx, request, nil)
		})
	}
	plan.Setup.Agent = cmp.Or(plan.Setup.Agent, s.settings.DefaultAgent)
	if err := s.CheckAgent(plan.Setup.Agent); err != nil {
		return nil, err
	}
	return eval.Run(ctx, plan, func(ctx context.Context, request Request) Result { return s.Prove(ctx, request, nil) })
}
