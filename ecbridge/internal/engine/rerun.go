package engine

import (
	"context"
	"errors"
	"slices"

	"ecls/compiler"
	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/pool"
)

var errNotRun = errors.New("this text gets no verdict")

func (s *state) Rerun(ctx context.Context, src *compiler.Source, from int, span compiler.Span) ([]*compiler.Rejection, error) {
	w, err := s.file.runnable(ctx, src)
	if err != nil {
		return nil, err
	}
	other := &state{file: s.file, lane: s.lane, work: w}
	var refused []*compiler.Rejection
	reached := 0
	for i := max(w.Find(from), 0); i < len(w.Items); i++ {
		item := &w.Items[i]
		if item.Start >= span.End && item.Start < item.End {
			break
		}
		steps, end := stepsFor(item, span)
		rejection, err := other.firstRefusal(ctx, steps)
		if err != nil {
			return nil, err
		}
		if rejection != nil {
			if refused = append(refused, rejection); item.End > span.Start {
				return refused, nil
			}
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
func stepsFor(item *plan.Item, span compiler.Span) ([]plan.Step, int) {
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

func (s *state) firstRefusal(ctx context.Context, steps []plan.Step) (*compiler.Rejection, error) {
	for _, step := range steps {
		want := pool.Want{Tried: true}
		if !step.Place.Spine {
			want.Limit = compiler.Limit(ctx)
		}
		result, err := s.lane.Run(ctx, step.Place, want)
		switch failure := result.Failure; {
		case err != nil:
			return nil, s.work.explain(err)
		case failure != nil:
			return &compiler.Rejection{
				Sentence: step.Sentence, Span: step.Blame(failure.Start, failure.End), Message: failure.Message, Before: s.at(step.Place.Parent),
			}, nil
		}
	}
	return nil, nil
}
