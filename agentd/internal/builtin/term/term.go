// Package term is the prover's small algebra over syntax trees: building, comparing and matching
// the formulas that EasyCrypt prints. Nothing here knows types, so whatever it suggests is a
// guess for the checker to confirm.
package term

import (
	"slices"
	"strconv"
	"strings"

	"ecls/compiler"
)

// Term is a formula, a type, a module path or a statement.
type Term = compiler.Node

// Kind says what a term is.
type Kind = compiler.NodeKind

// The kinds of term that the prover takes apart.
const (
	Group        = compiler.NodeGroup
	Binder       = compiler.NodeBinder
	ModuleBinder = compiler.NodeModuleBinder
	MemoryBinder = compiler.NodeMemoryBinder
	Path         = compiler.NodePath
	Segment      = compiler.NodeSegment
	TypeName     = compiler.NodeTypeName
	TypeTuple    = compiler.NodeTypeTuple
	TypeArrow    = compiler.NodeTypeArrow
	Name         = compiler.NodeName
	Number       = compiler.NodeNumber
	Memory       = compiler.NodeMemory
	Apply        = compiler.NodeApply
	Infix        = compiler.NodeInfix
	Prefix       = compiler.NodePrefix
	Chain        = compiler.NodeChain
	Tuple        = compiler.NodeTuple
	List         = compiler.NodeList
	Get          = compiler.NodeGet
	Set          = compiler.NodeSet
	Project      = compiler.NodeProject
	Side         = compiler.NodeSide
	Scoped       = compiler.NodeScoped
	Abs          = compiler.NodeAbs
	If           = compiler.NodeIf
	Let          = compiler.NodeLet
	Forall       = compiler.NodeForall
	Exists       = compiler.NodeExists
	Fun          = compiler.NodeFun
	Glob         = compiler.NodeGlob
	Hoare        = compiler.NodeHoare
	EHoare       = compiler.NodeEHoare
	PHoare       = compiler.NodePHoare
	Equiv        = compiler.NodeEquiv
	Lossless     = compiler.NodeLossless
	Pr           = compiler.NodePr
	Assign       = compiler.NodeAssign
	Sample       = compiler.NodeSample
	Call         = compiler.NodeCall
	IfStmt       = compiler.NodeIfStmt
	While        = compiler.NodeWhile
)

// New makes a term.
func New(kind Kind, text string, kids ...*Term) *Term {
	return compiler.NewNode(kind, text, kids...)
}

// Named makes a variable or a constant.
func Named(name string) *Term { return New(Name, name) }

// Op makes `left op right`.
func Op(left *Term, op string, right *Term) *Term { return New(Infix, op, left, right) }

// Applied makes `function arguments...`.
func Applied(function string, arguments ...*Term) *Term {
	return New(Apply, "", append([]*Term{Named(function)}, arguments...)...)
}

// IsOp reports whether t applies one of the infix operators.
func IsOp(t *Term, ops ...string) bool { return t.Is(Infix) && slices.Contains(ops, t.Text) }

// IsTrue reports whether t is `true`, or a conjunction of nothing else.
func IsTrue(t *Term) bool { return len(Conjuncts(t)) == 0 }

// IsJudgement reports whether t is a judgement about procedures.
func IsJudgement(t *Term) bool { return t.Is(Hoare, EHoare, PHoare, Equiv, Lossless) }

// AboutPrograms reports whether t mentions a judgement or a probability.
func AboutPrograms(t *Term) bool {
	return Any(t, func(part *Term) bool { return IsJudgement(part) || part.Is(Pr) })
}

// Conjuncts flattens conjunctions and equalities between tuples, and leaves out `true`.
func Conjuncts(t *Term) []*Term {
	var parts []*Term
	for _, part := range compiler.Conjuncts(t) {
		switch left, right := part.Kid(0), part.Kid(1); {
		case part == nil || part.Is(Name) && part.Text == "true":
		case IsOp(part, "=") && left.Is(Tuple) && right.Is(Tuple) && len(left.Kids) == len(right.Kids):
			for i := range left.Kids {
				parts = append(parts, Conjuncts(Op(left.Kid(i), "=", right.Kid(i)))...)
			}
		default:
			parts = append(parts, part)
		}
	}
	return parts
}

// Walk visits t and, while visit returns true, what is below it. It skips types.
func Walk(t *Term, visit func(*Term) bool) {
	if t == nil || !visit(t) || t.Is(Name, Binder, ModuleBinder, MemoryBinder) {
		return
	}
	for _, kid := range t.Kids {
		Walk(kid, visit)
	}
}

// Any reports whether some part of t passes the test.
func Any(t *Term, test func(*Term) bool) bool {
	found := false
	Walk(t, func(part *Term) bool {
		found = found || test(part)
		return !found
	})
	return found
}

// Size counts the parts of t.
func Size(t *Term) int {
	size := 0
	Walk(t, func(*Term) bool { size++; return true })
	return size
}

// Same reports whether two terms are written alike, apart from type arguments.
func Same(a, b *Term) bool {
	if a == nil || b == nil || a.Kind != b.Kind || a.Text != b.Text {
		return a == b
	}
	return a.Is(Name) || slices.EqualFunc(a.Kids, b.Kids, Same)
}

// Contains reports whether part occurs in t.
func Contains(t, part *Term) bool { return Any(t, func(p *Term) bool { return Same(p, part) }) }

// Mentions reports whether t uses the name.
func Mentions(t *Term, name string) bool { return Contains(t, Named(name)) }

