package run

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/node"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/task"
	"ecls/ecbridge"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/tactic"
)

// OpenLemmas takes the outcome of a check, and returns the lemmas whose proofs are admitted, empty, failing or blocked.
func OpenLemmas(report *ecbridge.Report, err error) ([]ecbridge.Lemma, error) {
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(report.Lemmas), func(l ecbridge.Lemma) bool {
		return l.Status != ecbridge.Admitted && l.Status != ecbridge.Failed && !l.Blocked
	}), report.Fault
}

// taskError is a fault in the file that keeps one search from starting.
type taskError string

func (e taskError) Error() string { return string(e) }

// begin takes the checker to the task, and sets the first branches to work.
func (s *search) begin(ctx context.Context, session *ecbridge.Session, budget runlog.Millis) error {
	start, err := startOf(ctx, session, s.task)
	if err != nil {
		return err
	}
	goals, rest, err := goalsOf(ctx, start, s.task)
	if err != nil {
		return err
	}
	file := s.Bridge.File(ctx, s.task.Path, s.task.Source)
	s.manager = node.NewManager(node.Config{
		Task: s.task, File: file, Start: start, Rest: rest, Journal: s.journal, Gate: s.gate, Auto: s.auto,
	})
	switch past := s.journal.tree.States; {
	case len(past) == 0:
		s.journal.record(runlog.Event{Kind: runlog.Root, Goals: goals})
	case slices.Equal(past[0].Goals, goals):
		s.journal.record(runlog.Event{Kind: runlog.Resume, Deadline: s.journal.now() + budget})
	default:
		return errors.New("the lemma's goal is not what it was, because a required file or EasyCrypt has changed: start a new search")
	}
	return nil
}

func startOf(ctx context.Context, session *ecbridge.Session, t *task.Task) (start checker.Prober, err error) {
	start, err = session.Start(ctx, t.Proof)
	if err == nil && !t.Whole() {
		if start, err = session.At(ctx, t.From); err == nil && t.Old() != "" {
			start = tactic.Behind(ctx, t.Source, start, t.Text[t.From:t.Span.End])
		}
	}
	if rejection, ok := errors.AsType[*checker.Rejection](err); ok {
		line := t.Source.Lines().Line(rejection.Span.Start) + 1
		return nil, taskError(fmt.Sprintf("mend line %d first, which EasyCrypt rejects: %s", line, rejection.Message))
	}
	return start, err
}

// goalsOf returns the goals at the start of a task, and those that it must leave.
func goalsOf(ctx context.Context, start checker.Prober, t *task.Task) (goals, rest []string, err error) {
	if goals, err = start.Goals(ctx); err != nil {
		return nil, nil, err
	}
	if len(goals) == 0 {
		return nil, nil, taskError("no goal is open at this place")
	}
	if t.Whole() {
		return goals, nil, nil
	}
	outcome, err := start.Try(ctx, t.StandIn())
	switch {
	case err != nil:
		return nil, nil, err
	case !outcome.Accepted && t.Mode == job.Minimize:
		return nil, nil, taskError("only an smt call that works can be minimised, so repair the proof first: " + outcome.Error)
	case !outcome.Accepted:
		return nil, nil, taskError("mend the sentence first, which EasyCrypt rejects: " + outcome.Error)
	}
	return goals, outcome.Goals, nil
}
