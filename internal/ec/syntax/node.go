// Package syntax parses EasyCrypt: declarations, formulas, programs and tactics.
//
// There is one node type. A node's Kind says what its Text and Kids hold (see
// the list of kinds), so walking, printing, comparing and substituting are each
// one short function. An absent optional part is a nil kid, and the methods of
// Node accept nil. Parentheses leave no node: String puts back those it needs.
//
// The parser is recursive descent and never gives up. Text that it cannot read
// becomes a Bad node, and the rest of the tree stays useful. Its errors say only
// that ecls did not understand; whether the text is wrong is for EasyCrypt to say.
package syntax

import (
	"strings"

	"ecls/internal/ec/source"
)

// Node is a piece of syntax. Treat it as immutable: trees share nodes.
type Node struct {
	Kind  Kind
	Flags Flags
	source.Span
	Text string
	Kids []*Node
}

// Kind says what a node is. Each comment gives Text, then [Kids]; ? marks a kid that may be nil.
type Kind uint8

// Parts that occur everywhere.
const (
	Bad   Kind = iota // unreadable text
	Group             // [items...]
	Word              // a token that names nothing: an option, a position, a string
	Hole              // _

	Binder       // a name being introduced, or "_" [type?]; the span is the name's
	ModuleBinder // "A" [ModuleTypeName, Restriction?]
	MemoryBinder // "&m" [Group of Binder?]
	Restriction  // [Path...], each with the flag Minus or Plus

	Path           // a module or a procedure, A(O).guess: [Segment...]
	Segment        // "A" [argument Path...]
	ModuleTypeName // "T.Adv"
	TheoryName     // "Ring.IntID"
	LemmaName      // a lemma or a hypothesis, "T.addrC" [Group of types?]
)

// Types. Hole and Glob are types too.
const (
	TypeName  Kind = iota + LemmaName + 1 // "list" [argument...]
	TypeVar                               // "'a"
	TypeTuple                             // [type...]
	TypeArrow                             // [from, to]
)

// Formulas, which are also the expressions of programs.
const (
	Name     Kind = iota + TypeArrow + 1 // "x", "res", "M.x", "Int.(+)", "{0,1}" [Group of types?]
	Number                               // "12", "0.5"
	Memory                               // "&m"
	Ref                                  // "#pre", with its filters
	Apply                                // [function, argument...]
	Infix                                // "/\", "=>", "+" [left, right]
	Prefix                               // "!", "-" [operand]
	Chain                                // 0 <= i < n: "<= <" [operand...]
	Tuple                                // [item...], never one item
	List                                 // [item...]
	Range                                // [low, high]
	Record                               // [base?, Field...]
	Field                                // [Name, value]
	Get                                  // m.[k]: [map, key]
	Set                                  // m.[k <- v]: [map, key, value]
	Project                              // x.`1: [operand, Number or Name]
	Side                                 // x{1}: "1", "hr", "!m" [operand]
	Scoped                               // x%r: "r", "Int" [operand]
	Abs                                  // `|x|: [operand]
	Cast                                 // [operand, type]
	If                                   // [condition, then, else]
	Match                                // [operand, Case...]
	Case                                 // [pattern, body]; a pattern is a formula over Binders
	Let                                  // [Binder or Tuple or Record, type?, value, body]
	Forall                               // [Group of binders, body]
	Exists                               // [Group of binders, body]
	Fun                                  // [Group of binders, body]
	Glob                                 // [Path, excluded Name...]
	Same                                 // ={x, glob A}: [item...]; ={|f x|} has the Text "|"
	SameIn                               // ={x}(M, N): [Same, Path, Path]
	Hoare                                // [Path, pre, post, exceptional Case...]
	EHoare                               // [Path, pre, post]
	PHoare                               // "=", "<=", ">=" [Path, pre, post, bound]
	Equiv                                // [left Path, right Path, pre, post]
	Eager                                // [left Path, right Path, pre, post, left Block, right Block]
	Lossless                             // [Path]
	Pr                                   // [Path, Group of arguments, Memory, event]
)

// Statements. A target is a Name, a Tuple of names or a Get.
const (
	Block     Kind = iota + Pr + 1 // [statement...]
	Assign                         // [target, value]
	Sample                         // [target, distribution]
	Call                           // [target?, Path, Group of arguments]
	IfStmt                         // [condition, Block, else Block?]
	While                          // [condition, Block]
	MatchStmt                      // [operand, Case...], whose bodies are Blocks
	Effect                         // "raise", "assert" [operand]
	Return                         // [value]
	Var                            // [Group of Binder, initial value?]; "(" if the names are a tuple
	Skipped                        // a procedure body that Outline did not read
)

