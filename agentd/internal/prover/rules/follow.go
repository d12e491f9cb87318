package rules

import (
	"strings"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
)

func init() {
	register(rule{Name: "follow", On: anyGoal, Propose: (*site).follow})
}

const (
	// lookahead is how many sentences of a known script are offered at one goal.
	lookahead = 6
	// detour is how many moves of its own the search may make and still return to a script.
	detour = 2
	// scriptSolver is the time for the solver calls in somebody's own sentence.
	scriptSolver = 3 * time.Second
)

// Script offers the first sentences of a known script. The goals that one leaves are offered those after it.
func Script(name string, sentences []string, likeness float64) []andor.Move {
	var moves []andor.Move
	for i, sentence := range firstOf(sentences, lookahead) {
		move := times(likeness, step(name, "%s", Unbulleted(sentence)))
		move.Next = append([]string{}, sentences[i+1:]...)
		if CallsSolver(sentence) {
			move.Solver = scriptSolver
			// A sentence that worked once seldom uses its time up.
			move.Wait = -scriptSolver + quickSolver
		}
		moves = append(moves, move)
	}
	return fading(odds("follow/skip"), moves)
}

func (s *site) follow() []andor.Move {
	const name = "follow/script"
	node, likeness := s.node, 1.0
	for i := 0; i <= detour && node != nil; i++ {
		if node.Via.Next != nil {
			return Script(name, node.Via.Next, likeness)
		}
		if node.Script != nil {
			return Script(name, node.Script, likeness)
		}
		node, likeness = node.Parent, likeness*odds("follow/detour")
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
	sentences := source.New(sentence + " ").Sentences
	return len(sentences) > 0 && sentences[0].CallsSMT
}
