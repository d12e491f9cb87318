package session

import (
	"context"
	"slices"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
)

// A Patience is how long a feature waits for the checker's part of its answer.
// Whatever happens, it then answers with the static part: nothing waits behind smt.
type Patience struct {
	// Far applies while the checker has yet to reach the proof, and Near while it checks an edit there.
	Far, Near time.Duration
	// Settled applies to a proof with a verdict. Even then the checker may have to start, or to walk there.
	Settled time.Duration
}

// Consult runs ask for the checker's view of a place in a proof, unless there is
// none to be had. It reports false if ask ran out of time.
func (here Place) Consult(ctx context.Context, wait Patience, ask func(context.Context, compiler.StateAt)) (inTime bool) {
	report := here.Report()
	proof := here.Src.ProofAt(here.At)
	if proof == nil || !here.CanCheck(report) || here.WithinLimit().At < lastSentenceEnd(here.Src, here.At) {
		return true
	}
	limit := wait.Settled
	if report == nil || IsBeingChecked(report, proof) {
		if limit = wait.Far; here.Doc.reached.Load() == int64(proof.Start) {
			limit = wait.Near
		}
	}
	ctx, stop := here.WhileFresh(ctx)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	checker, err := here.Doc.Checker(ctx)
	if err != nil {
		return ctx.Err() == nil
	}
	ask(ctx, here.States(checker.At))
	return ctx.Err() == nil
}

// IsBeingChecked reports whether a part of the proof is running or pending.
func IsBeingChecked(report *ecbridge.Report, proof *compiler.Proof) bool {
	inProof := func(span compiler.Span) bool { return source.Overlap(span, proof.Span) }
	return slices.ContainsFunc(report.Running, inProof) || slices.ContainsFunc(report.Pending, inProof)
}
