package moves

import (
	"strings"
	"time"

	"ecls/agentd/internal/builtin/search"
	"ecls/compiler"
	"ecls/internal/ec/tactic"
)

const (
	// lookahead is how many sentences of a known script are offered at one goal.
	lookahead = 6
	// detour is how many moves of its own the search may make and still return to a script.
	detour = 2
	// scriptSolver is the time for the solver calls in somebody's own sentence.
	scriptSolver = 3 * time.Second
)

// Script offers the first sentences of a known script. The goals that one leaves are offered those after it.
func Script(sentences []string, odds float64) []search.Move {
	var moves []search.Move
	for i, sentence := range firstOf(sentences, lookahead) {
		move := step(odds, "%s", Unbulleted(sentence))
		move.Next = append([]string{}, sentences[i+1:]...)
		if CallsSolver(sentence) {
			move.Solver = scriptSolver
			// A sentence that worked once seldom uses its time up.
			move.Wait = -scriptSolver + quickSolver
		}
		moves = append(moves, move)
	}
	return fading(0.6, moves)
}

func follow(node *search.Goal) []search.Move {
	odds := 0.95
	for i := 0; i <= detour && node != nil; i++ {
		if node.Via.Next != nil {
			return Script(node.Via.Next, odds)
		}
		if node.Script != nil {
			return Script(node.Script, odds)
		}
		node, odds = node.Parent, odds*0.7
	}
	return nil
}

// Unbulleted returns a sentence's tactic, without its bullet and its final dot.
func Unbulleted(sentence string) string {
	_, rest := tactic.CutBullet(sentence)
	return strings.TrimSuffix(strings.TrimSpace(rest), ".")
}

// CallsSolver reports whether a sentence runs SMT solvers.
func CallsSolver(sentence string) bool {
	sentences := compiler.NewSource(sentence + " ").Sentences
	return len(sentences) > 0 && sentences[0].CallsSMT
}
