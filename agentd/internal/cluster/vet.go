package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/task"
	"ecls/ecbridge"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
)

var errStrays = &ecbridge.Refusal{Reason: "its edit changes more than the tactics of this proof"}

// vet leaves in a worker's result only what this machine can vouch for. Its error is a fault of this machine.
func vet(ctx context.Context, bridge *ecbridge.Bridge, t *task.Task, result *job.Result, worker string) (err error) {
	result.Assumes = []string{}
	if result.Stall != nil {
		vetStall(t, result.Stall)
	}
	switch {
	case result.Status == job.Proved:
		err = vetProof(ctx, bridge, t, result)
	case result.Status == job.Closed && !t.Whole():
		err = vetStep(ctx, bridge, t, result)
	default:
		if result.Status != job.Failed {
			result.Status = job.Unproved
		}
		result.Proof, result.Edit, result.Reason = "", nil, result.Reason+", on worker "+worker
	}
	if refusal, refused := errors.AsType[*ecbridge.Refusal](err); refused {
		result.Status, result.Proof, result.Edit = job.Unproved, "", nil
		result.Reason = fmt.Sprintf("worker %s found a proof that does not pass on this machine: %v", worker, refusal)
		return nil
	}
	return err
}

func vetProof(ctx context.Context, bridge *ecbridge.Bridge, t *task.Task, result *job.Result) error {
	if t.Whole() {
		if err := ecbridge.Screen(result.Proof); err != nil {
			return err
		}
		result.Edit = new(t.Splice(result.Proof).Qed)
	}
	src, proof := applyInProof(t, result.Edit)
	if proof == nil || proof.Ending != source.Qed {
		return errStrays
	}
	if !t.Whole() {
		result.Proof = task.ScriptOf(src, proof)
	}
	gated, err := bridge.Gate(ctx, t.Path, src, proof, result.Proof)
	if err == nil {
		result.Assumes = gated.Assumes
	}
	return err
}

// vetStep has the checker accept the proof as far as the last sentence that the edit changes.
func vetStep(ctx context.Context, bridge *ecbridge.Bridge, t *task.Task, result *job.Result) error {
	src, proof := applyInProof(t, result.Edit)
	if proof == nil || proof.Ending != t.Proof.Ending && !t.Proof.Inline {
		return errStrays
	}
	end := proof.Statement.End
	for _, step := range added(t.Proof.Steps, proof.Steps) {
		if step.Kind != source.ProofStart {
			if err := ecbridge.Screen(src.Slice(step.Span)); err != nil {
				return err
			}
		}
		end = step.End
	}
	result.Proof = task.ScriptOf(src, proof)
	session := bridge.Session(t.Path, src)
	defer session.Close()
	_, err := session.At(ctx, end)
	if rejection, rejected := errors.AsType[*checker.Rejection](err); rejected {
		return &ecbridge.Refusal{Reason: rejection.Message}
	}
	return err
}

// vetStall drops the edits that would do more than add admitted work.
func vetStall(t *task.Task, stall *job.Stall) {
	if _, proof := applyInProof(t, stall.Edit); proof == nil || proof.Ending != source.Admitted {
		stall.Edit = nil
	}
	for i, goal := range stall.Goals {
		if goal.Lemma != nil && !addsAdmittedLemma(t, goal.Lemma.Edit) {
			stall.Goals[i].Lemma = nil
		}
	}
}

// applyInProof returns no proof unless the edit changes only tactics and the ending, and adds none that writes.
func applyInProof(t *task.Task, edit *job.Edit) (*source.Source, *source.Proof) {
	old := t.Proof
	if edit == nil {
		return nil, nil
	}
	src, proof := t.After(*edit)
	if proof == nil || !slices.Equal(statement(src, proof), statement(t.Source, old)) {
		return nil, nil
	}
	for _, step := range proof.Steps {
		harmless := !step.Writes && (step.Kind == source.Tactic || step.Kind == source.ProofStart)
		if !harmless && !slices.ContainsFunc(old.Steps, func(s source.Sentence) bool { return s.Digest == step.Digest }) {
			return nil, nil
		}
	}
	return src, proof
}

// statement returns a lemma's tokens without the final dot, which one that is proved by `by` lacks.
func statement(src *source.Source, proof *source.Proof) []string {
	words := source.Spelled(src.Slice(proof.Statement.Span))
	if last := len(words) - 1; last >= 0 && words[last] == "." {
		return words[:last]
	}
	return words
}

func addsAdmittedLemma(t *task.Task, edit job.Edit) bool {
	if edit.Start != edit.End || edit.Start < 0 || edit.Start > t.Proof.Start {
		return false
	}
	lemma := source.New(edit.Text)
	if len(lemma.Proofs) != 1 || screenSource("", lemma) != nil {
		return false
	}
	proof, above := &lemma.Proofs[0], t.Source.CountBefore(edit.Start)
	onlyStarts := !slices.ContainsFunc(proof.Steps, func(s source.Sentence) bool { return s.Kind != source.ProofStart })
	around := t.Source.ProofAt(edit.Start)
	return proof.Ending == source.Admitted && proof.First == 0 && proof.Last == len(lemma.Sentences)-1 && onlyStarts &&
		(around == nil || edit.Start <= around.Start || edit.Start >= around.End) &&
		slices.EqualFunc(source.New(edit.Apply(t.Text)).Sentences,
			slices.Concat(t.Source.Sentences[:above], lemma.Sentences, t.Source.Sentences[above:]), sameSentence)
}

// added returns what is left of updated without the sentences that it begins and ends with like old.
func added(old, updated []source.Sentence) []source.Sentence {
	for len(old) > 0 && len(updated) > 0 && sameSentence(old[0], updated[0]) {
		old, updated = old[1:], updated[1:]
	}
	for len(old) > 0 && len(updated) > 0 && sameSentence(old[len(old)-1], updated[len(updated)-1]) {
		old, updated = old[:len(old)-1], updated[:len(updated)-1]
	}
	return updated
}

func sameSentence(a, b source.Sentence) bool { return a.Digest == b.Digest }
