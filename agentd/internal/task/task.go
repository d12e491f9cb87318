// Package task finds the part of a file that a request asks to have written,
// and puts a script in its place.
//
// Every mode comes down to one rule. A search starts from the checker's state
// at the start of a span, and is done when the goals that are left are those
// that the rest of the proof expects. For a whole proof there are none.
package task

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecls/agentd/internal/job"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
)

// OpenMark follows each admit of a partial proof, and goes when that admit does.
const OpenMark = " (* ecls: open goal *)"

// Task is a request with its place in the file.
type Task struct {
	job.Request
	Source *source.Source
	Proof  *source.Proof
	// Span is the text that the script replaces. It is empty where the script is inserted.
	Span source.Span
	// From is where the checker's first state is taken.
	From int
}

// Locate resolves a request against its text.
func Locate(req job.Request) (*Task, error) {
	req.Mode = cmp.Or(req.Mode, job.Lemma)
	t := &Task{Request: req, Source: source.New(req.Text)}
	if err := t.findProof(); err != nil {
		return nil, err
	}
	err := cmp.Or(t.Source.Replaceable(t.Proof), t.restatedBelow())
	if err != nil {
		return t, err
	}
	switch req.Mode {
	case job.Lemma, job.Repair:
		t.Span, t.From = t.Proof.Body(), t.Proof.Statement.End
	case job.Goal:
		t.locateGoal()
	case job.Minimize:
		err = t.locateSMT()
	default:
		err = fmt.Errorf("%q is no kind of search: use lemma, goal, repair or minimize", req.Mode)
	}
	return t, err
}

func (t *Task) findProof() (err error) {
	if t.Offset < 0 || t.Offset > len(t.Text) {
		return fmt.Errorf("offset %d is outside the file", t.Offset)
	}
	if t.Lemma != "" {
		t.Proof, err = t.Source.FindProof(t.Lemma)
	} else if t.Proof = t.Source.ProofAt(t.Offset); t.Proof == nil {
		err = errors.New("there is no lemma at this place: put the cursor in a lemma or its proof")
	}
	return err
}

// restatedBelow refuses an aborted lemma whose name is used again: with another ending, it would take that name.
func (t *Task) restatedBelow() error {
	again := slices.IndexFunc(t.Source.Proofs, func(other source.Proof) bool {
		return other.Start > t.Proof.Start && other.Qualified == t.Proof.Qualified && other.Ending != source.Aborted
	})
	if t.Proof.Ending != source.Aborted || again < 0 {
		return nil
	}
	return fmt.Errorf("this %s is aborted, and line %d states another: rename one of them first",
		t.Proof.Name, t.Source.Lines().Line(t.Source.Proofs[again].Start)+1)
}

// locateGoal takes the admit at the offset or just after it, or else the gap at the offset.
func (t *Task) locateGoal() {
	t.From = t.Proof.Statement.End
	for _, step := range t.Proof.Steps {
		isNext := step.End > t.Offset
		switch {
		case step.Admits && (step.Contains(t.Offset) || isNext && IsBareAdmit(t.Source.Slice(step.Span))):
			t.replace(step)
			return
		case isNext && step.Kind != source.ProofStart:
			t.Span = source.Span{Start: t.From, End: t.From}
			return
		}
		t.From = step.End
	}
	t.Span = source.Span{Start: t.From, End: t.From}
}

// locateSMT takes the sentence at the offset, or else the next, that calls smt.
func (t *Task) locateSMT() error {
	for _, step := range t.Proof.Tactics() {
		if step.CallsSMT && step.End >= t.Offset {
			t.replace(step)
			return nil
		}
	}
	return errors.New("there is no smt call at this place, or after it in this proof")
}

// replace aims at a sentence, and leaves its bullet standing.
func (t *Task) replace(step source.Sentence) {
	_, text := tactic.CutBullet(t.Source.Slice(step.Span))
	t.From = step.Start
	t.Span = source.Span{Start: step.End - len(text), End: step.End}
	if strings.HasPrefix(t.Text[step.End:], OpenMark) {
		t.Span.End += len(OpenMark)
	}
}

// Whole reports whether the script is the whole proof.
func (t *Task) Whole() bool { return t.Mode == job.Lemma || t.Mode == job.Repair }

// Old is the text that the script replaces.
func (t *Task) Old() string { return strings.TrimSuffix(t.Source.Slice(t.Span), OpenMark) }

// StandIn is a sentence that leaves the goals which the rest of the proof expects.
// A whole proof has none.
func (t *Task) StandIn() string {
	if t.Whole() {
		return ""
	}
	return cmp.Or(t.Old(), "admit.")
}

// Scope is the offset at which names are looked up.
func (t *Task) Scope() int { return t.Proof.Statement.End }

// Line is the line of the lemma's statement, from 1.
func (t *Task) Line() int { return t.Source.Lines().Line(t.Proof.Start) + 1 }

// IsBareAdmit reports whether a sentence does nothing but admit the first goal.
func IsBareAdmit(sentence string) bool {
	_, text := tactic.CutBullet(sentence)
	return strings.TrimPrefix(strings.Join(source.Spelled(text), " "), "by ") == "admit ."
}