// Tactics. Outside a formula, an Intro's or a Tactic's Binder names a new hypothesis or variable.
const (
	Script   Kind = iota + Skipped + 1 // a tactic sentence: its bullet or "" [tactic]
	Tactic                             // "rewrite", "call" [argument...]
	Tactical                           // "by", "try", "do", "first", "last", "expect", "(", ":" (1: t) [tactic...]
	Seq                                // t1; t2: [step...]
	Branch                             // [t1 | t2]: [tactic?...]
	OrElse                             // t1 || t2: [left, right]
	Intro                              // t => x /lem: [tactic, Binder or Term or Word or formula...]
	Term                               // a proof term: [LemmaName or Cut or Hole, argument...]
	Cut                                // (_ : f), (: p ==> q): [formula or Spec...]
	Spec                               // p ==> q: [pre?, post?]
)

// Declarations and commands.
const (
	Lemma      Kind = iota + Spec + 1 // "lemma", "axiom", "equiv" [Binder, type variables, binders, formula, tactic?, tags]
	Realize                           // [LemmaName, tactic?]
	Operator                          // "op", "pred", "abbrev" [names, type variables, binders, type?, body?, tags, axiom Binder?]
	Cases                             // the body `with x = p => e ...`: [Case...], whose patterns are Groups
	TypeDecl                          // [names, type variables, type or Fields or Variants?]
	Fields                            // [Binder...]
	Variants                          // [Variant...]
	Variant                           // [Binder, binders?, Group of types or premises]
	Subtype                           // [Binder, theory Binder?, variable Binder, formula, Group of Word]
	Module                            // [Binder or ModuleBinder, parameters, module types, Path or Structure?]
	ModuleType                        // [Binder, parameters, nil, Structure]
	Structure                         // [Var or Proc or Module or Include or ImportVars...]
	Proc                              // [Binder, parameters, result type?, Block or Path or Skipped?, oracles?]
	Include                           // [Path or ModuleTypeName, Group of Word?]; Minus leaves those out
	Update                            // a change to an included procedure: "f" [statement or formula...]
	ImportVars                        // [Path...]
	Require                           // the namespace or "" [TheoryName...], each with [alias Binder?]
	Open                              // import or export: [TheoryName...]
	Theory                            // [Binder, TheoryName?], the second for an alias
	EndTheory                         // [TheoryName, cleared?]
	Section                           // its name or ""
	EndSection                        // its name or ""
	Clone                             // [TheoryName, Binder?, overrides, obligations, renamings, removed]
	Override                          // "op", "module type" [Word, type variables, binders, type?, value]
	Obligation                        // [Word, tags, tactic?]; the word may be "*" or "T.*"
	Renaming                          // [Group of kinds, Word, Word]
	Instance                          // [Word, type, Group of Name, obligations]
	Hint                              // "rewrite", "exact", "simplify" [base Word?, Group of LemmaName]
	Command                           // "proof", "qed", "print", "pragma" [argument...]
)

// Flags are a node's modifiers.
type Flags uint16

// The modifiers. Most are the keyword of the same name.
const (
	Local Flags = 1 << iota
	Declare
	Global
	Abstract // also an operator {t | f} as ax, whose body is an axiom about it
	Import
	Export
	Included // clone include
	WithVars // include var
	Minus
	Plus
	Inlined  // an override by <-, which leaves no name behind
	Explicit // a proof term under @
	Optional // a rewrite under ?, which may fail
	Fails    // a sentence under fail
)

// Is reports whether n is a node of one of the kinds.
func (n *Node) Is(kinds ...Kind) bool {
	if n != nil {
		for _, kind := range kinds {
			if n.Kind == kind {
				return true
			}
		}
	}
	return false
}

// Has reports whether n has any of the flags.
func (n *Node) Has(flags Flags) bool { return n != nil && n.Flags&flags != 0 }

// Kid returns the kid at i, or nil.
func (n *Node) Kid(i int) *Node {
	if n == nil || i < 0 || i >= len(n.Kids) {
		return nil
	}
	return n.Kids[i]
}

// Items returns the kids of n, which may be nil.
func (n *Node) Items() []*Node {
	if n == nil {
		return nil
	}
	return n.Kids
}

// Label returns the Text of n, which may be nil.
func (n *Node) Label() string {
	if n == nil {
		return ""
	}
	return n.Text
}

// SplitName splits "Ring.IntID.(+)" into its qualifiers and the name as declared, "+".
// A prefix operator keeps its brackets, "[-]", and a mixfix one its quotes.
func SplitName(name string) (qualifiers []string, base string) {
	for name != "" && isUpper(name[0]) {
		head, rest, found := strings.Cut(name, ".")
		if !found {
			break
		}
		qualifiers, name = append(qualifiers, head), rest
	}
	if len(name) > 2 && name[0] == '(' {
		name = name[1 : len(name)-1]
	}
	return qualifiers, name
}

// JoinName is the reverse of SplitName: it writes a name the way that source text refers to it.
func JoinName(qualifiers []string, base string) string {
	switch {
	case base == "" || isWordStart(base[0]) || base[0] == '"' || base[0] == '[' && len(qualifiers) == 0:
	case strings.Contains(base, "*"):
		base = "( " + base + " )"
	default:
		base = "(" + base + ")"
	}
	if len(qualifiers) == 0 {
		return base
	}
	return strings.Join(qualifiers, ".") + "." + base
}
