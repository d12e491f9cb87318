package compiler

import (
	"ecls/compiler/internal/goal"
	"ecls/compiler/internal/proofir"
)

// A goal as trees, for programs that reason about it.
type (
	// ParsedGoal is a goal's context and its formula or judgement.
	ParsedGoal = goal.Goal
	// GoalKind is the logic that a goal is stated in.
	GoalKind = goal.Kind
	// Hypothesis is one entry of a goal's context.
	Hypothesis = goal.Hypothesis
	// Program is the code on one side of a judgement.
	Program = goal.Program
	// ProgramStatement is a statement of a Program, with its code position.
	ProgramStatement = goal.Statement
)

// The kinds of goal.
const (
	GoalPlain  = goal.Plain
	GoalHoare  = goal.Hoare
	GoalPHoare = goal.PHoare
	GoalEHoare = goal.EHoare
	GoalEquiv  = goal.Equiv
	GoalEager  = goal.Eager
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

// LayerOf returns the level of abstraction of a goal.
func LayerOf(g *ParsedGoal) Layer { return proofir.LayerOf(g) }
