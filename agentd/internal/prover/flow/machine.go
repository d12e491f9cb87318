package flow

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// valueLimit bounds the size of a symbolic value, which can double with each statement.
const valueLimit = 400

// Machine is the symbolic state of one or two programs. In a value, a variable stands for what it
// held at the start. What a sampling, a call or a loop gives is a symbol that begins with #, and
// the same one in both programs where they do the same thing for the same time.
type Machine struct {
	values map[string]*syntax.Node
	known  []*syntax.Node
	events map[string]int
	// Apart gives each program's samplings symbols of their own: #memory.position.
	Apart bool
}

// Start returns a machine in which the equalities among the formulas hold.
func Start(assumed []*syntax.Node) *Machine {
	m := &Machine{values: map[string]*syntax.Node{}, events: map[string]int{}}
	for _, formula := range assumed {
		for _, v := range Variables(formula) {
			m.set(v, m.Value(v))
		}
		if term.IsOp(formula, "=") {
			left, right := m.Value(formula.Left()), m.Value(formula.Right())
			_ = m.solve(left, right) || m.solve(right, left)
		}
	}
	return m
}

func (m *Machine) solve(variable, value *syntax.Node) bool {
	if !variable.Is(syntax.Side) || len(Variables(variable)) == 0 || term.Contains(value, variable) {
		return false
	}
	for key, old := range m.values {
		m.values[key] = term.Replace(old, variable, value)
	}
	return true
}

func (m *Machine) set(variable, value *syntax.Node) {
	key := variable.String()
	if m.values[key] == nil {
		m.known = append(m.known, variable)
	}
	if term.Size(value) > valueLimit {
		value = m.symbol(variable.Text, "large")
	}
	m.values[key] = value
}

// Known returns the variables that were assumed about or assigned, in order.
func (m *Machine) Known() []*syntax.Node { return m.known }

// Value evaluates a tagged formula.
func (m *Machine) Value(t *syntax.Node) *syntax.Node {
	return term.Map(t, func(part *syntax.Node) *syntax.Node {
		switch {
		case part.Is(syntax.Side) && m.values[part.String()] != nil:
			return m.values[part.String()]
		case part.Is(syntax.Side):
			return part
		case term.IsOp(part, "++") && part.Left().Is(syntax.Side) && m.Value(part.Left()).String() == "[]":
			return m.Value(part.Right())
		case part.Is(syntax.Project):
			if index, err := strconv.Atoi(part.Key().Label()); err == nil {
				return term.Projected(term.Project(m.Value(part.Operand()), index))
			}
		}
		return nil
	})
}

func (m *Machine) symbol(memory, event string) *syntax.Node {
	m.events[memory+event]++
	return term.Named(fmt.Sprintf("#%s#%d", event, m.events[memory+event]))
}

func isSymbol(t *syntax.Node) bool { return t.Is(syntax.Name) && strings.HasPrefix(t.Text, "#") }

func sampleSymbol(p *Program, index int) *syntax.Node {
	return term.Named(fmt.Sprintf("#%s.%d", p.Memory, index))
}

// Run executes statements of p.
func (m *Machine) Run(p *Program, statements []*syntax.Node) *Machine {
	for i, s := range statements {
		switch {
		case s.Is(syntax.Assign):
			m.assign(p, s, m.Value(p.Tag(s.Value())))
		case s.Is(syntax.Sample) && m.Apart:
			m.assign(p, s, sampleSymbol(p, i))
		case s.Is(syntax.Sample):
			m.assign(p, s, m.symbol(p.Memory, m.Value(p.Tag(s.Value())).String()))
		case s.Is(syntax.Call):
			m.assign(p, s, m.symbol(p.Memory, p.eventOf(s)))
		case s.Is(syntax.IfStmt):
			m.branch(p, s)
		default:
			for _, v := range p.Written(s) {
				m.set(v, m.symbol(p.Memory, "loop "+stem(v)))
			}
		}
	}
	return m
}

// eventOf names a call by its procedure, so that two programs agree on it even if their modules
// differ. The module counts only where the program calls that procedure of several.
func (p *Program) eventOf(call *syntax.Node) string {
	isAmbiguous := term.Any(term.Group(p.Body...), func(other *syntax.Node) bool {
		return other.Is(syntax.Call) && procedureName(other) == procedureName(call) && !term.Same(other.Path().First(), call.Path().First())
	})
	if isAmbiguous {
		return call.Path().First().Label() + "." + procedureName(call)
	}
	return procedureName(call)
}

// procedureName returns the name of the procedure that a statement calls, without its module.
func procedureName(call *syntax.Node) string { return call.Path().Last().Label() }

func (m *Machine) assign(p *Program, statement, value *syntax.Node) {
	switch target, targets := statement.Target(), p.targets(statement); {
	case target.Is(syntax.Tuple):
		for i, v := range targets {
			m.set(v, term.Projected(term.Project(value, i+1)))
		}
	case target.Is(syntax.Get):
		m.set(targets[0], syntax.New(syntax.Set, "", m.Value(targets[0]), m.Value(p.Tag(target.Key())), value))
	case target != nil:
		m.set(targets[0], value)
	}
}

func (m *Machine) branch(p *Program, s *syntax.Node) {
	condition := m.Value(p.Tag(s.Condition()))
	fork := func(block *syntax.Node) *Machine {
		return (&Machine{values: maps.Clone(m.values), events: m.events}).Run(p, block.Items())
	}
	then, otherwise := fork(s.Then()), fork(s.Else())
	for _, v := range p.Written(s) {
		m.set(v, syntax.New(syntax.If, "", condition, then.Value(v), otherwise.Value(v)))
	}
}

// Holds reports whether an equality is true by the values alone.
func (m *Machine) Holds(equality *syntax.Node) bool {
	return term.IsOp(equality, "=") && term.Same(m.Value(equality.Left()), m.Value(equality.Right()))
}

// Express writes a value in terms of what the variables hold now, or returns nil.
func (m *Machine) Express(value *syntax.Node, variables []*syntax.Node) *syntax.Node {
	possible := true
	expressed := term.Map(value, func(part *syntax.Node) *syntax.Node {
		if !isVolatile(part) {
			return part
		}
		if at := slices.IndexFunc(variables, func(v *syntax.Node) bool { return term.Same(m.Value(v), part) }); at >= 0 {
			return variables[at]
		}
		possible = possible && !part.Is(syntax.Side) && !isSymbol(part)
		return nil
	})
	if !possible {
		return nil
	}
	return expressed
}

// isVolatile reports whether a value can only be named through a program variable.
func isVolatile(value *syntax.Node) bool {
	return term.Any(value, isSymbol) || len(Variables(value)) > 0
}

// Still restates formulas about the start in terms of the variables now, and drops those it cannot.
// Equalities that the machine has absorbed are left out.
func (m *Machine) Still(start []*syntax.Node, variables []*syntax.Node) []*syntax.Node {
	initial := Start(start)
	var facts []*syntax.Node
	for _, formula := range start {
		unchanged := !slices.ContainsFunc(Variables(formula), func(v *syntax.Node) bool {
			return !term.Among(variables, v) || !term.Same(m.Value(v), initial.Value(v))
		})
		switch {
		case initial.Holds(formula):
		case unchanged:
			facts = append(facts, formula)
		default:
			facts = append(facts, m.Express(initial.Value(formula), variables))
		}
	}
	return term.Distinct(facts)
}
