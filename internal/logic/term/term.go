// Package term is a small algebra over the formulas that EasyCrypt prints. It looks past types and
// spelling, where package syntax takes a tree as it is written. So whatever it suggests is a guess
// for the checker to confirm.
package term

import (
	"slices"

	"ecls/internal/ec/syntax"
)

// Named makes a variable or a constant.
func Named(name string) *syntax.Node { return syntax.New(syntax.Name, name) }

// Op makes `left op right`.
func Op(left *syntax.Node, op string, right *syntax.Node) *syntax.Node {
	return syntax.New(syntax.Infix, op, left, right)
}

// Applied makes `function arguments...`.
func Applied(function string, arguments ...*syntax.Node) *syntax.Node {
	return syntax.New(syntax.Apply, "", append([]*syntax.Node{Named(function)}, arguments...)...)
}

// FirstArgument returns the x of `f x y`, or nil.
func FirstArgument(t *syntax.Node) *syntax.Node { return Group(t.Arguments()...).First() }

// IsOp reports whether t applies one of the infix operators.
func IsOp(t *syntax.Node, ops ...string) bool {
	return t.Is(syntax.Infix) && slices.Contains(ops, t.Text)
}

// IsTrue reports whether t is `true`, or a conjunction of nothing else.
func IsTrue(t *syntax.Node) bool { return len(Claims(t)) == 0 }

// IsJudgement reports whether t is a judgement about procedures.
func IsJudgement(t *syntax.Node) bool {
	return t.Is(syntax.Hoare, syntax.EHoare, syntax.PHoare, syntax.Equiv, syntax.Lossless)
}

// AboutPrograms reports whether t mentions a judgement or a probability.
func AboutPrograms(t *syntax.Node) bool {
	return Any(t, func(part *syntax.Node) bool { return IsJudgement(part) || part.Is(syntax.Pr) })
}

// Claims is what a formula says, part by part: its conjuncts, with equalities between tuples taken apart and `true` left out.
func Claims(t *syntax.Node) []*syntax.Node {
	var parts []*syntax.Node
	for _, part := range syntax.Conjuncts(t) {
		switch left, right := part.Left(), part.Right(); {
		case part == nil || part.Is(syntax.Name) && part.Text == "true":
		case IsOp(part, "=") && left.Is(syntax.Tuple) && right.Is(syntax.Tuple) && len(left.Kids) == len(right.Kids):
			for i := range left.Kids {
				parts = append(parts, Claims(Op(left.Kids[i], "=", right.Kids[i]))...)
			}
		default:
			parts = append(parts, part)
		}
	}
	return parts
}

// Walk visits t and, while visit returns true, what is below it. It skips types.
func Walk(t *syntax.Node, visit func(*syntax.Node) bool) {
	if t == nil || !visit(t) || t.Is(syntax.Name, syntax.Binder, syntax.ModuleBinder, syntax.MemoryBinder) {
		return
	}
	for _, kid := range t.Kids {
		Walk(kid, visit)
	}
}

// Any reports whether some part of t passes the test.
func Any(t *syntax.Node, test func(*syntax.Node) bool) bool {
	found := false
	Walk(t, func(part *syntax.Node) bool {
		found = found || test(part)
		return !found
	})
	return found
}

// Size counts the parts of t.
func Size(t *syntax.Node) int {
	size := 0
	Walk(t, func(*syntax.Node) bool { size++; return true })
	return size
}

// Same reports whether two terms are written alike, apart from type arguments.
func Same(a, b *syntax.Node) bool {
	if a == nil || b == nil || a.Kind != b.Kind || a.Text != b.Text {
		return a == b
	}
	return a.Is(syntax.Name) || slices.EqualFunc(a.Kids, b.Kids, Same)
}

// Contains reports whether part occurs in t.
func Contains(t, part *syntax.Node) bool {
	return Any(t, func(p *syntax.Node) bool { return Same(p, part) })
}

// Uses reports whether t uses the name.
func Uses(t *syntax.Node, name string) bool { return Contains(t, Named(name)) }

// Distinct drops repeated terms, and keeps the order.
func Distinct(terms []*syntax.Node) []*syntax.Node {
	var distinct []*syntax.Node
	for _, t := range terms {
		if t != nil && !Among(distinct, t) {
			distinct = append(distinct, t)
		}
	}
	return distinct
}

// Collect returns the distinct parts of t that are of the kinds, outermost first.
func Collect(t *syntax.Node, kinds ...syntax.Kind) []*syntax.Node {
	var parts []*syntax.Node
	Walk(t, func(part *syntax.Node) bool {
		if part.Is(kinds...) {
			parts = append(parts, part)
		}
		return true
	})
	return Distinct(parts)
}

// Map rebuilds t from the top down. Where change returns a term, that replaces the part.
func Map(t *syntax.Node, change func(*syntax.Node) *syntax.Node) *syntax.Node {
	if t == nil {
		return nil
	}
	if changed := change(t); changed != nil {
		return changed
	}
	if len(t.Kids) == 0 || t.Is(syntax.Name, syntax.Binder, syntax.ModuleBinder, syntax.MemoryBinder) {
		return t
	}
	copied := *t
	copied.Kids = make([]*syntax.Node, len(t.Kids))
	for i, kid := range t.Kids {
		copied.Kids[i] = Map(kid, change)
	}
	return &copied
}

// Replace puts with in place of every occurrence of part.
func Replace(t, part, with *syntax.Node) *syntax.Node {
	return Map(t, func(p *syntax.Node) *syntax.Node {
		if Same(p, part) {
			return with
		}
		return nil
	})
}

// Has reports whether t is or holds one of the kinds.
func Has(t *syntax.Node, kinds ...syntax.Kind) bool {
	return Any(t, func(part *syntax.Node) bool { return part.Is(kinds...) })
}

// Among reports whether t is one of the terms.
func Among(terms []*syntax.Node, t *syntax.Node) bool {
	return slices.ContainsFunc(terms, func(other *syntax.Node) bool { return Same(other, t) })
}

// Group makes one tree of several, to search or to change them together.
func Group(items ...*syntax.Node) *syntax.Node { return syntax.New(syntax.Group, "", items...) }

// Zip walks two terms side by side, and calls differ on each pair of parts at which they first disagree.
func Zip(a, b *syntax.Node, differ func(a, b *syntax.Node)) {
	switch {
	case a == nil || b == nil || Same(a, b):
	case a.Kind != b.Kind || a.Text != b.Text || len(a.Kids) != len(b.Kids) || a.Is(syntax.Side, syntax.Name):
		differ(a, b)
	default:
		for i := range a.Kids {
			Zip(a.Kids[i], b.Kids[i], differ)
		}
	}
}
