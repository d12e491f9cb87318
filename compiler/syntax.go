package compiler

import "ecls/internal/ec/syntax"

// Node is a piece of syntax: a kind, a span, a text and kids. Its String method prints it as source.
type Node = syntax.Node

// NodeKind says what the text and the kids of a [Node] hold.
type NodeKind = syntax.Kind

// The kinds of [Node] that other layers look for. Package syntax lists the parts of each.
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
func ParseFormula(text string) (*Node, error) { return syntax.ParseFormula(text) }

// ParseSentence parses one tactic sentence or declaration, in the manner of [ParseFormula].
func ParseSentence(text string) (*Node, error) { return syntax.ParseSentence(text) }

// NewNode makes a node that has no place in any text.
func NewNode(kind NodeKind, text string, kids ...*Node) *Node { return syntax.New(kind, text, kids...) }

// Substitute replaces the free variables, memories and modules of a formula, without capture.
func Substitute(n *Node, values map[string]*Node) *Node { return syntax.Substitute(n, values) }

// Rewrite rebuilds a tree from the leaves up, passing each node through change.
func Rewrite(n *Node, change func(*Node) *Node) *Node { return syntax.Rewrite(n, change) }

// Conjuncts flattens a conjunction into its parts.
func Conjuncts(n *Node) []*Node { return syntax.Conjuncts(n) }
