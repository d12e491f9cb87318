package term

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"ecls/internal/ec/syntax"
)

// Normal writes a printed formula in one way: operators infix, applications flat, `={x}` spelt out.
func Normal(t *syntax.Node) *syntax.Node {
	return syntax.Rewrite(t, func(n *syntax.Node) *syntax.Node {
		if n.Is(syntax.Apply) && n.Head().Is(syntax.Apply) {
			n = syntax.New(syntax.Apply, "", slices.Concat(n.Head().Kids, n.Arguments())...)
		}
		switch head := n.Head(); {
		case len(n.Arguments()) == 2 && head.Is(syntax.Name) && strings.HasPrefix(head.Text, "("):
			return Op(FirstArgument(n), Base(head.Text), n.Last())
		case n.Is(syntax.Same):
			var equalities []*syntax.Node
			for _, item := range n.Kids {
				equalities = append(equalities, Op(syntax.New(syntax.Side, "1", item), "=", syntax.New(syntax.Side, "2", item)))
			}
			return syntax.Conjunction(equalities)
		}
		return Projected(n)
	})
}

// Unchained writes a <= b < c as two formulas. Any other stays one.
func Unchained(t *syntax.Node) []*syntax.Node {
	if !t.Is(syntax.Chain) {
		return []*syntax.Node{t}
	}
	var links []*syntax.Node
	for i, op := range strings.Fields(t.Text) {
		links = append(links, Op(t.Kid(i), op, t.Kid(i+1)))
	}
	return links
}

// Project makes t.`index.
func Project(t *syntax.Node, index int) *syntax.Node {
	return syntax.New(syntax.Project, "", t, syntax.New(syntax.Number, strconv.Itoa(index)))
}

// Projected simplifies (a, b).`1 to a, and leaves any other term as it is.
func Projected(t *syntax.Node) *syntax.Node {
	if !t.Is(syntax.Project) || !t.Operand().Is(syntax.Tuple) {
		return t
	}
	index, _ := strconv.Atoi(t.Key().Label())
	return cmp.Or(t.Operand().Kid(index-1), t)
}

// Tupled returns the one value that a procedure takes for its arguments, or nil for none.
func Tupled(arguments []*syntax.Node) *syntax.Node {
	if len(arguments) > 1 {
		return syntax.New(syntax.Tuple, "", arguments...)
	}
	return Group(arguments...).First()
}

// Abstract returns the function that gives a formula when it is applied to some of its parts.
func Abstract(formula *syntax.Node, parts []*syntax.Node) *syntax.Node {
	binders := syntax.New(syntax.Group, "")
	for i, part := range parts {
		name := "x" + strconv.Itoa(i+1)
		for syntax.Mentions(formula, name) {
			name += "'"
		}
		binders.Kids = append(binders.Kids, syntax.New(syntax.Binder, name))
		formula = replaced(formula, part, syntax.New(syntax.Name, name))
	}
	return syntax.New(syntax.Fun, "", binders, formula)
}

// replaced puts a variable in place of a part of a formula. The printer spells out a tuple of variables, and takes it apart.
func replaced(formula, part, variable *syntax.Node) *syntax.Node {
	text := part.String()
	formula = syntax.Rewrite(formula, func(n *syntax.Node) *syntax.Node {
		if n.Kind == part.Kind && n.String() == text {
			return variable
		}
		return n
	})
	if part.Is(syntax.Tuple) {
		for i, component := range part.Kids {
			formula = replaced(formula, component, Project(variable, i+1))
		}
	}
	return formula
}

// Reduce applies the functions that are written out in a formula to their arguments.
func Reduce(formula *syntax.Node) *syntax.Node {
	return syntax.Rewrite(formula, func(n *syntax.Node) *syntax.Node {
		function := n.Head()
		if !n.Is(syntax.Apply) || !function.Is(syntax.Fun) || len(function.Binders().Items()) != len(n.Arguments()) {
			return n
		}
		arguments := map[string]*syntax.Node{}
		for i, binder := range function.Binders().Items() {
			arguments[binder.Label()] = n.Arguments()[i]
		}
		return syntax.Substitute(function.Body(), arguments)
	})
}
