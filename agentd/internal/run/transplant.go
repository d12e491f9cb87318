package run

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/stall"
	"ecls/agentd/internal/task"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
)

// Why a finding has no place in another version of its file.
var (
	ErrLemmaGone    = errors.New("the lemma is no longer in the file")
	ErrProofChanged = errors.New("you have changed that proof meanwhile")
)

// Finding is an edit that a search proposes for a lemma, in one version of a file.
type Finding struct {
	Source *source.Source
	Proof  *source.Proof
	Edit   source.Edit
	// Script is the whole proof after the edit. It is empty for a lemma that goes above this one.
	Script string
	// Status is Unproved for a partial proof and for such a lemma.
	Status job.Status
}

// Follow finds a lemma in another version of its file: by its name, or by its statement if it
// was renamed. It returns nil rather than guess between two.
func Follow(old *source.Source, proof *source.Proof, now *source.Source) *source.Proof {
	before, after := named(old, proof.Qualified), named(now, proof.Qualified)
	if i := slices.IndexFunc(before, func(p *source.Proof) bool { return p.Start == proof.Start }); i >= 0 && len(before) == len(after) {
		return after[i]
	}
	restated := proofsWhere(now, func(other *source.Proof) bool {
		return claim(now, other) == claim(old, proof) &&
			(other.Qualified == proof.Qualified || len(after) == 0 && len(named(old, other.Qualified)) == 0)
	})
	if len(restated) != 1 {
		return nil
	}
	return restated[0]
}

func proofsWhere(src *source.Source, wanted func(*source.Proof) bool) (found []*source.Proof) {
	for i := range src.Proofs {
		if wanted(&src.Proofs[i]) {
			found = append(found, &src.Proofs[i])
		}
	}
	return found
}

func named(src *source.Source, qualified string) []*source.Proof {
	return proofsWhere(src, func(proof *source.Proof) bool { return proof.Qualified == qualified })
}

// claim is the statement after the name.
func claim(src *source.Source, proof *source.Proof) string {
	return src.Text[proof.NameSpan.End:proof.Statement.End]
}

// Context is everything in the file that the proof can depend on, the statement included.
func (f Finding) Context() string { return f.Source.Text[:f.Proof.Statement.End] }

func (f Finding) task(path string) *task.Task {
	return &task.Task{Request: job.Request{Path: path, Text: f.Source.Text}, Source: f.Source, Proof: f.Proof}
}

func (f Finding) body() string { return f.Source.Slice(f.task("").Reach()) }

// In moves the finding to another version of the file. With ErrProofChanged, its edit would replace the user's own work.
func (f Finding) In(src *source.Source) (Finding, error) {
	now := f
	if now.Source, now.Proof = src, Follow(f.Source, f.Proof, src); now.Proof == nil {
		return Finding{}, ErrLemmaGone
	}
	if f.Script == "" {
		now.Edit.Span = f.Edit.Span.Shift(now.Proof.Start - f.Proof.Start)
		if !strings.HasSuffix(src.Text[:now.Proof.Start], f.Source.Text[f.Edit.Span.Start:f.Proof.Start]) {
			now.Edit = stall.Above(src, now.Proof, f.Edit.Text)
		}
		return now, nil
	}
	if now.body() == f.body() {
		now.Edit.Span = f.Edit.Span.Shift(now.Proof.Statement.End - f.Proof.Statement.End)
		return now, nil
	}
	if err := src.Replaceable(now.Proof); err != nil {
		return Finding{}, err
	}
	ending := source.Admitted
	if f.Status == job.Proved {
		ending = source.Qed
	}
	now.Edit = now.task("").Replace(f.Script, ending).InSource()
	if applied := f.Source.Apply(f.Edit); now.body() == applied.Slice(applied.ProofAt(f.Proof.Start).Body()) { // It is there already.
		now.Edit = source.Insertion(now.Proof.End, "")
		return now, nil
	}
	return now, ErrProofChanged
}

// Confirm has EasyCrypt vouch for the finding: the gate for a whole proof, and for anything else a replay
// as far as the new text. It returns what a whole proof may rest on. A refusal is a *ecbridge.Refusal or a *checker.Rejection.
func (f Finding) Confirm(ctx context.Context, bridge *ecbridge.Bridge, path string) (assumes []string, err error) {
	if f.Status == job.Proved {
		return replay(ctx, bridge, f.task(path), task.Spliced{Script: f.Script, Qed: job.EditOf(f.Edit)})
	}
	edit := f.Source.Narrow(f.Edit)
	edited, end := f.Source.Apply(edit), edit.Span.Start+len(edit.Text)
	if last, ok := edited.SentenceAt(end); ok && last.Kind != source.ProofEnd {
		end = last.End
	} else if ok {
		end = last.Start
	}
	if f.Script == "" {
		end = f.Proof.Statement.End + len(f.Edit.Text)
	}
	session := bridge.Session(path, edited)
	defer session.Close()
	at, err := session.At(ctx, end)
	if err == nil && f.Script == "" && !stall.Declared(ctx, at, f.Edit.Text) {
		err = &ecbridge.Refusal{Reason: "EasyCrypt does not accept that lemma there"}
	}
	return nil, err
}

// Transplant fits a search's result to the file's current text, and has it confirmed there: even if the text is the
// same, a required file may not be. It refuses if the lemma's own proof has changed, which would overwrite someone's work.
func Transplant(ctx context.Context, bridge *ecbridge.Bridge, req job.Request, result job.Result, current string) (job.Result, error) {
	old, err := task.Locate(req)
	if err != nil || result.Edit == nil {
		return result, err
	}
	now, err := Finding{old.Source, old.Proof, result.Edit.InSource(), result.Proof, result.Status}.In(source.New(current))
	if errors.Is(err, ErrProofChanged) {
		return result, fmt.Errorf("the proof of %s has been edited since the search began", old.Proof.Name)
	} else if err != nil {
		return result, fmt.Errorf("the file has changed: %w", err)
	}
	assumes, err := now.Confirm(ctx, bridge, req.Path)
	if err != nil {
		return result, fmt.Errorf("the file or one that it requires has changed, and the proof does not pass in it: %w", err)
	}
	result.Lemma, result.Assumes, result.Edit = now.Proof.Name, append([]string{}, assumes...), new(job.EditOf(now.Edit))
	return result, nil
}
