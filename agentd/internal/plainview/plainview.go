// Package plainview is a proof state with the checker's own output and no analysis.
package plainview

import (
	"context"
	"strings"

	"ecls/compiler"
)

// CompileOptions says what to include.
type CompileOptions struct {
	Resources bool
	Try       string
}

// Compile lists the goals, and the outcome of a tried tactic.
func Compile(ctx context.Context, _ *compiler.File, _ int, at compiler.Prober, options CompileOptions) (compiler.State, error) {
	goals, err := at.Goals(ctx)
	state := compiler.State{Goals: asGoals(goals)}
	if err != nil || options.Try == "" {
		return state, err
	}
	outcome, err := at.Try(ctx, options.Try)
	state.Preview = &compiler.Preview{Tactic: options.Try, Accepted: outcome.Accepted, Error: outcome.Error, Goals: asGoals(outcome.Goals)}
	return state, err
}

func asGoals(texts []string) []compiler.Goal {
	goals := make([]compiler.Goal, len(texts))
	for i, text := range texts {
		goals[i] = compiler.Goal{Text: text, Layer: compiler.LayerOf(compiler.ParseGoal(text))}
	}
	return goals
}

// Inspect prints a name.
func Inspect(ctx context.Context, _ *compiler.File, _ int, at compiler.Prober, name string) (string, error) {
	outcome, err := at.Try(ctx, "print "+name)
	return outcome.Error + strings.Join(outcome.Messages, "\n"), err
}
