package compiler

import (
	"context"
	"errors"

	"ecls/compiler/internal/liveness"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/surface"
	"ecls/internal/ec/goal"
)

type (
	// CompileOptions say how much of the state is wanted. The goals always are.
	CompileOptions = surface.Options
	// StateAt returns the checker after the sentences that end at or before an offset.
	// Its error is a [*Rejection] if a step of that proof fails on the way.
	StateAt = surface.StateAt
)

func (f *File) place(offset int) proofir.Place {
	return proofir.Place{Source: f.Source, Offset: offset, Index: f.Scope(offset), Cache: &f.workspace.printed}
}

// Compile runs the four passes. At is the checker after the sentences that end at or before offset; inside
// a chain, Compile also takes in the steps whose semicolon is before it. For a state that tried
// tactics led to, offset is the end of the lemma's statement. An error means that the checker gave no answer.
func Compile(ctx context.Context, file *File, offset int, at Prober, options CompileOptions) (State, error) {
	return surface.Compile(ctx, file.place(offset), at, nil, options)
}

// CompileAt is Compile for a position in a file whose proof may be broken before it.
// The state is then the one in which the step was refused, and its Failure says why.
func CompileAt(ctx context.Context, file *File, offset int, stateAt StateAt, options CompileOptions) (State, error) {
	at, err := stateAt(ctx, offset)
	if rejection, ok := errors.AsType[*Rejection](err); ok {
		return surface.Compile(ctx, file.place(offset), rejection.Before, rejection, options)
	} else if err != nil {
		return State{}, err
	}
	return Compile(ctx, file, offset, at, options)
}

// Inspect says what a name stands for and, for a fact about programs, what its status and bindings are in a state.
func Inspect(ctx context.Context, file *File, offset int, at Prober, name string) (string, error) {
	return surface.Inspect(ctx, file.place(offset), at, name)
}

// Candidate is a fact or an invariant that matches the structure of a goal. No probe has confirmed it.
type Candidate struct {
	Name string
	// Kind is that of a [Resource].
	Kind string
	// Term is the fact with its likeliest arguments, without parentheses, or the formula of an invariant.
	Term string
	// Tactics are sentences that would use it, the likeliest first. There are none unless it is at the frontier.
	Tactics []string
	// Depth is the number of procedures that must be opened to expose it.
	Depth int
	// Procedures are those of the goal that it matches, left before right.
	Procedures []string
	// Side and Position locate the nearest open call that leads to it, if there is one. Side is 0 in a goal with one program.
	Side     int
	Position string
}

// Candidates lists what matches the focus of a state, nearest to the frontier first. It tries no tactic:
// it only has the checker print the declarations that it needs, once for each proof.
func Candidates(ctx context.Context, file *File, offset int, at Prober) ([]Candidate, error) {
	goals, err := at.Goals(ctx)
	if err != nil || len(goals) == 0 {
		return nil, err
	}
	ir, err := proofir.Build(file.place(offset).Open(ctx, at), goal.Parse(goals[0]))
	if err != nil {
		return nil, err
	}
	var candidates []Candidate
	for _, c := range ir.Candidates[:min(len(ir.Candidates), liveness.MaxProbed)] {
		candidates = append(candidates, candidateOf(ir, c))
	}
	return candidates, ir.Library.Err()
}

func candidateOf(ir *proofir.IR, c *proofir.Candidate) Candidate {
	candidate := Candidate{Name: c.Name, Kind: string(c.Kind), Term: c.Formula.String()}
	solution, moves := liveness.Moves(ir, c)
	for _, move := range moves {
		candidate.Tactics = append(candidate.Tactics, move.Tactic)
	}
	if len(moves) > 0 {
		candidate.Term = moves[0].Term
	} else if solution != nil {
		candidate.Term = solution.Explicit(false)[0].Text
	}
	for _, site := range c.Sites {
		if site != nil {
			candidate.Procedures = append(candidate.Procedures, site.Procedure.String())
		}
	}
	if site := c.Farthest(); site != nil {
		candidate.Depth = site.Depth
		if root := site.Root(); root.Statement != nil {
			candidate.Side, candidate.Position = root.Side, root.Statement.Position
		}
	}
	return candidate
}
