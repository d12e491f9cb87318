package feature

import (
	"context"
	"errors"
	"strings"

	"ecls/compiler"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/session"

	"go.lsp.dev/protocol"
)

type goalsParams struct {
	Resources bool   `json:"resources"`
	Try       string `json:"try"`
	// Width is a panel's.
	Width int `json:"width"`
}

type GoalsResult struct {
	compiler.State
	Version  int32             `json:"version"`
	Position protocol.Position `json:"position"`
	Rendered string            `json:"rendered"`
}

func Goals(ctx context.Context, here session.Place, params goalsParams) (any, error) {
	state, here, err := stateAt(ctx, here, params)
	if err != nil {
		return nil, err
	}
	return GoalsResult{state, here.Version, here.Position(here.At), state.Text()}, nil
}

// stateAt compiles the state at a place, which becomes the focus. In manual mode
// it stops at the end of the checked part, so it also returns the place that it describes.
func stateAt(ctx context.Context, here session.Place, params goalsParams) (compiler.State, session.Place, error) {
	ctx, cancel := here.WhileFresh(ctx)
	defer cancel()
	here = here.WithinLimit()
	checker, err := here.Focus(ctx)
	if err != nil {
		return compiler.State{}, here, why(ctx, err)
	}
	options := compiler.CompileOptions{Resources: params.Resources, Try: params.Try}
	state, err := compiler.CompileAt(ctx, here.Analysis(ctx), here.At, here.States(checker.At), options)
	return state, here, why(ctx, err)
}

// why replaces the error of interrupted work by the reason for the interruption.
func why(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

type insertParams struct {
	Text    string `json:"text"`
	Version *int32 `json:"version"`
}

// Insert answers before the edit is made, since some clients take no edit while they wait for a command.
func Insert(ctx context.Context, here session.Place, params insertParams) (any, error) {
	switch {
	case here.Doc == nil:
		return nil, session.ErrNotOpen
	case params.Version != nil && *params.Version != here.Version:
		return nil, protocol.ErrContentModified
	case strings.TrimSpace(params.Text) == "":
		return nil, rpc.Invalid("there is no text to insert")
	}
	edit, ok := here.Analysis(ctx).InsertStep(here.At, params.Text)
	if !ok {
		return nil, errors.New("a tactic can only be inserted inside a proof")
	}
	here.Go(func(ctx context.Context) {
		if err := here.Apply(ctx, "Insert "+params.Text, edit); err != nil {
			here.Client.Tell(protocol.MessageTypeWarning, "The tactic was not inserted: "+err.Error()+".")
		}
	})
	return nil, nil
}
