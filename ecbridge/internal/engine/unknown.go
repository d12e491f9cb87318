package engine

import (
	"context"
	"fmt"
	"slices"

	"ecls/ecbridge/internal/pool"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

// A sentence in a proof that ecls does not know is nearly always a slip, and must not cost the verdicts
// below it. So the checker is asked. If it can read the sentence, the first word is new syntax, and
// from then on every sentence that begins with it is taken to outlive its proof.

const unknownNotice = "ecls does not know this sentence, so it stores no verdict from here on. A newer ecls may know it"

// isNewSyntax reports whether the checker has been seen to read a sentence like this unknown one.
func (f *file) isNewSyntax(sentence source.Sentence) bool {
	if sentence.Kind != source.Unknown {
		return false
	}
	_, found := f.newWords.Load(sentence.Head)
	return found
}

// learn asks about the unknown sentences of proofs, and reports whether w is outdated by the answers.
// Whether a sentence parses does not depend on the place, so any that is near will do.
func (w *work) learn(ctx context.Context, lane *pool.Lane, near *pool.Place, proofs ...source.Proof) (outdated bool, err error) {
	for _, proof := range proofs {
		for _, step := range proof.Steps {
			if step.Kind != source.Unknown || step.Writes || w.Outliving[step.Start] {
				continue
			}
			result, err := lane.Run(ctx, near.Then(pool.Step{Source: w.Source, Sentence: step}), pool.Want{})
			if err != nil {
				return false, err
			}
			if result.Accepted() || !reply.IsParseError(result.Failure.Message) {
				w.file.newWords.Store(step.Head, true)
				outdated = true
			}
		}
	}
	if outdated {
		w.file.mu.Lock()
		defer w.file.mu.Unlock()
		w.file.latest = nil
	}
	return outdated, nil
}

// erasable returns an error if the proof has new syntax that ecls would take for a slip.
func (w *work) erasable(proof *source.Proof) error {
	at := slices.IndexFunc(proof.Steps, w.file.isNewSyntax)
	if at < 0 {
		return nil
	}
	return fmt.Errorf("the proof of %s has `%.20s` on line %d, which EasyCrypt knows and ecls does not, so ecls leaves that proof alone",
		proof.Name, proof.Steps[at].Head, w.Source.Lines().Line(proof.Steps[at].Start)+1)
}
