package liveness

import (
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/syntax"
)

// The levels of the tactic pyramid. A lower level shows more of the program and keeps fewer resources.
const (
	algebra = iota
	programLogic
	moduleCall
	instructions
	expansion
	discharge
)

var levelNames = [...]string{
	algebra: "formulas and probabilities", programLogic: "whole programs", moduleCall: "procedure calls",
	instructions: "statements", expansion: "all procedures expanded", discharge: "automatic discharge",
}

// levelTactics lists the tactics of each level. Those of plain logic are at the top.
var levelTactics = [...]string{
	programLogic: "byequiv byphoare byehoare byupto bypr fel sim conseq transitivity symmetry replace eager hoare phoare exfalso pr_bounded",
	moduleCall:   "call ecall proc outline",
	instructions: "inline wp sp rnd rndsem skip seq if match while async rcondt rcondf swap cfold alias kill unroll " +
		"splitwhile fission fusion interleave weakmem idassign",
	discharge: "smt auto done trivial progress islossless ring field algebra coq",
}

func depthOf(step chain.Step) int {
	names := func(n *syntax.Node) bool {
		return !n.Is(syntax.Word) || strings.ContainsAny(n.Text, "0123456789^") && n.Text[0] != '{'
	}
	if step.Tactic.Text == "inline" && !slices.ContainsFunc(step.Tactic.Kids, names) {
		return expansion
	}
	return max(0, slices.IndexFunc(levelTactics[:], func(tactics string) bool { return slices.Contains(strings.Fields(tactics), step.Tactic.Text) }))
}

// LevelOf returns the lowest level that a tactic reaches, or nil if the text is no tactic.
func LevelOf(tactic string) *view.Level {
	var level *view.Level
	for _, step := range chain.Parse(tactic, 0).Steps() {
		if depth := depthOf(step); level == nil || depth > level.Depth {
			level = &view.Level{Depth: depth, Name: levelNames[depth]}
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
		if MayConsume(step.Tactic.Text) && (found.Tree == nil || deeper || opens) {
			found = step
		}
	}
	return found, found.Tree != nil
}
