// Package surface is the fourth pass. It turns what the others found into things to read and to try.
//
// Its input is a snapshot, its IR and its resources. Its output is the compiled state, with
// references, bindings and previews, and the data behind an editor's hovers, hints and actions.
// It states facts, and never ranks moves by promise or recommends a route.
package surface

import (
	"context"
	"slices"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diagnosis"
	"ecls/compiler/internal/liveness"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
)

// Options say how much of the state is wanted. The goals always are.
type Options struct {
	// Resources asks for the resources and bridges, which take probes.
	Resources bool
	// Try is a tactic to preview.
	Try string
}

// Compile runs the four passes at a place. At is the checker after the sentences that end at or before it.
// Rejected, if not nil, is the sentence that kept the checker from getting further than at.
func Compile(ctx context.Context, place proofir.Place, at checker.Prober, rejected *checker.Rejection, options Options) (view.State, error) {
	if rejected != nil {
		place.Offset = rejected.Sentence.Start
	}
	snapshot, err := projection.Take(ctx, place.Source, place.Offset, at)
	if err != nil {
		return view.State{}, err
	}
	state := stateOf(place.Source, snapshot)
	if rejected == nil {
		rejected = snapshot.Rejected
	}
	if rejected != nil {
		state.Failure = failureOf(ctx, diagnosis.InFile(place, rejected))
	}
	if options.Resources || options.Try != "" {
		if err := addProbes(ctx, &state, place, snapshot, options); err != nil {
			return state, err
		}
	}
	last, err := snapshot.Last(ctx)
	addLastStep(&state, place.Source, last)
	return state, err
}

// addProbes adds the parts of a state that take the checker: the preview and the resources.
func addProbes(ctx context.Context, state *view.State, place proofir.Place, snapshot *projection.Snapshot, options Options) (err error) {
	var ir *proofir.IR
	if focus := snapshot.Focus(); focus != nil {
		if ir, err = proofir.Build(place.Open(ctx, snapshot.Prober), focus); err != nil {
			return err
		}
	}
	if options.Try != "" {
		state.Preview, err = preview(ctx, place, snapshot, ir, options.Try)
	}
	if err != nil || ir == nil || !options.Resources {
		return err
	}
	resources, err := liveness.Assess(ctx, snapshot, ir)
	for _, r := range resources {
		state.Resources = append(state.Resources, resourceOf(ir.Scope, r))
	}
	state.Bridges = ir.Bridges
	return err
}

// preview tries a tactic. The IR is nil if there is no goal.
func preview(ctx context.Context, place proofir.Place, snapshot *projection.Snapshot, ir *proofir.IR, text string) (*view.Preview, error) {
	_, outcome, err := tactic.Try(ctx, snapshot.Prober, text)
	if err != nil {
		return nil, err
	}
	p := &view.Preview{
		Tactic: text, Accepted: outcome.Accepted, Error: outcome.Error, Messages: outcome.Messages,
		Level: liveness.LevelOf(text), Goals: []view.Goal{}, Kept: []string{}, Lost: []string{},
	}
	if !outcome.Accepted {
		p.Diagnosis = explain(ctx, place, snapshot.Prober, text, outcome)
		return p, nil
	}
	for _, printed := range outcome.Goals {
		p.Goals = append(p.Goals, goalOf(goal.Parse(printed), view.Speculative))
	}
	if ir == nil {
		return p, nil
	}
	created := projection.Created(len(snapshot.Goals), outcome.Goals)
	if len(created) > 0 {
		markChanges(&p.Goals[0], goalOf(ir.Goal, view.Current))
	}
	effect := liveness.EffectOf(ir, text, created)
	p.Kept, p.Lost = names(effect.Kept), names(effect.Lost)
	return p, ir.Library.Err()
}

func names(candidates []*proofir.Candidate) []string {
	list := []string{}
	for _, c := range candidates[:min(len(candidates), liveness.MaxResources)] {
		list = append(list, c.Name)
	}
	return list
}

// explain diagnoses a tactic that was tried in a state and refused. It need not be in the file.
func explain(ctx context.Context, place proofir.Place, at checker.Prober, tactic string, refusal checker.Outcome) *view.Failure {
	c := diagnosis.Case{Place: place, Sentence: chain.Parse(tactic, 0), Span: refusal.ErrorSpan, Message: refusal.Error, Before: at}
	// Of several sentences, those before the refused one have run.
	src := source.New(tactic)
	if done := src.CountBefore(refusal.ErrorSpan.Start); len(src.Sentences) > 1 && done < len(src.Sentences) {
		refused := src.Sentences[done]
		c.Sentence = chain.In(src, refused)
		if c.Before, _ = projection.Run(ctx, at, tactic[:refused.Start]); done == 0 {
			c.Before = at
		}
	}
	return failureOf(ctx, c)
}

// failureOf diagnoses a case. A step that is in the file has a location, and its fixes come with its diagnostic.
func failureOf(ctx context.Context, c diagnosis.Case) *view.Failure {
	c.SkipFixes = c.InFile
	found := diagnosis.Diagnose(ctx, c)
	failure := &view.Failure{Step: c.Sentence.With(), Code: found.Code, Message: found.Message, Validity: view.Invalidated}
	if c.InFile {
		failure.Location = locate(c.Place.Source, "", c.Span.Start)
	}
	for _, fix := range found.Fixes {
		if text := c.Sentence.With(fix.Edits...); !slices.Contains(failure.Fixes, text) {
			failure.Fixes = append(failure.Fixes, text)
		}
	}
	return failure
}
