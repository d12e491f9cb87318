package compiler

import (
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
)

// Node is a piece of syntax: a kind, a span, a text and kids. Its String method prints it as source.
//
// Deprecated: it served only the built-in prover.
type Node = syntax.Node

// NodeKind says what the text and the kids of a [Node] hold.
//
// Deprecated: it served only the built-in prover.
type NodeKind = syntax.Kind

// The kinds of [Node] that other layers look for. Package syntax lists the parts of each.
//
// Deprecated: it served only the built-in prover.
const (
	NodeGroup        = syntax.Group
	NodeBinder       = syntax.Binder
	NodeModuleBinder = syntax.ModuleBinder
	NodeMemoryBinder = syntax.MemoryBinder
	NodePath         = syntax.Path
	NodeSegment      = syntax.Segment
	NodeTypeName     = syntax.TypeName
	NodeTypeVar      = syntax.TypeVar
	NodeTypeTuple    = syntax.TypeTuple
	NodeTypeArrow    = syntax.TypeArrow
	NodeName         = syntax.Name
	NodeNumber       = syntax.Number
	NodeMemory       = syntax.Memory
	NodeApply        = syntax.Apply
	NodeInfix        = syntax.Infix
	NodePrefix       = syntax.Prefix
	NodeChain        = syntax.Chain
	NodeTuple        = syntax.Tuple
	NodeList         = syntax.List
	NodeRange        = syntax.Range
	NodeGet          = syntax.Get
	NodeSet          = syntax.Set
	NodeProject      = syntax.Project
	NodeSide         = syntax.Side
	NodeScoped       = syntax.Scoped
	NodeAbs          = syntax.Abs
	NodeIf           = syntax.If
	NodeLet          = syntax.Let
	NodeForall       = syntax.Forall
	NodeExists       = syntax.Exists
	NodeFun          = syntax.Fun
	NodeGlob         = syntax.Glob
	NodeSame         = syntax.Same
	NodeHoare        = syntax.Hoare
	NodeEHoare       = syntax.EHoare
	NodePHoare       = syntax.PHoare
	NodeEquiv        = syntax.Equiv
	NodeLossless     = syntax.Lossless
	NodePr           = syntax.Pr
	NodeBlock        = syntax.Block
	NodeAssign       = syntax.Assign
	NodeSample       = syntax.Sample
	NodeCall         = syntax.Call
	NodeIfStmt       = syntax.IfStmt
	NodeWhile        = syntax.While
	NodeCases        = syntax.Cases
)

// ParseFormula parses a formula. With an error it still returns the part that it could read.
//
// Deprecated: it served only the built-in prover.
func ParseFormula(text string) (*Node, error) { return syntax.ParseFormula(text) }

// ParseSentence parses one tactic sentence or declaration, in the manner of [ParseFormula].
//
// Deprecated: it served only the built-in prover.
func ParseSentence(text string) (*Node, error) { return syntax.ParseSentence(text) }

// NewNode makes a node that has no place in any text.
//
// Deprecated: it served only the built-in prover.
func NewNode(kind NodeKind, text string, kids ...*Node) *Node { return syntax.New(kind, text, kids...) }

// Substitute replaces the free variables, memories and modules of a formula, without capture.
//
// Deprecated: it served only the built-in prover.
func Substitute(n *Node, values map[string]*Node) *Node { return syntax.Substitute(n, values) }

// Rewrite rebuilds a tree from the leaves up, passing each node through change.
//
// Deprecated: it served only the built-in prover.
func Rewrite(n *Node, change func(*Node) *Node) *Node { return syntax.Rewrite(n, change) }

// Conjuncts flattens a conjunction into its parts.
//
// Deprecated: it served only the built-in prover.
func Conjuncts(n *Node) []*Node { return syntax.Conjuncts(n) }

// A goal as trees, for programs that reason about it.
//
// Deprecated: it served only the built-in prover.
type (
	// ParsedGoal is a goal's context and its formula or judgement.
	ParsedGoal = goal.Goal
	// Hypothesis is one entry of a goal's context.
	Hypothesis = goal.Hypothesis
)

// The kinds of goal.
//
// Deprecated: it served only the built-in prover.
const (
	GoalPlain  = goal.Plain
	GoalHoare  = goal.Hoare
	GoalPHoare = goal.PHoare
	GoalEquiv  = goal.Equiv
)

// The roles of a [Hypothesis].
//
// Deprecated: it served only the built-in prover.
const (
	RoleVariable   = goal.Variable
	RoleDefinition = goal.Definition
	RoleMemory     = goal.Memory
	RoleModule     = goal.Module
	RoleFact       = goal.Fact
)

// ParseGoal parses a goal as EasyCrypt prints it. It never returns nil: see the result's Err.
//
// Deprecated: it served only the built-in prover.
func ParseGoal(text string) *ParsedGoal { return goal.Parse(text) }

// ParsePrinted parses a declaration as `print` and `search` show it.
//
// Deprecated: it served only the built-in prover.
func ParsePrinted(text string) (*Node, error) { return goal.ParseDeclaration(text) }
