package diagnosis

import (
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/syntax"
)

// site is where in its sentence a failure lies.
type site struct {
	// step is the step that failed. Its Tree is nil if no one step did.
	step chain.Step
	// part is the piece of the step that failed: its tactic, an argument of a rewrite, a view or an intro pattern.
	part chain.Part
	// at is a state whose focus is a goal on which that part fails as the sentence did, and ir that goal. Both may be nil.
	at checker.Prober
	ir *proofir.IR
	// several says that the part gets other goals too.
	several bool
	// doubtful says that the provers were cut short on this goal, so that the failure may be on a later one.
	doubtful bool
}

// findStep finds the step that failed: the one that EasyCrypt blames, or else the first that it refuses.
func (q *inquiry) findStep() {
	steps := q.Sentence.Steps()
	holdsStep := slices.ContainsFunc(steps, func(s chain.Step) bool { return q.Span.Start < s.Start && s.Start < q.Span.End })
	if step, ok := q.Sentence.StepAt(q.Span.Start); ok && q.Span.End <= step.End && !holdsStep {
		q.step = step
		return
	}
	steps = slices.DeleteFunc(steps, func(s chain.Step) bool {
		return s.End <= q.Span.Start && len(steps) > 1 || q.isSlow() && !q.Sentence.CallsProvers(q.Sentence.Own(s))
	})
	if len(steps) == 1 {
		q.step = steps[0]
		return
	}
	for i, step := range steps {
		if q.Before == nil {
			return
		}
		if q.isSlow() && i == len(steps)-1 {
			q.step = step
			return
		}
		through := q.Sentence.Through(step)
		if own := q.Sentence.Own(step); own.End < step.End {
			through = q.Sentence.Before(own.End)
		}
		if outcome := q.try(q.Before, through); !outcome.Accepted {
			if q.doubtful = outcome.TimedOut; outcome.Error != "" || outcome.TimedOut && q.isSlow() {
				q.step = step
			}
			return
		}
	}
}

// isSlow reports whether it was the provers that failed, so that each try runs them again.
func (q *inquiry) isSlow() bool { return q.says(reply.SMTFailed) }

// findGoal finds the part of the step that fails, and the goal on which it does.
func (q *inquiry) findGoal() {
	if q.step.Tree == nil {
		return
	}
	q.part = q.Sentence.Whole(q.step)
	if q.Before == nil {
		return
	}
	inputs := projection.Received(q.limited(stepLimit), q.Before, q.Sentence, q.step)
	if q.at = q.culprit(inputs, q.part.Alone); q.at == nil && len(inputs) == 1 {
		q.at = q.repeated(inputs[0])
	}
	if q.several = len(inputs) > 1; q.at == nil {
		return
	}
	if !q.says(reply.ViewFails) || !q.narrow(q.Sentence.Views(q.step)) {
		q.narrow(q.Sentence.Parts(q.step))
	}
	q.ir = proofir.OutlineFocus(q.ctx, q.Place, q.at)
}

// focus returns the first goal of a state, or nil.
func (q *inquiry) focus(at checker.Prober) *goal.Goal {
	if goals := q.goals(at); len(goals) > 0 {
		return goal.Parse(goals[0])
	}
	return nil
}

func (q *inquiry) goals(at checker.Prober) []string {
	goals, _ := at.Goals(q.ctx)
	return goals
}

// culprit returns the state in which a tactic fails as the sentence did, or nil. The provers are not run on the last.
func (q *inquiry) culprit(inputs []checker.Prober, text string) checker.Prober {
	for i, at := range inputs {
		if q.isSlow() && i == len(inputs)-1 {
			return at
		}
		outcome := q.try(at, text)
		if slices.Equal(strings.Fields(outcome.Error), strings.Fields(q.Message)) {
			return at
		}
		if q.isSlow() && outcome.TimedOut {
			q.doubtful = true
			return at
		}
	}
	return nil
}

// repeated finds the round in which a step under `do` fails.
func (q *inquiry) repeated(at checker.Prober) checker.Prober {
	const rounds = 8
	for i := 0; i < rounds && at != nil && q.Sentence.Around(q.step, "do") != nil; i++ {
		if q.culprit([]checker.Prober{at}, q.part.Alone) != nil {
			return at
		}
		at = q.try(at, q.part.Alone).After
	}
	return nil
}

// narrow treats the parts of a step as a chain of their own, and moves on to the one that fails.
func (q *inquiry) narrow(parts []chain.Part) bool {
	if q.isSlow() {
		parts = slices.DeleteFunc(parts, func(p chain.Part) bool { return !q.Sentence.CallsProvers(p.Span) })
	}
	var part chain.Part
	var before checker.Prober
	for _, next := range parts {
		after := q.at
		if next.Earlier != "" {
			outcome := q.try(q.at, next.Earlier)
			if after = outcome.After; after == nil {
				q.doubtful = q.doubtful || outcome.TimedOut
				break
			}
		}
		part, before = next, after
	}
	inputs := slices.Collect(projection.Each(q.ctx, before, len(q.goals(q.at))-1))
	at := q.culprit(inputs, part.Alone)
	if at != nil {
		q.at, q.part, q.several = at, part, len(inputs) > 1 || q.several && part.Earlier == ""
	}
	return at != nil
}

// uses lists the facts that the failing part names, with the one that EasyCrypt blames first.
func (q *inquiry) uses() []chain.Use {
	uses := slices.DeleteFunc(q.step.Uses(), func(u chain.Use) bool { return !q.part.Contains(u.Name.Start) || u.Name.Start == q.part.End })
	for i, use := range uses { // of several that hold the place, the innermost is the last
		isBlamed := use.Term != nil && use.Term.Contains(q.Span.Start) && use.Term.Contains(q.Span.End)
		if isBlamed && (!use.Nested || use.Term != use.Name || q.says(reply.NotInferred)) {
			uses[0], uses[i] = uses[i], uses[0]
		}
	}
	return uses
}

// partText is the text of the failing part.
func (q *inquiry) partText() string { return q.Sentence.Text(q.part.Span) }

// isOnHypothesis reports whether the tactic ends in "in h", and so does not look at the conclusion.
func (q *inquiry) isOnHypothesis() bool { return q.step.Tactic.Last().Is(syntax.LemmaName) }
