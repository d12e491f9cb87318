package prover

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/source"
)

// eachTape transcribes the aborted proofs of each file in a folder of testdata.
func eachTape(t *testing.T, folder string, transcribe func(*tape, *source.Proof, *strings.Builder)) {
	paths, _ := filepath.Glob(filepath.Join("testdata", folder, "*.ec"))
	for _, path := range paths {
		test := func(t *testing.T) {
			tp := openTape(t, path)
			tp.expect(func() string {
				var out strings.Builder
				for i := range tp.file.Source.Proofs {
					if proof := &tp.file.Source.Proofs[i]; proof.Ending == source.Aborted {
						transcribe(tp, proof, &out)
					}
				}
				return out.String()
			})
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			if *update {
				test(t)
			} else {
				synctest.Test(t, test) // Its clock stands still, so no limit runs out.
			}
		})
	}
}

// TestSearches runs whole searches. A proof that has steps is repaired, or minimised if the lemma's name says so.
func TestSearches(t *testing.T) {
	const mostSteps = 200
	eachTape(t, "searches", func(tp *tape, proof *source.Proof, out *strings.Builder) {
		ctx, cancel := context.WithCancel(tp.Context())
		defer cancel()
		task := tp.task(proof)
		task.Neighbours, task.OnStep = true, func(step Step) {
			if step.ID == mostSteps {
				cancel()
			}
		}
		var old []string
		for _, step := range proof.Tactics() {
			old = append(old, tp.file.Source.Slice(step.Span))
		}
		var result Result
		var err error
		switch {
		case len(old) == 0:
			result, err = Prove(ctx, task)
		case strings.HasPrefix(proof.Name, "minimised"):
			result, err = Minimise(ctx, task, old[0])
		default:
			result, err = Repair(ctx, task, old)
		}
		if err != nil {
			tp.Error(err)
		}
		fmt.Fprintf(out, "== %s: closed %t, %d tried, won by %s\n%s\n", proof.Name, result.Closed, result.Tried, result.Won, strings.Join(result.Sentences, "\n"))
	})
}

// TestMoves lists what is proposed for each goal along the aborted proofs in testdata/moves.
// A goal that is admitted is passed over.
func TestMoves(t *testing.T) {
	eachTape(t, "moves", func(tp *tape, proof *source.Proof, out *strings.Builder) { walk(tp, tp.task(proof), proof, out) })
}

func walk(tp *tape, task Task, proof *source.Proof, out *strings.Builder) {
	mover, at, steps := newProver(task).mover, task.At, proof.Tactics()
	reached := "the statement"
	for open := []*andor.Goal{{}}; len(open) > 0; steps = steps[1:] {
		goal, tactic := open[0], ""
		goals, _ := at.Goals(tp.Context())
		goal.Text, goal.At, goal.Count = goals[0], at, len(goals)
		if len(steps) > 0 {
			tactic = strings.TrimSuffix(tp.file.Source.Slice(steps[0].Span), ".")
		}
		var moves []andor.Move
		if tactic != "admit" {
			fmt.Fprintf(out, "== %s, after %s\n", proof.Name, reached)
			moves = list(tp, mover.Moves(tp.Context(), goal), "", out)
		}
		if len(steps) == 0 {
			return
		}
		outcome, _ := at.Try(tp.Context(), tactic+".")
		if !outcome.Accepted {
			tp.Errorf("%s: %s: %s", proof.Name, tactic, outcome.Error)
			return
		}
		via := andor.Move{Tactic: tactic}
		if i := slices.IndexFunc(moves, func(m andor.Move) bool { return m.Tactic == tactic }); i >= 0 {
			via = moves[i]
		}
		var subgoals []*andor.Goal
		for left := len(outcome.Goals) - len(goals) + 1; left > 0; left-- {
			subgoals = append(subgoals, &andor.Goal{Parent: goal, Via: via, IsLast: left == 1})
		}
		open, at, reached = append(subgoals, open[1:]...), outcome.After, strings.Join(strings.Fields(tactic), " ")
	}
}

// list writes moves in the order in which the search tries them, and returns them with those that they stand for.
func list(tp *tape, moves []andor.Move, margin string, out *strings.Builder) (all []andor.Move) {
	slices.SortStableFunc(moves, func(a, b andor.Move) int { return cmp.Compare(a.Rank(), b.Rank()) })
	for _, m := range moves {
		marks := []string{" " + m.Rule}
		mark := func(applies bool, format string, arguments ...any) {
			if applies {
				marks = append(marks, fmt.Sprintf(format, arguments...))
			}
		}
		mark(m.Tag != "", "tag=%s", m.Tag)
		mark(m.Wait != 0, "wait=%dms", m.Wait.Round(1e6).Milliseconds())
		mark(m.Solver != 0, "solver=%v", m.Solver)
		mark(m.Closes, "closes")
		mark(m.Optional, "optional")
		mark(m.Rivals != "", "rivals=%s", m.Rivals)
		mark(m.Uses != nil, "uses=%v", m.Uses)
		mark(m.With != nil, "reducible")
		fmt.Fprintf(out, "%s%.4f %s  #%s\n", margin, m.Odds+1e-9, cmp.Or(m.Tactic, "later:"), strings.Join(marks, " "))
		if all = append(all, m); m.More != nil {
			all = append(all, list(tp, m.More(tp.Context()), margin+"  ", out)...)
		}
	}
	return all
}
