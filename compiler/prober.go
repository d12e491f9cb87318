package compiler

import (
	"context"
	"time"

	"ecls/internal/ec/checker"
)

// The checker, as the compiler and the search see it. Package ecbridge implements [Prober].
type (
	Prober    = checker.Prober
	Outcome   = checker.Outcome
	Step      = checker.Step
	Rejection = checker.Rejection
)

// WithLimit bounds the checker's own time for each sentence that a [Prober] tries with the returned context.
func WithLimit(ctx context.Context, limit time.Duration) context.Context {
	return checker.WithLimit(ctx, limit)
}

// Limit returns what [WithLimit] set, or 0.
func Limit(ctx context.Context) time.Duration { return checker.Limit(ctx) }
