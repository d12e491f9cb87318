package lsp

import (
	"context"
	"errors"

	"ecls/compiler"
)

// This file stands in for the proof-state compiler's face, which is not there yet. It shows goals as text only.

type (
	interimStateAt        func(context.Context, int) (compiler.Prober, error)
	interimCompileOptions struct {
		Resources bool
		Try       string
	}
	interimHintKinds struct{ Goals, Lost bool }
	interimHint      struct {
		Offset               int
		Kind, Label, Tooltip string
	}
	interimHover struct {
		Span     compiler.Span
		Markdown string
	}
)

const interimHintParameter = "parameter"

func interimCompileAt(ctx context.Context, file *compiler.File, offset int, states interimStateAt, _ interimCompileOptions) (compiler.State, error) {
	state := compiler.State{Goals: []compiler.Goal{}, Resources: []compiler.Resource{}}
	at, err := states(ctx, offset)
	if rejection, ok := errors.AsType[*compiler.Rejection](err); ok && rejection.Before != nil {
		at, err = rejection.Before, nil
	}
	if err != nil {
		return state, err
	}
	if proof := file.Source.ProofAt(offset); proof != nil {
		state.Lemma = proof.Name
	}
	goals, err := at.Goals(ctx)
	for _, text := range goals {
		state.Goals = append(state.Goals, compiler.Goal{Text: text})
	}
	return state, err
}

func interimInsertStep(*compiler.Source, int, string) (compiler.Edit, bool) {
	return compiler.Edit{}, false
}
func interimParameterHints(*compiler.File, compiler.Span) []interimHint { return nil }
func interimProofHints(context.Context, *compiler.File, compiler.Span, interimStateAt, interimHintKinds) []interimHint {
	return nil
}
func interimProofActions(context.Context, *compiler.File, int, interimStateAt) []compiler.Fix {
	return nil
}
func interimLiveResources(context.Context, *compiler.File, int, interimStateAt) []compiler.Resource {
	return nil
}
func interimProofHover(context.Context, *compiler.File, int, interimStateAt) (interimHover, bool) {
	return interimHover{}, false
}
