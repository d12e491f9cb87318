package liveness

import (
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic/table"
)

func depthOf(step chain.Step) table.Level {
	names := func(n *syntax.Node) bool {
		return !n.Is(syntax.Word) || strings.ContainsAny(n.Text, "0123456789^") && n.Text[0] != '{'
	}
	if step.Tactic.Text == "inline" && !slices.ContainsFunc(step.Tactic.Kids, names) {
		return table.Expansion
	}
	return table.Tactic(step.Tactic.Text).Level
}

// LevelOf returns the lowest level that a tactic reaches, or nil if the text is no tactic.
func LevelOf(text string) *view.Level {
	var level *view.Level
	for _, step := range chain.Parse(text, 0).Steps() {
		if depth := depthOf(step); level == nil || int(depth) > level.Depth {
			level = &view.Level{Depth: int(depth), Name: depth.String()}
		}
	}
	return level
}

// Consuming returns the step of a sentence that is most likely to have consumed some structure:
// for a game the first that can, and else the one that lowers the most.
func Consuming(sentence chain.Sentence, role proofir.Role) (chain.Step, bool) {
	var found chain.Step
	for _, step := range sentence.Steps() {
		deeper := role != proofir.Game && role != proofir.Subject && found.Tree != nil && depthOf(step) > depthOf(found)
		opens := role == proofir.Subject && step.Tactic.Text == "proc" && found.Tactic.Label() != "proc"
		if consumes(step) && (found.Tree == nil || deeper || opens) {
			found = step
		}
	}
	return found, found.Tree != nil
}
