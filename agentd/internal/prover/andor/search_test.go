package andor

import (
	"context"
	"slices"
	"strings"
	"testing"

	"ecls/agentd/internal/prover/script"
	"ecls/internal/ec/checker"
)

// game is a toy logic: for each goal, its moves in order, each with the subgoals that it leaves.
// A move that is written without an arrow is refused.
type game map[string][]string

type state struct {
	checker.Prober
	game  game
	goals []string
}

func (s state) Goals(context.Context) ([]string, error) { return s.goals, nil }

func (s state) Try(_ context.Context, text string) (checker.Outcome, error) {
	for _, rule := range append(slices.Clone(s.game[s.goals[0]]), "admit ->") {
		if subgoals, found := strings.CutPrefix(rule, strings.TrimSuffix(text, ".")+" ->"); found {
			goals := append(strings.Fields(subgoals), s.goals[1:]...)
			return checker.Outcome{Accepted: true, Goals: goals, After: state{game: s.game, goals: goals}}, nil
		}
	}
	return checker.Outcome{Error: "refused"}, nil
}

func solve(t *testing.T, g game) (*Goal, []string) {
	t.Helper()
	var tried []string
	s := New(&script.Checker{}, func(_ context.Context, goal *Goal) []Move {
		if goal.Text == "odd" {
			panic("unreadable")
		}
		var moves []Move
		for i, rule := range g[goal.Text] {
			moves = append(moves, Move{Tactic: strings.Fields(rule)[0], Odds: 0.9 / float64(i+1)})
		}
		return moves
	}, func(step Step) { tried = append(tried, step.Tactic) })
	root, err := s.Root(t.Context(), state{game: g, goals: []string{"root"}})
	if err == nil {
		err = s.Solve(t.Context(), root)
	}
	if err != nil {
		t.Fatal(err)
	}
	return root, tried
}

func TestBacktracksAndSolvesASharedGoalOnce(t *testing.T) {
	root, tried := solve(t, game{
		"root":   {"weak -> shared false", "bold -> odd", "strong -> shared easy"},
		"shared": {"lemma ->"},
		"false":  {"hope"},
		"easy":   {"done ->"},
	})
	if got, want := root.Proof().Plain(), []string{"strong.", "lemma.", "done."}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if uses := slices.DeleteFunc(tried, func(tactic string) bool { return tactic != "lemma." }); len(uses) != 1 {
		t.Errorf("the shared goal was solved %d times", len(uses))
	}
}

func TestEndsOnCyclesWithItsBestPartialProof(t *testing.T) {
	root, _ := solve(t, game{
		"root": {"split -> easy left", "other -> right"},
		"easy": {"done ->"},
		"left": {"hope", "flip -> right"}, "right": {"flip -> left", "back -> root"},
	})
	proof := root.Proof()
	if got, want := proof.Plain(), []string{"split.", "done.", "admit."}; root.Closed() || !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
	if open := proof.Open()[0]; open.Goal != "left" || open.Refusals[0].Tactic != "hope." {
		t.Errorf("the open goal is %+v", open)
	}
}
