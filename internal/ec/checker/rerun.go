package checker

import (
	"context"

	"ecls/internal/ec/source"
)

// Rerunner is a Prober that can also judge declarations, which Try refuses.
type Rerunner interface {
	// Rerun runs another version of the same file: the sentences that touch span as they stand, and before
	// them the declarations and statements from offset from on. A lemma whose statement ends the span is also admitted.
	// It returns what EasyCrypt refuses, up to the first refusal that touches span.
	Rerun(ctx context.Context, src *source.Source, from int, span source.Span) ([]*Rejection, error)
}
