// Package projection is the first pass. It decides which checker state the other passes speak of.
//
// Its input is a place in a file and the checker's state after the sentences before it. Its output
// is one Snapshot: the cursor, the open goals, and the accepted steps that led there. A probe makes
// a new checker state and never changes the Snapshot's, so nothing that was only tried, and no old
// error, can show as current. The pass does not interpret the goals.
package projection

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
)

// Snapshot is one committed state of a proof.
type Snapshot struct {
	// Lemma is the name of the proof, or "" outside one.
	Lemma string
	// Cursor is the offset at which the last accepted step ends.
	Cursor int
	// Prober is the checker in this state.
	Prober checker.Prober
	Goals  []*goal.Goal
	// Rejected is the step of a chain, before the place asked for, that EasyCrypt refused.
	Rejected *checker.Rejection

	printed []string
	// step led here. It has no Before at the start of a proof.
	step checker.Step
}

// Transition is an accepted step, with the goals that it started from and those that it left.
type Transition struct {
	checker.Step
	From, To []string
}

// Take projects the state at offset. At is the checker after the sentences that end at or before it.
// Inside a chain, the snapshot also takes in the steps whose semicolon is before offset.
func Take(ctx context.Context, src *source.Source, offset int, at checker.Prober) (*Snapshot, error) {
	s := &Snapshot{Prober: at}
	if done := src.CountBefore(offset); done > 0 {
		s.Cursor = src.Sentences[done-1].End
	}
	proof := src.ProofAt(offset)
	if proof != nil && offset >= proof.Statement.End && (proof.Ending == source.Unfinished || offset < proof.End) {
		s.Lemma, s.Cursor = proof.Name, max(s.Cursor, proof.Statement.End)
	}
	var err error
	if s.printed, err = at.Goals(ctx); err != nil {
		return nil, err
	}
	if step, ok := previous(at); ok && s.Lemma != "" {
		s.step = step
	}
	if sentence, ok := chain.At(src, offset); ok && len(s.printed) > 0 {
		if err := s.enter(ctx, sentence, offset); err != nil {
			return nil, err
		}
	}
	for _, text := range s.printed {
		s.Goals = append(s.Goals, goal.Parse(text))
	}
	return s, nil
}

// enter moves the snapshot through as many of a chain's steps before offset as EasyCrypt accepts.
func (s *Snapshot) enter(ctx context.Context, sentence chain.Sentence, offset int) error {
	start := s.Prober
	for step, ok := sentence.Done(offset); ok; step, ok = sentence.Done(offset) {
		before, err := Run(ctx, start, sentence.Before(step.Start))
		if err != nil {
			return err
		}
		outcome, err := start.Try(ctx, sentence.Before(offset))
		if err != nil {
			return err
		}
		if !outcome.Accepted {
			s.Rejected = &checker.Rejection{
				Sentence: source.Sentence{Span: sentence.Span}, Span: step.Span, Message: outcome.Error, Before: start,
			}
			offset = step.Start
			continue
		}
		s.Prober, s.Cursor, s.printed = outcome.After, step.End, outcome.Goals
		s.step = checker.Step{Before: cmp.Or(before, start), Text: sentence.Text(step.Span), Span: step.Span}
		break
	}
	return nil
}

// Run returns the state after some tactics, which may be none. It is nil if EasyCrypt refuses them.
func Run(ctx context.Context, at checker.Prober, tactics string) (checker.Prober, error) {
	if tactics == "" {
		return at, nil
	}
	_, outcome, err := tactic.Try(ctx, at, tactics)
	return outcome.After, err
}

// Focus returns the first goal, or nil.
func (s *Snapshot) Focus() *goal.Goal {
	if len(s.Goals) == 0 {
		return nil
	}
	return s.Goals[0]
}

// Last returns the step that led here, or nil at the start of a proof.
//
// Like Ancestors, it may take the checker back, and coming forward again means running steps again. So probe first.
func (s *Snapshot) Last(ctx context.Context) (*Transition, error) {
	if s.step.Before == nil {
		return nil, nil
	}
	return transition(ctx, s.step, s.printed)
}

// ID identifies the goals, whatever steps led to them.
func (s *Snapshot) ID() string {
	const length = 6
	digest := sha256.New()
	for _, g := range s.Goals {
		digest.Write([]byte(g.Text + "\x00"))
	}
	return hex.EncodeToString(digest.Sum(nil)[:length])
}

// Created returns the goals that the step put in place of the one that it worked on.
func (t *Transition) Created() []string { return Created(len(t.From), t.To) }

// Created returns those of the goals after a tactic that replace its focus, given how many were open before.
func Created(before int, after []string) []string { return after[:max(0, len(after)-max(before, 1)+1)] }

// Ancestors returns the steps that the focus descends from, the latest first. The steps that worked on a goal which
// is now closed are left out. It goes back as far as the earliest wanted step among the last limit ones.
func (s *Snapshot) Ancestors(ctx context.Context, limit int, wanted func(tactic string) bool) ([]*Transition, error) {
	needed := 0
	for i, step := 1, s.step; step.Before != nil && i <= limit; i++ {
		if wanted(step.Text) {
			needed = i
		}
		step, _ = previous(step.Before)
	}
	if needed == 0 {
		return nil, nil
	}
	last, err := s.Last(ctx)
	if err != nil {
		return nil, err
	}
	return ancestors(ctx, last, len(s.Goals), needed)
}

// ancestors walks back from a step. One is an ancestor if the goals that it left have never all been closed since,
// and fewest is the lowest number of goals seen so far.
func ancestors(ctx context.Context, t *Transition, fewest, limit int) ([]*Transition, error) {
	var found []*Transition
	for ; t != nil && limit > 0; limit-- {
		if fewest = min(fewest, len(t.To)); len(t.From) <= fewest {
			found = append(found, t)
		}
		if limit == 1 {
			break
		}
		var err error
		if t, err = Preceding(ctx, t.Before, t.From); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// Preceding returns the step that led to a state with these goals, or nil at the start of the proof.
func Preceding(ctx context.Context, at checker.Prober, goals []string) (*Transition, error) {
	step, ok := previous(at)
	if !ok {
		return nil, nil
	}
	return transition(ctx, step, goals)
}

func transition(ctx context.Context, step checker.Step, to []string) (*Transition, error) {
	from, err := step.Before.Goals(ctx)
	return &Transition{step, from, to}, err
}

// previous returns the last step that is a tactic.
func previous(at checker.Prober) (checker.Step, bool) {
	step, ok := at.Previous()
	for ok && len(chain.Parse(step.Text, 0).Steps()) == 0 {
		step, ok = step.Before.Previous()
	}
	if !ok {
		return checker.Step{}, false
	}
	step.Text = strings.TrimSpace(step.Text)
	return step, true
}
