package syntax

import (
	"iter"
	"maps"
	"slices"
	"strings"
)

// Walk visits n and then, if visit returns true, everything below it.
func Walk(n *Node, visit func(*Node) bool) {
	if n != nil && visit(n) {
		for _, kid := range n.Kids {
			Walk(kid, visit)
		}
	}
}

// All yields the nodes of the given kinds in n, outermost first.
func (n *Node) All(kinds ...Kind) iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		more := true
		Walk(n, func(n *Node) bool {
			more = more && (!n.Is(kinds...) || yield(n))
			return more
		})
	}
}

// Equal reports whether two trees are the same but for their spans.
func Equal(a, b *Node) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Kind == b.Kind && a.Text == b.Text && a.Flags == b.Flags && slices.EqualFunc(a.Kids, b.Kids, Equal)
}

// New makes a node that has no place in any text.
func New(kind Kind, text string, kids ...*Node) *Node {
	return &Node{Kind: kind, Text: text, Kids: kids}
}

// Rewrite rebuilds a tree from the leaves up, passing each node through change. Unchanged parts are shared.
func Rewrite(n *Node, change func(*Node) *Node) *Node {
	if n == nil {
		return nil
	}
	return change(mapKids(n, func(_ int, kid *Node) *Node { return Rewrite(kid, change) }))
}

func mapKids(n *Node, change func(int, *Node) *Node) *Node {
	result := n
	for i, kid := range n.Kids {
		if changed := change(i, kid); changed != kid {
			if result == n {
				result = n.withText(n.Text)
				result.Kids = slices.Clone(n.Kids)
			}
			result.Kids[i] = changed
		}
	}
	return result
}

func (n *Node) withText(text string) *Node {
	copied := *n
	copied.Text = text
	return &copied
}

// Conjuncts flattens a /\ b && c into its parts.
func Conjuncts(n *Node) []*Node {
	var parts []*Node
	for n.Is(Infix) && infixLevel(n.Text) == levelAnd {
		parts, n = append(parts, Conjuncts(n.Left())...), n.Right()
	}
	return append(parts, n)
}

// Conjunction joins formulas with /\. That of none is true.
func Conjunction(parts []*Node) *Node {
	switch len(parts) {
	case 0:
		return New(Name, "true")
	case 1:
		return parts[0]
	}
	return New(Infix, "/\\", parts[0], Conjunction(parts[1:]))
}

// Procedures returns the paths of the procedures that a judgement or a Pr is about.
func (n *Node) Procedures() []*Node {
	switch {
	case n.Is(Equiv, Eager):
		return n.Kids[:2:2]
	case n.Is(Hoare, EHoare, PHoare, Lossless, Pr):
		return n.Kids[:1:1]
	}
	return nil
}

// Substitute replaces the free variables, memories ("&m"), type variables and modules of a
// formula, type or path. It renames a bound variable that would capture part of a replacement.
func Substitute(n *Node, values map[string]*Node) *Node {
	if n == nil || len(values) == 0 {
		return n
	}
	switch n.Kind {
	case Name, Memory, TypeVar:
		if value := values[n.Text]; value != nil {
			return value
		}
	case Forall, Exists, Fun, Case, Let:
		return substituteUnder(n, values)
	case Project:
		return mapKids(n, func(i int, kid *Node) *Node { return substituteIf(i == 0, kid, values) })
	case Field:
		return mapKids(n, func(i int, kid *Node) *Node { return substituteIf(i == 1, kid, values) })
	case Side:
		if memory := values["&"+n.Text]; memory.Is(Memory) {
			n = n.withText(memory.Text[1:])
		}
	}
	n = mapKids(n, func(_ int, kid *Node) *Node { return Substitute(kid, values) })
	if n.Is(Path) {
		return substituteHead(n, values[n.First().Label()])
	}
	return n
}

func substituteIf(wanted bool, n *Node, values map[string]*Node) *Node {
	if wanted {
		return Substitute(n, values)
	}
	return n
}

// substituteHead puts a module in place of the first segment of a path.
func substituteHead(path, module *Node) *Node {
	if module = AsPath(module); module == nil {
		return path
	}
	segments := slices.Clone(module.Kids)
	last := len(segments) - 1
	segments[last] = New(Segment, segments[last].Text, slices.Concat(segments[last].Kids, path.First().Kids)...)
	result := path.withText(path.Text)
	result.Kids = slices.Concat(segments, path.Kids[1:])
	return result
}

// AsPath reads a formula such as M.N or F(A, B) as the module that it names in a proof term, or returns nil.
func AsPath(n *Node) *Node {
	switch {
	case n.Is(Path):
		return n
	case n.Is(Name) && n.Text != "" && isUpper(n.Text[0]):
		path := &Node{Kind: Path, Span: n.Span}
		for name := range strings.SplitSeq(n.Text, ".") {
			path.Kids = append(path.Kids, New(Segment, name))
		}
		return path
	case !n.Is(Apply) || !n.Head().Is(Name):
		return nil
	}
	path := AsPath(n.Head())
	if path == nil {
		return nil
	}
	last := path.Last()
	for _, group := range n.Arguments() {
		arguments := []*Node{group}
		if group.Is(Tuple) {
			arguments = group.Kids
		}
		for _, argument := range arguments {
			if last.Kids = append(last.Kids, AsPath(argument)); last.Last() == nil {
				return nil
			}
		}
	}
	path.Span = n.Span
	return path
}

// substituteUnder handles a node whose first kid binds names in its last.
func substituteUnder(n *Node, values map[string]*Node) *Node {
	inner := maps.Clone(values)
	head := Rewrite(n.First(), func(binder *Node) *Node {
		if !binder.Is(Binder, ModuleBinder, MemoryBinder) {
			return binder
		}
		binder = mapKids(binder, func(_ int, kid *Node) *Node { return Substitute(kid, inner) })
		delete(inner, binder.Text)
		if !binder.Is(Binder) || !mentionedIn(inner, binder.Text) {
			return binder
		}
		fresh := binder.Text + "'"
		for mentionedIn(inner, fresh) || Mentions(n, fresh) {
			fresh += "'"
		}
		inner[binder.Text] = New(Name, fresh)
		return binder.withText(fresh)
	})
	return mapKids(n, func(i int, kid *Node) *Node {
		switch i {
		case 0:
			return head
		case len(n.Kids) - 1:
			return Substitute(kid, inner)
		}
		return Substitute(kid, values)
	})
}

func mentionedIn(values map[string]*Node, name string) bool {
	for _, value := range values {
		if Mentions(value, name) {
			return true
		}
	}
	return false
}

// Mentions reports whether a tree uses or binds a name.
func Mentions(n *Node, name string) bool {
	for use := range n.All(Name, Binder) {
		if use.Text == name {
			return true
		}
	}
	return false
}
