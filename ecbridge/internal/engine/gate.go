package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"ecls/compiler"
	"ecls/ecbridge/internal/gate"
	"ecls/ecbridge/internal/mirror"
	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
)

// How long the gate waits to learn which of the proofs above a lemma fail. An editor is checking them anyway.
const (
	assumptionsTime            = 20 * time.Second
	interactiveAssumptionsTime = 3 * time.Second
)

// Gated is a script that has passed the gate.
type Gated struct {
	// Edit makes the script the lemma's proof, in the version that was gated.
	Edit source.Edit
	// Assumes names the unproved lemmas and obligations that the proof may rest on.
	Assumes []string
}

// Gate says whether script proves the lemma. Its error is a *gate.Refusal if it does not.
func (e *Engine) Gate(ctx context.Context, path string, src *source.Source, proof *source.Proof, script string) (*Gated, error) {
	edit, edited, err := gate.Insert(src, proof, script)
	if err != nil {
		return nil, err
	}
	file := e.hold(path)
	defer e.drop(file)
	lane := e.pool.Lane(pool.Gate)
	defer lane.Close()
	for {
		w, item, err := file.lemma(ctx, lane, edited, proof)
		if errors.Is(err, mirror.ErrOutdated) {
			file.forget()
			continue
		} else if err != nil {
			return nil, err
		}
		var gated *Gated
		if err = gate.Replay(ctx, lane, item); err == nil {
			err = w.obstruction(ctx, lane, item)
		}
		if rejection, blocked := errors.AsType[*checker.Rejection](err); blocked {
			line := edited.Lines().Line(rejection.Span.Start) + 1
			err = &gate.Refusal{Reason: fmt.Sprintf("the proof depends on line %d, which EasyCrypt rejects: %s", line, rejection.Message)}
		} else if err == nil {
			gated = &Gated{edit, e.assumptions(ctx, w, item.Proof)}
		}
		if errors.Is(err, mirror.ErrOutdated) {
			file.forget()
			continue
		}
		// The answer is about the files as they were, and the caller wants it about those there are now.
		now, planErr := file.plan(ctx, edited)
		if planErr != nil {
			return nil, planErr
		}
		if now.agrees(w, proof) {
			return gated, w.explain(err)
		}
	}
}

// agrees reports whether two plans of the same text check a proof with the same checker and files.
func (w *work) agrees(other *work, proof *source.Proof) bool {
	at := w.Find(proof.Start)
	return w.Items[at].Key == other.Items[at].Key
}

// assumptions counts a proof above as assumed unless it is known to pass in time.
func (e *Engine) assumptions(ctx context.Context, w *work, proof *source.Proof) []string {
	limit := 0
	for _, item := range w.Items[:w.Find(proof.Start)] {
		// What admits is assumed whatever the checker says, so it is not waited for.
		head := item.Head.Sentence
		if head.ProvesObligations() && !head.Admits || item.Proof != nil && item.Proof.Ending == source.Qed && !item.Proof.Admits() {
			limit = item.End
		}
	}
	verdicts := make([]*verdict, len(w.Items))
	if limit > 0 {
		copy(verdicts, e.verdictsUntil(ctx, w, limit))
	}
	all := lemmas(w.Source, w.Items, verdicts, true)
	return all[slices.IndexFunc(all, func(lemma Lemma) bool { return lemma.Proof == proof })].AllAssumed(w.analysis)
}

func (e *Engine) verdictsUntil(ctx context.Context, w *work, limit int) []*verdict {
	patience := assumptionsTime
	if e.options.Interactive {
		patience = interactiveAssumptionsTime
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	document := e.Open(w.file.path, w.Source, 0, limit, nil)
	defer document.Close()
	if report, err := document.Wait(ctx); err == nil {
		return report.verdicts
	}
	return document.Report().verdicts
}

// AllAssumed returns Assumes, and after it what the index knows besides: the admitted lemmas of
// the project's required files, and the obligations of clones that are not realized.
func (l Lemma) AllAssumed(analysis *compiler.File) []string {
	names := append([]string{}, l.Assumes...)
	inScope, _ := analysis.Assumptions(l.Proof.Start)
	for _, assumption := range inScope {
		isOwnLemma := func(proof source.Proof) bool {
			return proof.Qualified == assumption.Name && proof.Start < l.Proof.Start
		}
		if assumption.Kind != "axiom" && !assumption.Library && !slices.ContainsFunc(analysis.Source.Proofs, isOwnLemma) {
			names = append(names, assumption.Name)
		}
	}
	return names
}
