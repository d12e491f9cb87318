package lsp

import (
	"context"
	"slices"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
)

// A patience is how long a feature waits for the checker's part of its answer.
// Whatever happens, it then answers with the static part: nothing waits behind smt.
type patience struct {
	// far applies while the checker has yet to reach the proof, and near while it checks an edit there.
	far, near time.Duration
	// settled applies to a proof with a verdict. Even then the checker may have to start, or to walk there.
	settled time.Duration
}

// consult runs ask for the checker's view of a place in a proof, unless there is
// none to be had. It reports false if ask ran out of time.
func (s *server) consult(ctx context.Context, here place, wait patience, ask func(context.Context, compiler.StateAt)) (inTime bool) {
	report := s.report(here.snapshot)
	proof := here.src.ProofAt(here.at)
	if proof == nil || !s.canCheck(here.snapshot, report) || s.withinLimit(here).at < lastSentenceEnd(here.src, here.at) {
		return true
	}
	limit := wait.settled
	if report == nil || isBeingChecked(report, proof) {
		if limit = wait.far; here.doc.reached.Load() == int64(proof.Start) {
			limit = wait.near
		}
	}
	ctx, stop := here.whileFresh(ctx)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	checker, err := s.checkerOf(ctx, here.doc)
	if err != nil {
		return ctx.Err() == nil
	}
	ask(ctx, here.states(checker.At))
	return ctx.Err() == nil
}

func isBeingChecked(report *ecbridge.Report, proof *compiler.Proof) bool {
	inProof := func(span compiler.Span) bool { return span.Start < proof.End && proof.Start < span.End }
	return slices.ContainsFunc(report.Running, inProof) || slices.ContainsFunc(report.Pending, inProof)
}
