package search

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/node"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
	"ecls/compiler"
	"ecls/ecbridge"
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
	misplaced := &ecbridge.Refusal{Reason: "the script does not read as this lemma's proof once it stands in the file"}
	if edit := spliced.Qed; edit.Start < t.Proof.Statement.End || edit.End < edit.Start || edit.End > t.Proof.End {
		return nil, misplaced
	}
	src := compiler.NewSource(spliced.Qed.Apply(t.Text))
	proof := src.ProofAt(t.Proof.Start)
	if proof == nil || proof.Ending != compiler.EndQed || proof.End != t.Proof.End+len(src.Text)-len(t.Text) ||
		!slices.Equal(words(task.ScriptOf(src, proof)), words(spliced.Script)) {
		return nil, misplaced
	}
	gated, err := bridge.Gate(ctx, t.Path, src, proof, spliced.Script)
	if err != nil {
		return nil, err
	}
	return gated.Assumes, nil
}

func words(script string) []string {
	var texts []string
	for _, token := range compiler.Lex(script) {
		texts = append(texts, token.Text)
	}
	return texts
}

// Transplant fits a search's proof to the file's current text. If that is not
// the text that was searched, the proof goes through the gate again. It refuses
// if the lemma's own proof has changed, which would overwrite someone's work.
func Transplant(ctx context.Context, bridge *ecbridge.Bridge, req job.Request, result job.Result, current string) (job.Result, error) {
	if current == req.Text {
		return result, nil
	}
	old, err := task.Locate(req)
	if err != nil {
		return result, err
	}
	now, err := task.Locate(job.Request{Path: req.Path, Text: current, Lemma: "Top." + old.Proof.Qualified})
	if err != nil {
		return result, fmt.Errorf("the file has changed: %w", err)
	}
	applied := compiler.NewSource(result.Edit.Apply(req.Text))
	edit := job.Edit{Start: now.Proof.End, End: now.Proof.End}
	switch body := now.Source.Slice(now.Proof.Body()); body {
	case applied.Slice(applied.ProofAt(old.Proof.Start).Body()):
	case old.Source.Slice(old.Proof.Body()):
		shift := now.Proof.Body().Start - old.Proof.Body().Start
		edit = job.Edit{Start: result.Edit.Start + shift, End: result.Edit.End + shift, Text: result.Edit.Text}
	default:
		return result, fmt.Errorf("the proof of %s has been edited since the search began", old.Proof.Name)
	}
	if result.Assumes, err = replay(ctx, bridge, now, task.Spliced{Script: result.Proof, Qed: edit}); err != nil {
		return result, fmt.Errorf("the file has changed, and the proof does not pass in it: %w", err)
	}
	result.Edit = &edit
	return result, nil
}
