package eval

import (
	"context"
	"errors"
	"time"

	"ecls/agentd/internal/job"
	"ecls/ecbridge"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
)

// oneLiners is what anyone would try without a prover, in the order in which they are tried.
var oneLiners = []string{
	"done.",
	"by smt().",
	"by move=> *; smt.",
	"by islossless.",
	"by sim.",
	"by proc; auto.",
	"by proc; inline *; sim.",
	"by proc; inline *; auto; smt().",
	"by move=> *; proc; auto; smt().",
	"by byequiv=> //; sim.",
	"by byequiv=> //; proc; inline *; auto; smt().",
}

const oneLinerLimit = 5 * time.Second

// Baseline tries a fixed list of one-line proofs.
func Baseline(ctx context.Context, bridge *ecbridge.Bridge, request job.Request) job.Result {
	began := time.Now()
	result := job.Result{Status: job.Unproved, Reason: "no one-line proof works"}
	if err := tryOneLiners(ctx, bridge, request, &result); err != nil {
		_, result.Environment = errors.AsType[*ecbridge.EnvironmentError](err)
		result.Status, result.Reason = job.Failed, err.Error()
	}
	result.Seconds = time.Since(began).Seconds()
	return result
}

func tryOneLiners(ctx context.Context, bridge *ecbridge.Bridge, request job.Request, result *job.Result) error {
	began, src := time.Now(), source.New(request.Text)
	proof := src.ProofAt(request.Offset)
	session := bridge.Session(request.Path, src)
	defer session.Close()
	start, err := session.Start(ctx, proof)
	if err != nil {
		return err
	}
	result.Stats.LoadSeconds = time.Since(began).Seconds()
	budget, cancel := context.WithTimeout(checker.WithLimit(ctx, oneLinerLimit), request.Budget)
	defer cancel()
	var wasted time.Duration
	for _, script := range oneLiners {
		outcome, err := start.Try(budget, script)
		if budget.Err() != nil {
			break
		} else if err != nil {
			return err
		}
		if result.Stats.Attempts++; outcome.Accepted && len(outcome.Goals) == 0 {
			if _, refusal := bridge.Gate(ctx, request.Path, src, proof, script); refusal == nil {
				result.Status, result.Reason, result.Proof = job.Proved, "", script
				result.Stats.Friction = ratio(wasted.Seconds(), (wasted + outcome.Elapsed).Seconds())
				return nil
			}
		}
		result.Stats.Rejections, result.Stats.Friction, wasted = result.Stats.Rejections+1, 1, wasted+outcome.Elapsed
	}
	return nil
}
