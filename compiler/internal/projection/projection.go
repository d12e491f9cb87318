// Package projection is the first pass. It decides which checker state the other passes speak of.
//
// Its input is a place in a file and the checker's state after the sentences before it. Its output
// is one Snapshot: the cursor, the open goals, and the accepted steps that led there. A probe makes
// a new checker state and never changes the Snapshot's, so nothing that was only tried, and no old
// error, can show as current. The pass does not interpret the goals.
package projection

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/checker"
	"ecls/compiler/internal/goal"
	"ecls/compiler/internal/source"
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
	// Last is the step that led here. It is nil at the start of a proof.
	Last *Transition
	// Rejected is the step of a chain, before the place asked for, that EasyCrypt refused.
	Rejected *checker.Rejection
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
	printed, err := at.Goals(ctx)
	if err != nil {
		return nil, err
	}
	if step, ok := previous(at); ok && s.Lemma != "" {
		if s.Last, err = transition(ctx, step, printed); err != nil {
			return nil, err
		}
	}
	if sentence, ok := chain.At(src, offset); ok && len(printed) > 0 {
		if err := s.enter(ctx, sentence, offset); err != nil {
			return nil, err
		}
	}
	if s.Last != nil {
		printed = s.Last.To
	}
	for _, text := range printed {
		s.Goals = append(s.Goals, goal.Parse(text))
	}
	return s, nil
}

// enter moves the snapshot through as many of a chain's steps before offset as EasyCrypt accepts.
func (s *Snapshot) enter(ctx context.Context, sentence chain.Sentence, offset int) error {
	start := s.Prober
	for step, ok := sentence.Done(offset); ok; step, ok = sentence.Done(offset) {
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
		before, err := Run(ctx, start, sentence.Before(step.Start))
		if err != nil || before == nil {
			before = start
		}
		s.Prober, s.Cursor = outcome.After, step.End
		s.Last, err = transition(ctx, checker.Step{Before: before, Text: sentence.Text(step.Span), Span: step.Span}, outcome.Goals)
		return err
	}
	return nil
}

// Run returns the state after some tactics, which may be none. It is nil if EasyCrypt refuses them.
func Run(ctx context.Context, at checker.Prober, tactics string) (checker.Prober, error) {
	if tactics == "" {
		return at, nil
	}
	_, outcome, err := Try(ctx, at, tactics)
	return outcome.After, err
}

// Try probes a tactic. Where a pragma makes bullets strict it supplies one, so it also returns the text that it tried.
func Try(ctx context.Context, at checker.Prober, tactic string) (string, checker.Outcome, error) {
	outcome, err := at.Try(ctx, tactic)
	if err != nil || !strings.Contains(outcome.Error, "needs a bullet") {
		return tactic, outcome, err
	}
	for _, bullet := range []string{"+ ", "- ", "* ", "++ ", "-- "} {
		if bulleted, err := at.Try(ctx, bullet+tactic); err != nil || !strings.Contains(bulleted.Error, "bullet") {
			return bullet + tactic, bulleted, err
		}
	}
	return tactic, outcome, nil
}

// Focus returns the first goal, or nil.
func (s *Snapshot) Focus() *goal.Goal {
	if len(s.Goals) == 0 {
		return nil
	}
	return s.Goals[0]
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
func (t *Transition) Created() []string {
	return t.To[:max(0, min(len(t.To), len(t.To)-len(t.From)+1))]
}

// Ancestors returns the steps that the focus descends from, the latest first. It looks at most limit steps back.
// The steps that worked on a goal which is now closed are left out: what they did is of no concern here.
func (s *Snapshot) Ancestors(ctx context.Context, limit int) ([]*Transition, error) {
	return ancestors(ctx, s.Last, len(s.Goals), limit)
}

// ancestors walks back from a step. One is an ancestor if the goals that it left have never all been closed since,
// and fewest is the lowest number of goals seen so far.
func ancestors(ctx context.Context, t *Transition, fewest, limit int) ([]*Transition, error) {
	var found []*Transition
	for ; t != nil && limit > 0; limit-- {
		if fewest = min(fewest, len(t.To)); len(t.From) <= fewest {
			found = append(found, t)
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
		return nil, nil //nolint:nilnil // no step is an answer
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
	step.Text = strings.TrimSpace(step.Text)
	return step, ok
}
