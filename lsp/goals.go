package lsp

import (
	"context"
	"errors"
	"strings"

	"ecls/compiler"

	"go.lsp.dev/protocol"
)

// maxQueryOutput keeps a large `print` from freezing the editor.
const maxQueryOutput = 256 << 10

type goalsParams struct {
	Resources bool   `json:"resources"`
	Try       string `json:"try"`
}

type goalsResult struct {
	compiler.State
	Version  int32             `json:"version"`
	Position protocol.Position `json:"position"`
	Rendered string            `json:"rendered"`
}

func (s *server) goals(ctx context.Context, here place, params goalsParams) (any, error) {
	state, here, err := s.stateAt(ctx, here, compiler.CompileOptions{Resources: params.Resources, Try: params.Try})
	if err != nil {
		return nil, err
	}
	return goalsResult{state, here.version, here.position(here.at), state.Text()}, nil
}

// stateAt compiles the state at a place, which becomes the focus. In manual mode
// it stops at the end of the checked part, so it also returns the place that it describes.
func (s *server) stateAt(ctx context.Context, here place, options compiler.CompileOptions) (compiler.State, place, error) {
	ctx, cancel := here.whileFresh(ctx)
	defer cancel()
	here = s.withinLimit(here)
	checker, err := s.checkerOf(ctx, here.doc)
	if err != nil {
		return compiler.State{}, here, why(ctx, err)
	}
	checker.Focus(here.at)
	here.doc.cursor.Store(int64(here.at))
	state, err := compiler.CompileAt(ctx, s.analysis(ctx, here.snapshot), here.at, here.states(checker.At), options)
	return state, here, why(ctx, err)
}

// withinLimit keeps a request in manual mode from checking what the user has not asked for.
func (s *server) withinLimit(here place) place {
	if limit := s.limitOf(here.doc); limit != noLimit {
		here.at = min(here.at, limit)
	}
	return here
}

// states binds one of a checker's ways to reach a place to this snapshot.
func (snap *snapshot) states(reach func(context.Context, *compiler.Source, int) (compiler.Prober, error)) compiler.StateAt {
	return func(ctx context.Context, offset int) (compiler.Prober, error) { return reach(ctx, snap.src, offset) }
}

// why replaces the error of interrupted work by the reason for the interruption.
func why(ctx context.Context, err error) error {
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

type queryParams struct {
	Kind string `json:"kind"`
	Text string `json:"text"`
}

type queryResult struct {
	Accepted  bool   `json:"accepted"`
	Output    string `json:"output"`
	Truncated bool   `json:"truncated"`
}

// sentence returns the query as one sentence, so that no tactic can ride along.
func (q queryParams) sentence() (string, error) {
	if q.Kind != "print" && q.Kind != "search" && q.Kind != "locate" {
		return "", invalid("the kind of a query is print, search or locate, not %q", q.Kind)
	}
	text := strings.TrimSuffix(strings.TrimSpace(q.Text), ".")
	sentence := q.Kind + " " + text + "."
	if text == "" || len(compiler.NewSource(sentence).Sentences) != 1 {
		return "", invalid("%s needs one name or pattern", q.Kind)
	}
	return sentence, nil
}

func (s *server) query(ctx context.Context, here place, params queryParams) (queryResult, error) {
	sentence, err := params.sentence()
	if err != nil {
		return queryResult{}, err
	}
	ctx, cancel := here.whileFresh(ctx)
	defer cancel()
	checker, err := s.checkerOf(ctx, here.doc)
	if err != nil {
		return queryResult{}, why(ctx, err)
	}
	state, err := checker.At(ctx, here.src, s.withinLimit(here).at)
	if rejection, ok := errors.AsType[*compiler.Rejection](err); ok && rejection.Before != nil {
		state, err = rejection.Before, nil
	}
	if err != nil {
		return queryResult{}, why(ctx, err)
	}
	outcome, err := state.Try(ctx, sentence)
	result := queryResult{Accepted: outcome.Accepted}
	result.Output, result.Truncated = cut(paragraphs(strings.Join(outcome.Messages, "\n"), outcome.Error), maxQueryOutput)
	return result, why(ctx, err)
}

// show answers at once, since some clients block on a command, and shows the answer when it comes.
func (s *server) show(_ context.Context, here place, params queryParams) (any, error) {
	if params.Kind != "goals" && params.Kind != "try" {
		if _, err := params.sentence(); err != nil {
			return nil, err
		}
	}
	s.spawn(func(ctx context.Context) {
		switch text, err := s.describe(ctx, here, params); {
		case err == nil:
			s.showText(ctx, params.Kind, text)
		case !here.isOutdated():
			s.tell(protocol.MessageTypeError, err.Error())
		}
	})
	return nil, nil
}

func (s *server) describe(ctx context.Context, here place, params queryParams) (string, error) {
	options := compiler.CompileOptions{Resources: true}
	switch params.Kind {
	case "try":
		options.Try = params.Text
		fallthrough
	case "goals":
		state, _, err := s.stateAt(ctx, here, options)
		return state.Text(), err
	}
	result, err := s.query(ctx, here, params)
	if result.Output == "" {
		result.Output = "EasyCrypt found nothing."
	}
	return result.Output, err
}

type insertParams struct {
	Text    string `json:"text"`
	Version *int32 `json:"version"`
}

// insert answers before the edit is made, since some clients take no edit while they wait for a command.
func (s *server) insert(ctx context.Context, here place, params insertParams) (any, error) {
	switch {
	case here.doc == nil:
		return nil, errNotOpen
	case params.Version != nil && *params.Version != here.version:
		return nil, protocol.ErrContentModified
	case strings.TrimSpace(params.Text) == "":
		return nil, invalid("there is no text to insert")
	}
	edit, ok := s.analysis(ctx, here.snapshot).InsertStep(here.at, params.Text)
	if !ok {
		return nil, errors.New("a tactic can only be inserted inside a proof")
	}
	s.spawn(func(ctx context.Context) {
		if err := s.applyEdit(ctx, here.snapshot, "Insert "+params.Text, edit); err != nil {
			s.tell(protocol.MessageTypeWarning, "The tactic was not inserted: "+err.Error()+".")
		}
	})
	return nil, nil
}
