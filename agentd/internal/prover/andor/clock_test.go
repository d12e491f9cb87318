package andor

import (
	"context"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"ecls/agentd/internal/prover/script"
	"ecls/internal/ec/checker"
)

// timed is a state with one goal. Its function says how long a tactic takes, and whether it then closes the goal.
type timed struct {
	checker.Prober
	judge func(tactic string) (time.Duration, bool)
}

func (timed) Goals(context.Context) ([]string, error) { return []string{"root"}, nil }

func (s timed) Try(ctx context.Context, text string) (checker.Outcome, error) {
	takes, closes := s.judge(strings.TrimSuffix(text, "."))
	limit := checker.Limit(ctx)
	select {
	case <-ctx.Done():
		return checker.Outcome{}, ctx.Err()
	case <-time.After(min(takes, limit)):
		return checker.Outcome{Accepted: closes && takes <= limit, TimedOut: takes > limit, Elapsed: min(takes, limit)}, nil
	}
}

// race searches on a fake clock. It returns the proof, the tactics that were tried, and what the search says has won.
func race(t *testing.T, budget time.Duration, judge func(string) (time.Duration, bool), moves ...Move) (proof string, tried, won []string) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), budget)
		defer cancel()
		s := New(&script.Checker{}, func(context.Context, *Goal) []Move { return moves }, func(step Step) { tried = append(tried, step.Tactic) })
		root, err := s.Root(ctx, timed{judge: judge})
		if err == nil {
			err = s.Solve(ctx, root)
		}
		if err != nil {
			t.Fatal(err)
		}
		proof, won = strings.Join(root.Proof().Plain(), " "), s.Won
	})
	return proof, tried, won
}

func solving(tactic string, odds float64) Move {
	return Move{Rule: "rule of " + tactic, Tactic: tactic, Odds: odds, Solver: time.Second, Closes: true}
}

// only is an idle machine on which one tactic works, and the others never end.
func only(works func(tactic string) bool) func(string) (time.Duration, bool) {
	return func(tactic string) (time.Duration, bool) {
		if works(tactic) || strings.HasPrefix(tactic, "have _") {
			return 100 * time.Millisecond, true
		}
		return time.Hour, false
	}
}

func TestMovesGoByPriceOverOdds(t *testing.T) {
	late := Move{Odds: 1, Wait: 3 * time.Second, More: func(context.Context) []Move { return []Move{solving("late", 1)} }}
	proof, tried, won := race(t, time.Minute, only(func(tactic string) bool { return tactic == "unlikely" }),
		solving("unlikely", 0.1), late, solving("likely", 0.9), Move{Tactic: "cheap", Odds: 0.1, Closes: true})
	if want := []string{"cheap.", "likely.", "late.", "unlikely."}; proof != "unlikely." || !slices.Equal(tried, want) || !slices.Equal(won, []string{"rule of unlikely"}) {
		t.Errorf("%s won by %q, after %q", proof, won, tried)
	}
}

func TestTheBudgetEndsASearchWithoutAnError(t *testing.T) {
	proof, tried, won := race(t, 2500*time.Millisecond, only(func(tactic string) bool { return tactic == "d" }),
		solving("a", 0.9), solving("b", 0.8), solving("c", 0.7), solving("d", 0.6))
	if proof != "admit." || !slices.Equal(tried, []string{"a.", "b."}) || won != nil {
		t.Errorf("%s won by %q, after %q", proof, won, tried)
	}
}

func TestASlowMachineDelaysAProofAndDoesNotLoseIt(t *testing.T) {
	for easiest, want := range map[time.Duration]string{120 * time.Millisecond: "admit.", 600 * time.Millisecond: "smt()."} {
		proof, _, _ := race(t, time.Minute, func(tactic string) (time.Duration, bool) {
			if tactic == "smt()" {
				return 3 * time.Second, true
			}
			return easiest, true
		}, solving("smt()", 1))
		if proof != want {
			t.Errorf("where the easiest call takes %v: got %s, want %s", easiest, proof, want)
		}
	}
}

func TestALongListIsReducedAtOnceOrNotTried(t *testing.T) {
	lemmas := strings.Fields("l1 l2 l3 l4 needed l6 l7 l8 l9 l10 l11 l12 l13 l14 l15 l16 l17 l18 l19 l20")
	move := solving(script.CallSolver(lemmas), 1)
	move.Items, move.With = lemmas, script.CallSolver
	for budget, want := range map[time.Duration]string{time.Minute: "smt(needed).", time.Second: "admit."} {
		if proof, _, _ := race(t, budget, only(func(tactic string) bool { return strings.Contains(tactic, "needed") }), move); proof != want {
			t.Errorf("in %v: got %s, want %s", budget, proof, want)
		}
	}
}