// Distinct drops repeated terms, and keeps the order.
func Distinct(terms []*Term) []*Term {
	var distinct []*Term
	for _, t := range terms {
		if t != nil && !slices.ContainsFunc(distinct, func(other *Term) bool { return Same(t, other) }) {
			distinct = append(distinct, t)
		}
	}
	return distinct
}

// Collect returns the distinct parts of t that are of the kinds, outermost first.
func Collect(t *Term, kinds ...Kind) []*Term {
	var parts []*Term
	Walk(t, func(part *Term) bool {
		if part.Is(kinds...) {
			parts = append(parts, part)
		}
		return true
	})
	return Distinct(parts)
}

// Map rebuilds t from the top down. Where change returns a term, that replaces the part.
func Map(t *Term, change func(*Term) *Term) *Term {
	if t == nil {
		return nil
	}
	if changed := change(t); changed != nil {
		return changed
	}
	if len(t.Kids) == 0 || t.Is(Name, Binder, ModuleBinder, MemoryBinder) {
		return t
	}
	copied := *t
	copied.Kids = make([]*Term, len(t.Kids))
	for i, kid := range t.Kids {
		copied.Kids[i] = Map(kid, change)
	}
	return &copied
}

// Replace puts with in place of every occurrence of part.
func Replace(t, part, with *Term) *Term {
	return Map(t, func(p *Term) *Term {
		if Same(p, part) {
			return with
		}
		return nil
	})
}

// Base returns a name without its qualifiers and parentheses: Ring.(+) gives +.
func Base(name string) string {
	for name != "" && 'A' <= name[0] && name[0] <= 'Z' && strings.Contains(name, ".") {
		_, name, _ = strings.Cut(name, ".")
	}
	if len(name) > 2 && name[0] == '(' {
		name = strings.TrimSpace(name[1 : len(name)-1])
	}
	return name
}

// Symbol returns the operator that t itself applies or names, as EasyCrypt's commands spell it,
// or "" if t is no operator.
func Symbol(t *Term) string {
	switch t.Kind {
	case Name:
		if strings.HasPrefix(t.Text, "(") || strings.HasSuffix(t.Text, `\in)`) || strings.HasSuffix(t.Text, `\notin)`) {
			return spell(Base(t.Text))
		}
		return t.Text
	case Infix:
		return spell(t.Text)
	case Prefix:
		return "[" + t.Text + "]"
	case Get:
		return `"_.[_]"`
	case Set:
		return `"_.[_<-_]"`
	case Abs:
		return "\"`|_|\""
	case Scoped:
		return "%" + t.Text
	case Chain:
		return "(<=)"
	case List:
		return "[]"
	case compiler.NodeRange:
		return "dinter"
	}
	return ""
}

func spell(operator string) string {
	if strings.Contains(operator, "*") {
		return "( " + operator + " )"
	}
	return "(" + operator + ")"
}

// Head returns the symbol at the top of t, looking through an application.
func Head(t *Term) string {
	if t.Is(Apply) {
		t = t.Kid(0)
	}
	if t == nil {
		return ""
	}
	return Symbol(t)
}

// Bound returns the names that are bound anywhere in t.
func Bound(t *Term) map[string]bool {
	bound := map[string]bool{}
	Walk(t, func(part *Term) bool {
		if part.Is(Binder, ModuleBinder, MemoryBinder) {
			bound[part.Text] = true
		}
		return true
	})
	return bound
}

// Symbols returns the distinct operators and free variables of t, in order. Program variables and
// the events of probabilities are left out.
func Symbols(t *Term) []string {
	seen := Bound(t)
	var symbols []string
	Walk(t, func(part *Term) bool {
		if symbol := Symbol(part); symbol != "" && !seen[symbol] {
			seen[symbol], symbols = true, append(symbols, symbol)
		}
		return !part.Is(Side, Pr) && !IsJudgement(part)
	})
	return symbols
}

// Normal writes a printed formula in one way: operators infix, applications flat, `={x}` spelt out.
func Normal(t *Term) *Term {
	return compiler.Rewrite(t, func(n *Term) *Term {
		if n.Is(Apply) && n.Kid(0).Is(Apply) {
			n = New(Apply, "", slices.Concat(n.Kid(0).Kids, n.Kids[1:])...)
		}
		switch head := n.Kid(0); {
		case n.Is(Apply) && len(n.Kids) == 3 && head.Is(Name) && strings.HasPrefix(head.Text, "("):
			return Op(n.Kid(1), Base(head.Text), n.Kid(2))
		case n.Is(Project) && head.Is(Tuple):
			if index, err := strconv.Atoi(n.Kid(1).Label()); err == nil && head.Kid(index-1) != nil {
				return head.Kid(index - 1)
			}
		case n.Is(compiler.NodeSame):
			var equalities []*Term
			for _, item := range n.Kids {
				equalities = append(equalities, Op(New(Side, "1", item), "=", New(Side, "2", item)))
			}
			return And(equalities)
		}
		return n
	})
}

// And joins formulas. It is `true` for none.
func And(parts []*Term) *Term {
	if len(parts) == 0 {
		return Named("true")
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return Op(parts[0], `/\`, And(parts[1:]))
}

// Captures reports whether t mentions one of the names without binding it itself.
func Captures(t *Term, names map[string]bool) bool {
	if len(names) == 0 {
		return false
	}
	own := Bound(t)
	return Any(t, func(part *Term) bool { return part.Is(Name) && names[part.Text] && !own[part.Text] })
}
