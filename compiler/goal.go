package compiler

import "ecls/internal/ec/goal"

// A goal as trees, for programs that reason about it.
type (
	// ParsedGoal is a goal's context and its formula or judgement.
	ParsedGoal = goal.Goal
	// Hypothesis is one entry of a goal's context.
	Hypothesis = goal.Hypothesis
)

// The kinds of goal.
const (
	GoalPlain  = goal.Plain
	GoalHoare  = goal.Hoare
	GoalPHoare = goal.PHoare
	GoalEquiv  = goal.Equiv
)

// The roles of a [Hypothesis].
const (
	RoleVariable   = goal.Variable
	RoleDefinition = goal.Definition
	RoleMemory     = goal.Memory
	RoleModule     = goal.Module
	RoleFact       = goal.Fact
)

// ParseGoal parses a goal as EasyCrypt prints it. It never returns nil: see the result's Err.
func ParseGoal(text string) *ParsedGoal { return goal.Parse(text) }

// ParsePrinted parses a declaration as `print` and `search` show it.
func ParsePrinted(text string) (*Node, error) { return goal.ParseDeclaration(text) }
