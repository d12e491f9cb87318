package rules

import (
	"fmt"
	"time"

	"ecls/agentd/internal/prover/andor"
)

// The tags by which a rule tells how a goal was reached.
const (
	tagIntro     = "intro"
	tagCrush     = "crush"
	tagSplit     = "split"
	tagRewrite   = "rewrite"
	tagApply     = "apply"
	tagUnfold    = "unfold"
	tagInduction = "induction"
	tagCase      = "case"
	tagRestart   = "restart"
	tagLemma     = "lemma"
	tagFacts     = "facts"
	tagHop       = "hop"
	tagCut       = "cut"
	tagSwap      = "swap"
	tagConseq    = "conseq"
	tagInline    = "inline"
)

// step makes a move that has the odds of its name: that of its rule, or "rule/variant".
func step(name, format string, arguments ...any) andor.Move {
	return andor.Move{Rule: name, Odds: odds(name), Tactic: fmt.Sprintf(format, arguments...)}
}

// closer is a step that counts only if it closes the goal.
func closer(name, format string, arguments ...any) andor.Move {
	move := step(name, format, arguments...)
	move.Closes = true
	return move
}

// renamed gives a move another name, and its odds.
func renamed(name string, move andor.Move) andor.Move {
	move.Rule, move.Odds = name, odds(name)
	return move
}

// rivalling puts a move in a group of which one is enough.
func rivalling(group string, move andor.Move) andor.Move {
	move.Rivals = group
	return move
}

func tagged(tag string, move andor.Move) andor.Move {
	move.Tag = tag
	move.Optional = tag == tagIntro || tag == tagRewrite || tag == tagUnfold || tag == tagCrush
	if move.Optional || tag == tagSplit {
		move.Uses = []string{}
	}
	return move
}

// after holds a move back until the goal has been given that much effort.
func after(effort time.Duration, move andor.Move) andor.Move {
	move.Wait = time.Duration(float64(effort) * move.Odds)
	return move
}

// scaled multiplies the odds of the moves.
func scaled(factor float64, moves []andor.Move) []andor.Move {
	for i := range moves {
		moves[i].Odds *= factor
	}
	return moves
}

// fading lowers the odds of each move by a further factor, for a list in which one at most is right.
func fading(factor float64, moves []andor.Move) []andor.Move {
	weight := 1.0
	for i := range moves {
		moves[i].Odds, weight = moves[i].Odds*weight, weight*factor
	}
	return moves
}

// times is scaled for one move.
func times(factor float64, move andor.Move) andor.Move {
	move.Odds *= factor
	return move
}

func firstOf[T any](items []T, count int) []T { return items[:min(count, len(items))] }
