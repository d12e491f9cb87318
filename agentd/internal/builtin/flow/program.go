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

	"ecls/agentd/internal/builtin/term"
)

// Program is the code on one side of a judgement.
type Program struct {
	// Memory is "1", "2" or "hr".
	Memory string
	Body   []*term.Term
	// IsVariable tells a program variable from an operator or a logical variable.
	IsVariable func(name string) bool
}

// Tag gives the program's memory to each of its variables in t.
func (p *Program) Tag(t *term.Term) *term.Term {
	bound := term.Bound(t)
	return term.Map(t, func(part *term.Term) *term.Term {
		switch {
		case part.Is(term.Side, term.Pr, term.Path):
			return part
		case part.Is(term.Glob) || part.Is(term.Name) && !bound[part.Text] && p.IsVariable(part.Text):
			return term.New(term.Side, p.Memory, part)
		}
		return nil
	})
}

// Last returns the last statement, or nil.
func (p *Program) Last() *term.Term {
	if len(p.Body) == 0 {
		return nil
	}
	return p.Body[len(p.Body)-1]
}

// Before returns the statements before the last.
func (p *Program) Before() []*term.Term { return p.Body[:max(len(p.Body)-1, 0)] }

// Variables returns the program variables of a tagged formula.
func Variables(t *term.Term) []*term.Term {
	return slices.DeleteFunc(term.Collect(t, term.Side), func(v *term.Term) bool {
		return v.Text != "1" && v.Text != "2" && v.Text != "hr"
	})
}

// IsGlobal reports whether a tagged variable belongs to a module.
func IsGlobal(variable *term.Term) bool {
	return variable.Kid(0).Is(term.Glob) || strings.Contains(variable.Kid(0).Text, ".")
}

// Used returns every variable that the statements read or write.
func (p *Program) Used(statements ...*term.Term) []*term.Term {
	return Variables(p.Tag(term.New(term.Group, "", statements...)))
}

// Written returns the variables that the statements assign. It does not look into calls.
func (p *Program) Written(statements ...*term.Term) []*term.Term {
	var written []*term.Term
	term.Walk(term.New(term.Group, "", statements...), func(s *term.Term) bool {
		if s.Is(term.Assign, term.Sample, term.Call) {
			written = append(written, p.targets(s)...)
		}
		return true
	})
	return term.Distinct(written)
}

func (p *Program) targets(statement *term.Term) []*term.Term {
	names := []*term.Term{statement.Kid(0)}
	switch target := statement.Kid(0); {
	case target == nil:
		return nil
	case target.Is(term.Tuple):
		names = target.Kids
	case target.Is(term.Get):
		names = target.Kids[:1]
	}
	var targets []*term.Term
	for _, name := range names {
		targets = append(targets, term.New(term.Side, p.Memory, name))
	}
	return targets
}

// IsPlain reports whether wp can consume a statement: it only assigns, perhaps under conditions.
func IsPlain(statement *term.Term) bool { return !Has(statement, term.Sample, term.Call, term.While) }

// Has reports whether a statement is or holds one of the kinds.
func Has(statement *term.Term, kinds ...term.Kind) bool {
	return term.Any(statement, func(part *term.Term) bool { return part.Is(kinds...) })
}

func holds(terms []*term.Term, t *term.Term) bool {
	return slices.ContainsFunc(terms, func(other *term.Term) bool { return term.Same(other, t) })
}

func overlap(a, b []*term.Term) bool {
	return slices.ContainsFunc(a, func(t *term.Term) bool { return holds(b, t) })
}

// Within reports whether a formula speaks of program variables, and only of these.
func Within(formula *term.Term, variables []*term.Term) bool {
	used := Variables(formula)
	return len(used) > 0 && !slices.ContainsFunc(used, func(v *term.Term) bool { return !holds(variables, v) })
}

// stem returns a variable's name without its module and the digits that inlining adds.
func stem(variable *term.Term) string {
	return strings.TrimRight(term.Base(variable.Kid(0).String()), "0123456789")
}

// likeness says how well two variables of different programs go together by name.
func likeness(a, b *term.Term) int {
	switch {
	case term.Same(a.Kid(0), b.Kid(0)):
		return 3
	case term.Base(a.Kid(0).String()) == term.Base(b.Kid(0).String()):
		return 2
	case stem(a) == stem(b):
		return 1
	}
	return 0
}

// Write prints a conjunction for a tactic, with the equalities between namesakes gathered in ={…}.
func Write(conjuncts []*term.Term) string {
	var same []string
	var rest []*term.Term
	for _, c := range term.Distinct(conjuncts) {
		left, right := c.Kid(0), c.Kid(1)
		if !term.IsOp(c, "=") || len(Variables(c)) != 2 || !left.Is(term.Side) || !right.Is(term.Side) || !term.Same(left.Kid(0), right.Kid(0)) {
			rest = append(rest, Untag(c))
		} else if name := left.Kid(0).String(); !slices.Contains(same, name) {
			same = append(same, name)
		}
	}
	if len(same) > 0 {
		rest = slices.Insert(rest, 0, term.Named("={"+strings.Join(same, ", ")+"}"))
	}
	return term.And(rest).String()
}

// Untag leaves out the memory of a single program, which a tactic's formula does not name.
func Untag(t *term.Term) *term.Term {
	return term.Map(t, func(part *term.Term) *term.Term {
		if part.Is(term.Side) && part.Text == "hr" {
			return part.Kid(0)
		}
		return nil
	})
}

// Events counts the statements that are not plain.
func Events(statements []*term.Term) int {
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
	for count > 0 && p.Body[count-1].Is(term.Assign) {
		count--
	}
	return count
}
