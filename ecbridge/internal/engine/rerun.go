package engine

import (
	"context"
	"errors"
	"slices"

	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
)

var errNotRun = errors.New("this text gets no verdict")

func (s *state) Rerun(ctx context.Context, src *source.Source, from int, span source.Span) ([]*checker.Rejection, error) {
	w, err := s.work.file.runnable(ctx, src)
	if err != nil {
		return nil, err
	}
	other := &state{lane: s.lane, work: w}
	var refused []*checker.Rejection
	reached := 0
	for i := max(w.Find(from), 0); i < len(w.Items); i++ {
		item := &w.Items[i]
		if item.Start >= span.End && item.Start < item.End {
			break
		}
		steps, end := stepsFor(item, span)
		err := other.attempt(ctx, steps)
		if rejection, ok := errors.AsType[*checker.Rejection](err); ok {
			if refused = append(refused, rejection); item.End > span.Start {
				return refused, nil
			}
		} else if err != nil {
			return nil, err
		}
		reached = max(reached, end)
	}
	// What ecls withholds from the checker has not passed.
	if last := src.CountBefore(span.End); last > 0 && reached < src.Sentences[last-1].End {
		return nil, errNotRun
	}
	return refused, nil
}

// stepsFor returns the steps of an item that a rerun of span takes, and where their text ends.
func stepsFor(item *plan.Item, span source.Span) ([]plan.Step, int) {
	steps, complete := item.Steps()
	switch {
	case item.Proof == nil && item.End <= span.Start && item.Opener == nil:
		return []plan.Step{{Sentence: item.Head.Sentence, Place: item.Head}}, item.End
	case item.Proof == nil:
		return steps, item.End
	case item.End <= span.Start:
		return steps[:1], item.End
	case span.End <= item.Proof.Statement.End:
		return []plan.Step{steps[0], {Sentence: steps[0].Sentence, Place: item.After}}, item.End
	case span.End >= item.End && complete:
		return steps, item.End
	}
	steps = slices.DeleteFunc(steps, func(step plan.Step) bool { return step.Sentence.Start >= span.End })
	return steps, steps[len(steps)-1].Sentence.End
}

// attempt takes steps that are in no file, up to the first that fails.
func (s *state) attempt(ctx context.Context, steps []plan.Step) error {
	for _, step := range steps {
		want := pool.Want{Tried: true}
		if !step.Place.Spine {
			want.Limit = checker.Limit(ctx)
		}
		if err := s.take(ctx, step, want); err != nil {
			return err
		}
	}
	return nil
}
