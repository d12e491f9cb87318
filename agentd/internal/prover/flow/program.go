// Package flow reads programs the way a person does before proposing an invariant.
//
// A [Machine] runs statements symbolically, and so knows which variables hold the same value at a
// loop or a call. From that come candidate invariants and variants, the samplings that belong
// together, and the swaps that line them up. All of it is guesswork for the checker to confirm.
//
// Inside this package a program variable always carries its memory, as in x{1} or x{hr}.
package flow

import (
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// Program is the code on one side of a judgement.
type Program struct {
	// Memory is "1", "2" or "hr".
	Memory string
	Body   []*syntax.Node
	// IsVariable tells a program variable from an operator or a logical variable.
	IsVariable func(name string) bool
}

// Tag gives the program's memory to each of its variables in t.
func (p *Program) Tag(t *syntax.Node) *syntax.Node {
	bound := term.Bound(t)
	return term.Map(t, func(part *syntax.Node) *syntax.Node {
		switch {
		case part.Is(syntax.Side, syntax.Pr, syntax.Path):
			return part
		case part.Is(syntax.Glob) || part.Is(syntax.Name) && !bound[part.Text] && p.IsVariable(part.Text):
			return syntax.New(syntax.Side, p.Memory, part)
		}
		return nil
	})
}

// Last returns the last statement, or nil.
func (p *Program) Last() *syntax.Node {
	if len(p.Body) == 0 {
		return nil
	}
	return p.Body[len(p.Body)-1]
}

// Before returns the statements before the last.
func (p *Program) Before() []*syntax.Node { return p.Body[:max(len(p.Body)-1, 0)] }

// Variables returns the program variables of a tagged formula.
func Variables(t *syntax.Node) []*syntax.Node {
	return slices.DeleteFunc(term.Collect(t, syntax.Side), func(v *syntax.Node) bool {
		return v.Text != "1" && v.Text != "2" && v.Text != "hr"
	})
}

// IsGlobal reports whether a tagged variable belongs to a module.
func IsGlobal(variable *syntax.Node) bool {
	return variable.Operand().Is(syntax.Glob) || strings.Contains(variable.Operand().Text, ".")
}

// Used returns every variable that the statements read or write.
func (p *Program) Used(statements ...*syntax.Node) []*syntax.Node {
	return Variables(p.Tag(term.Group(statements...)))
}

// Written returns the variables that the statements assign. It does not look into calls.
func (p *Program) Written(statements ...*syntax.Node) []*syntax.Node {
	var written []*syntax.Node
	term.Walk(term.Group(statements...), func(s *syntax.Node) bool {
		if s.Is(syntax.Assign, syntax.Sample, syntax.Call) {
			written = append(written, p.targets(s)...)
		}
		return true
	})
	return term.Distinct(written)
}

func (p *Program) targets(statement *syntax.Node) []*syntax.Node {
	names := []*syntax.Node{statement.Target()}
	switch target := statement.Target(); {
	case target == nil:
		return nil
	case target.Is(syntax.Tuple):
		names = target.Kids
	case target.Is(syntax.Get):
		names = []*syntax.Node{target.Operand()}
	}
	var targets []*syntax.Node
	for _, name := range names {
		targets = append(targets, syntax.New(syntax.Side, p.Memory, name))
	}
	return targets
}

// IsPlain reports whether wp can consume a statement: it only assigns, perhaps under conditions.
func IsPlain(statement *syntax.Node) bool {
	return !term.Has(statement, syntax.Sample, syntax.Call, syntax.While)
}

func overlap(a, b []*syntax.Node) bool {
	return slices.ContainsFunc(a, func(t *syntax.Node) bool { return term.Among(b, t) })
}

// Within reports whether a formula speaks of program variables, and only of these.
func Within(formula *syntax.Node, variables []*syntax.Node) bool {
	used := Variables(formula)
	return len(used) > 0 && !slices.ContainsFunc(used, func(v *syntax.Node) bool { return !term.Among(variables, v) })
}

// stem returns a variable's name without its module and the digits that inlining adds.
func stem(variable *syntax.Node) string {
	return strings.TrimRight(term.Base(variable.Operand().String()), "0123456789")
}

// likeness says how well two variables of different programs go together by name.
func likeness(a, b *syntax.Node) int {
	switch {
	case term.Same(a.Operand(), b.Operand()):
		return 3
	case term.Base(a.Operand().String()) == term.Base(b.Operand().String()):
		return 2
	case stem(a) == stem(b):
		return 1
	}
	return 0
}

// Write prints a conjunction for a tactic, with the equalities between namesakes gathered in ={…}.
func Write(conjuncts []*syntax.Node) string {
	var same []string
	var rest []*syntax.Node
	for _, c := range term.Distinct(conjuncts) {
		left, right := c.Left(), c.Right()
		if !term.IsOp(c, "=") || len(Variables(c)) != 2 || !left.Is(syntax.Side) || !right.Is(syntax.Side) || !term.Same(left.Operand(), right.Operand()) {
			rest = append(rest, Untag(c))
		} else if name := left.Operand().String(); !slices.Contains(same, name) {
			same = append(same, name)
		}
	}
	if len(same) > 0 {
		rest = slices.Insert(rest, 0, term.Named("={"+strings.Join(same, ", ")+"}"))
	}
	return syntax.Conjunction(rest).String()
}

// Untag leaves out the memory of a single program, which a tactic's formula does not name.
func Untag(t *syntax.Node) *syntax.Node {
	return term.Map(t, func(part *syntax.Node) *syntax.Node {
		if part.Is(syntax.Side) && part.Text == "hr" {
			return part.Operand()
		}
		return nil
	})
}

// Events counts the statements that are not plain.
func Events(statements []*syntax.Node) int {
	return len(slices.DeleteFunc(slices.Clone(statements), IsPlain))
}

// After returns how many statements come before the program has more than that many events.
func (p *Program) After(events int) int {
	for i, statement := range p.Body {
		if !IsPlain(statement) {
			if events--; events < 0 {
				return i
			}
		}
	}
	return len(p.Body)
}

// BeforeAssignments returns how many statements come before the assignments that end the program.
func (p *Program) BeforeAssignments() int {
	count := len(p.Body)
	for count > 0 && p.Body[count-1].Is(syntax.Assign) {
		count--
	}
	return count
}
