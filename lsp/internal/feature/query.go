package feature

import (
	"context"
	"errors"
	"strings"

	"ecls/compiler"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

// maxQueryOutput keeps a large `print` from freezing the editor.
const maxQueryOutput = 256 << 10

type queryParams struct {
	Kind string `json:"kind"`
	Text string `json:"text"`
}

type QueryResult struct {
	Accepted  bool   `json:"accepted"`
	Output    string `json:"output"`
	Truncated bool   `json:"truncated"`
}

// sentence returns the query as one sentence, so that no tactic can ride along.
func (q queryParams) sentence() (string, error) {
	if q.Kind != "print" && q.Kind != "search" && q.Kind != "locate" {
		return "", rpc.Invalid("the kind of a query is print, search or locate, not %q", q.Kind)
	}
	text := strings.TrimSuffix(strings.TrimSpace(q.Text), ".")
	sentence := q.Kind + " " + text + "."
	if text == "" || len(compiler.NewSource(sentence).Sentences) != 1 {
		return "", rpc.Invalid("%s needs one name or pattern", q.Kind)
	}
	return sentence, nil
}

func Query(ctx context.Context, here session.Place, params queryParams) (QueryResult, error) {
	sentence, err := params.sentence()
	if err != nil {
		return QueryResult{}, err
	}
	ctx, cancel := here.WhileFresh(ctx)
	defer cancel()
	checker, err := here.Doc.Checker(ctx)
	if err != nil {
		return QueryResult{}, why(ctx, err)
	}
	state, err := checker.At(ctx, here.Src, here.WithinLimit().At)
	if rejection, ok := errors.AsType[*compiler.Rejection](err); ok && rejection.Before != nil {
		state, err = rejection.Before, nil
	}
	if err != nil {
		return QueryResult{}, why(ctx, err)
	}
	outcome, err := state.Try(ctx, sentence)
	result := QueryResult{Accepted: outcome.Accepted}
	result.Output, result.Truncated = text.Cut(text.Paragraphs(strings.Join(outcome.Messages, "\n"), outcome.Error), maxQueryOutput)
	return result, why(ctx, err)
}

// Show answers at once, since some clients block on a command, and shows the answer when it comes.
func Show(_ context.Context, here session.Place, params queryParams) (any, error) {
	if params.Kind != "goals" && params.Kind != "try" {
		if _, err := params.sentence(); err != nil {
			return nil, err
		}
	}
	here.Go(func(ctx context.Context) {
		switch text, err := describe(ctx, here, params); {
		case err == nil:
			here.Client.ShowText(ctx, params.Kind, text)
		case !here.IsOutdated():
			here.Client.Tell(protocol.MessageTypeError, err.Error())
		}
	})
	return nil, nil
}

func describe(ctx context.Context, here session.Place, params queryParams) (string, error) {
	options := goalsParams{Resources: true}
	switch params.Kind {
	case "try":
		options.Try = params.Text
		fallthrough
	case "goals":
		state, _, err := stateAt(ctx, here, options)
		return state.Text(), err
	}
	result, err := Query(ctx, here, params)
	if result.Output == "" {
		result.Output = "EasyCrypt found nothing."
	}
	return result.Output, err
}
