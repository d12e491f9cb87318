package run

import (
	"context"
	"errors"
	"slices"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/node"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
)

// gate judges one script at a time, and makes the first that passes the search's result.
func (s *search) gate(branch string, state int, script string) (node.Verdict, error) {
	s.gateMu.Lock()
	defer s.gateMu.Unlock()
	if err := s.wanted.Err(); err != nil {
		return node.Verdict{}, err
	}
	verdict, err := s.judge(script)
	if err != nil {
		return verdict, err
	}
	if verdict.Status == job.Unproved {
		s.journal.record(runlog.Event{Kind: runlog.Refuse, Branch: branch, State: state, Reason: verdict.Reason})
		return verdict, nil
	}
	s.verdict = verdict
	s.journal.record(runlog.Event{Kind: runlog.Pass, Branch: branch, State: state})
	s.dismiss()
	return verdict, nil
}

// judge checks the script against the log, and then has EasyCrypt replay the whole proof.
func (s *search) judge(script string) (node.Verdict, error) {
	logged := tree.Of(s.journal.logged(s.Store, s.task.Run))
	if err := errors.Join(ecbridge.Screen(script), logged.Audit(task.Sentences(script), s.manager.Rest)); err != nil {
		return node.Verdict{Status: job.Unproved, Reason: err.Error()}, nil //nolint:nilerr // A refusal is a verdict.
	}
	spliced := s.task.Splice(script)
	assumes, err := replay(s.wanted, s.Bridge, s.task, spliced)
	refusal, refused := errors.AsType[*ecbridge.Refusal](err)
	switch {
	case !refused:
		return node.Verdict{Status: job.Proved, Proof: spliced.Script, Assumes: assumes, Edit: spliced.Qed}, err
	case s.task.Whole() || blames(refusal, s.task, spliced):
		return node.Verdict{Status: job.Unproved, Reason: refusal.Error()}, nil
	}
	return node.Verdict{Status: job.Closed, Proof: spliced.Script, Edit: spliced.AsItEnds}, nil
}

// blames reports whether a refusal is of a sentence that stands in the task's place, and not of one around it.
func blames(refusal *ecbridge.Refusal, t *task.Task, spliced task.Spliced) bool {
	first, last := 1, len(task.Sentences(spliced.Script))
	for _, step := range t.Proof.Tactics() {
		if step.End <= t.Span.Start {
			first++
		} else if step.Start >= t.Span.End {
			last--
		}
	}
	return first <= refusal.Step && refusal.Step <= last
}

// replay sends the proof through the gate, in the text that its edit will give.
func replay(ctx context.Context, bridge *ecbridge.Bridge, t *task.Task, spliced task.Spliced) (assumes []string, err error) {
	src, proof := t.After(spliced.Qed)
	if proof == nil || proof.Ending != source.Qed || !slices.Equal(source.Spelled(task.ScriptOf(src, proof)), source.Spelled(spliced.Script)) {
		return nil, &ecbridge.Refusal{Reason: "the script does not read as this lemma's proof once it stands in the file"}
	}
	gated, err := bridge.Gate(ctx, t.Path, src, proof, spliced.Script)
	if err != nil {
		return nil, err
	}
	return gated.Assumes, nil
}
