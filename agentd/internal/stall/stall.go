// Package stall makes a failed search useful.
//
// It picks the attempt that got furthest, admits the goals that it left, and
// runs it again to see each of them in full. For each it says what was tried,
// what its shape suggests about the decomposition, and how it reads as a lemma.
package stall

import (
	"context"
	"slices"
	"strings"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
	"ecls/compiler"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
	"ecls/internal/prose"
)

// maxTried is how many failed tactics are listed for a goal.
const maxTried = 6

// Search is a search that has ended without a proof.
type Search struct {
	Task *task.Task
	File *compiler.File
	Tree *tree.Tree
	// Start is the checker's state at the root, and Rest the goals that the task leaves.
	Start checker.Prober
	Rest  []string
}

// Report describes the search's best attempt. When the checker cannot be asked,
// because the context has ended, it reports what the log alone shows.
func Report(ctx context.Context, s Search) *job.Stall {
	if s.Task.Mode == job.Minimize {
		return nil // The proof is as good as it was.
	}
	best := s.Tree.Best()
	open, sentences := s.openAt(best), s.admitting(best)
	if len(open) == 0 && best.Parent != nil {
		sentences = s.admitting(best.Parent) // The gate must have refused a script that left no goal.
	}
	for _, b := range s.Tree.Branches {
		if proposal := task.Sentences(b.Proposal); task.Admits(b.Proposal) && steps(proposal) >= steps(sentences) {
			sentences = proposal
		}
	}

	report := &job.Stall{Goals: []job.OpenGoal{}}
	if goals, ok := s.replay(ctx, sentences); ok {
		report.Goals = goals
	} else {
		sentences = s.admitting(best)
		for _, goal := range open {
			report.Goals = append(report.Goals, job.OpenGoal{Text: goal, Tried: s.tried(goal)})
		}
	}
	if steps(sentences) > 0 && len(report.Goals) > 0 {
		spliced := s.Task.Splice(mark(sentences))
		if report.Partial = spliced.Script; !s.isProved(ctx) {
			report.Edit = &spliced.Admitted
		}
	}
	return report
}

// isProved reports whether the lemma may have a proof already, which a partial one must not replace.
func (s Search) isProved(ctx context.Context) bool {
	t := s.Task
	if t.Blind || t.Proof.Admits() || t.Proof.Ending != source.Qed || len(t.Proof.Tactics()) == 0 {
		return false
	}
	root, err := s.Start.In(ctx, t.Source, t.Scope())
	if err != nil {
		return true
	}
	outcome, err := root.Try(ctx, task.ScriptOf(t.Source, t.Proof))
	return err != nil || outcome.Accepted && len(outcome.Goals) == 0
}

// openAt returns the goals of a state that the task has yet to close.
func (s Search) openAt(state *tree.State) []string {
	return state.Goals[:max(0, len(state.Goals)-len(s.Rest))]
}

// admitting returns the sentences that lead to a state, and an admit for each of those goals.
func (s Search) admitting(state *tree.State) []string {
	return task.Sentences(state.Script() + strings.Repeat("\nadmit.", len(s.openAt(state))))
}

// steps counts the sentences that do something.
func steps(sentences []string) int {
	return len(slices.DeleteFunc(slices.Clone(sentences), task.Admits))
}

func mark(sentences []string) string {
	var b strings.Builder
	for _, sentence := range sentences {
		if b.WriteString(sentence); task.Admits(sentence) {
			b.WriteString(task.OpenMark)
		}
	}
	return strings.TrimLeft(b.String(), "\n")
}

// replay runs the sentences, and describes the goal at each admit.
func (s Search) replay(ctx context.Context, sentences []string) ([]job.OpenGoal, bool) {
	var states []checker.Prober
	var scripts []string
	at := s.Start
	for i, sentence := range sentences {
		if task.Admits(sentence) {
			states, scripts = append(states, at), append(scripts, strings.Join(sentences[:i], ""))
		}
		outcome, err := at.Try(ctx, sentence)
		if err != nil || !outcome.Accepted {
			return nil, false
		}
		at = outcome.After
	}
	open := make([]job.OpenGoal, len(states))
	for i, at := range states {
		goals, err := at.Goals(ctx)
		if err != nil || len(goals) == 0 {
			return nil, false
		}
		open[i] = job.OpenGoal{Text: goals[0], Tried: s.tried(goals[0]), Findings: s.findings(ctx, at, goals[0], scripts[i])}
	}
	// Last, since each moves the checker out of this proof.
	for i, at := range states {
		if steps(sentences) > 0 || !s.Task.Whole() {
			open[i].Lemma = s.extract(ctx, at, i+1)
		}
	}
	return open, true
}

func (s Search) tried(goal string) []job.Attempt {
	failures := s.Tree.Failures(goal)
	var tried []job.Attempt
	for _, f := range failures[max(0, len(failures)-maxTried):] {
		tried = append(tried, job.Attempt{Tactic: prose.Abridge(f.Tactic, 200), Why: prose.Abridge(f.Why, 200)})
	}
	return tried
}
