package engine

import (
	"context"
	"encoding/hex"
	"errors"
	"slices"

	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

// state is the compiler's and the search's view of a place.
type state struct {
	lane  *pool.Lane
	work  *work
	place *pool.Place
	// goals is set if they came with the step that led here.
	goals []string
}

func stateAt(ctx context.Context, f *file, lane *pool.Lane, src *source.Source, offset int) (checker.Prober, error) {
	w, err := f.runnable(ctx, src)
	if err != nil {
		return nil, err
	}
	here := &state{lane: lane, work: w, place: w.Root}
	at := w.Find(offset)
	if at < 0 {
		return here, nil
	}
	item := &w.Items[at]
	inProof := item.Proof != nil && offset >= item.Proof.Statement.End &&
		(offset < item.End || item.Proof.Ending == source.Unfinished)
	switch {
	case inProof:
		steps, _ := item.Steps()
		return here.after(ctx, slices.DeleteFunc(steps, func(step plan.Step) bool {
			return step.Sentence.End > offset || step.Sentence.Unterminated
		}))
	case offset >= item.End:
		return here.at(item.After), nil
	}
	return here.at(item.Head.Parent), nil
}

func (f *file) runnable(ctx context.Context, src *source.Source) (*work, error) {
	w, err := f.plan(ctx, src)
	if err != nil {
		return nil, err
	}
	return w, w.obstacle()
}

func (s *state) at(place *pool.Place) *state {
	return &state{lane: s.lane, work: s.work, place: place}
}

// after returns the state behind steps, which begin with a statement, or the first one's rejection.
func (s *state) after(ctx context.Context, steps []plan.Step) (checker.Prober, error) {
	for i, step := range steps {
		if err := s.take(ctx, step, pool.Want{Goals: i == len(steps)-1}); err != nil {
			return nil, err
		}
	}
	return s.at(steps[len(steps)-1].Place), nil
}

// take runs a step. Its error is a *compiler.Rejection if EasyCrypt rejects it.
func (s *state) take(ctx context.Context, step plan.Step, want pool.Want) error {
	result, err := s.lane.Run(ctx, step.Place, want)
	if err != nil || result.Accepted() {
		return s.work.explain(err)
	}
	failure := result.Failure
	return &checker.Rejection{
		Sentence: step.Sentence, Span: step.Blame(failure.Start, failure.End), Message: failure.Message, Before: s.at(step.Place.Parent),
	}
}

func (s *state) ID() string { return hex.EncodeToString(s.place.Key[:16]) }

func (s *state) In(ctx context.Context, src *source.Source, offset int) (checker.Prober, error) {
	return stateAt(ctx, s.work.file, s.lane, src, offset)
}

func (s *state) Previous() (checker.Step, bool) {
	place := s.place
	if place.Sentence.Kind == source.ProofStart {
		place = place.Parent
	}
	if place.Spine || place.Parent == nil {
		return checker.Step{}, false
	}
	step := checker.Step{Before: s.at(place.Parent), Text: place.Source.Slice(place.Sentence.Span)}
	if place.Source == s.work.Source {
		step.Span = place.Sentence.Span
	}
	return step, true
}

func (s *state) Goals(ctx context.Context) ([]string, error) {
	kind := s.place.Sentence.Kind
	if s.goals != nil || s.place.Parent == nil || s.place.Spine && kind != source.Statement && kind != source.Setting {
		return s.goals, nil
	}
	result, err := s.lane.Run(ctx, s.place, pool.Want{Goals: true})
	switch {
	case err != nil:
		return nil, s.work.explain(err)
	case result.Goals != nil:
		return reply.Goals(*result.Goals), nil
	case kind == source.Setting:
		return s.at(s.place.Parent).Goals(ctx)
	case s.place.Spine:
		return nil, nil
	}
	return nil, errors.New(result.Failure.Message)
}

func (s *state) Try(ctx context.Context, text string) (checker.Outcome, error) {
	src := source.New(text)
	if count := len(src.Sentences); count > 0 && src.Sentences[count-1].Unterminated && !src.Sentences[count-1].Malformed {
		src = src.Apply(source.Insertion(src.Sentences[count-1].End, " . "))
	}
	if outcome, refused := refuse(src); refused {
		return outcome, nil
	}
	var outcome checker.Outcome
	here := s
	for i, sentence := range src.Sentences {
		step := plan.Step{Sentence: sentence, Place: here.place.Then(pool.Step{Source: src, Sentence: sentence})}
		isQuery := sentence.Kind == source.Query
		result, err := s.lane.Run(ctx, step.Place, pool.Want{Goals: !isQuery && i == len(src.Sentences)-1, Limit: checker.Limit(ctx), Tried: !isQuery})
		if err != nil {
			return checker.Outcome{}, s.work.explain(err)
		}
		outcome.Elapsed += result.Elapsed
		outcome.Messages = slices.DeleteFunc(slices.Concat(outcome.Messages, result.Notices, result.Warnings, []string{result.Text}),
			func(message string) bool { return message == "" })
		if failure := result.Failure; failure != nil {
			span := step.Blame(failure.Start, failure.End)
			outcome.ErrorSpan = source.Span{Start: min(span.Start, len(text)), End: min(span.End, len(text))}
			outcome.Error, outcome.TimedOut = failure.Message, result.TimedOut
			return outcome, nil
		}
		if !isQuery {
			if here = s.at(step.Place); result.Goals != nil {
				here.goals = reply.Goals(*result.Goals)
			}
		}
	}
	goals, err := here.Goals(ctx)
	outcome.Accepted, outcome.Goals, outcome.After = err == nil, goals, here
	return outcome, err
}

func refuse(src *source.Source) (checker.Outcome, bool) {
	if src.UnclosedComment >= 0 {
		return checker.Outcome{Error: "parse error: unterminated comment", ErrorSpan: source.Span{Start: src.UnclosedComment, End: src.UnclosedComment + 2}}, true
	}
	if len(src.Sentences) == 0 {
		return checker.Outcome{Error: "there is nothing to try: give a tactic"}, true
	}
	for _, sentence := range src.Sentences {
		span := source.Span{Start: sentence.Start, End: sentence.Start + len(sentence.Head)}
		switch sentence.Kind {
		case source.Tactic, source.Unknown, source.Query, source.ProofStart:
			if sentence.Writes {
				return checker.Outcome{Error: "ecls does not run a sentence that writes a file or starts a program", ErrorSpan: span}, true
			}
		default:
			return checker.Outcome{Error: "only tactics, print, search and locate can be tried, and `" + sentence.Head + "` is none of them", ErrorSpan: span}, true
		}
	}
	return checker.Outcome{}, false
}
