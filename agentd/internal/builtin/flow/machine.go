package flow

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"ecls/agentd/internal/builtin/term"
)

// valueLimit bounds the size of a symbolic value, which can double with each statement.
const valueLimit = 400

// Machine is the symbolic state of one or two programs. In a value, a variable stands for what it
// held at the start. What a sampling, a call or a loop gives is a symbol that begins with #, and
// the same one in both programs where they do the same thing for the same time.
type Machine struct {
	values map[string]*term.Term
	known  []*term.Term
	events map[string]int
	// Apart gives each program's samplings symbols of their own: #memory.position.
	Apart bool
}

// Start returns a machine in which the equalities among the formulas hold.
func Start(assumed []*term.Term) *Machine {
	m := &Machine{values: map[string]*term.Term{}, events: map[string]int{}}
	for _, formula := range assumed {
		for _, v := range Variables(formula) {
			m.set(v, m.Value(v))
		}
		if term.IsOp(formula, "=") {
			left, right := m.Value(formula.Kid(0)), m.Value(formula.Kid(1))
			_ = m.solve(left, right) || m.solve(right, left)
		}
	}
	return m
}

func (m *Machine) solve(variable, value *term.Term) bool {
	if !variable.Is(term.Side) || len(Variables(variable)) == 0 || term.Contains(value, variable) {
		return false
	}
	for key, old := range m.values {
		m.values[key] = term.Replace(old, variable, value)
	}
	return true
}

func (m *Machine) set(variable, value *term.Term) {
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
func (m *Machine) Known() []*term.Term { return m.known }

// Value evaluates a tagged formula.
func (m *Machine) Value(t *term.Term) *term.Term {
	return term.Map(t, func(part *term.Term) *term.Term {
		switch {
		case part.Is(term.Side) && m.values[part.String()] != nil:
			return m.values[part.String()]
		case part.Is(term.Side):
			return part
		case term.IsOp(part, "++") && part.Kid(0).Is(term.Side) && m.Value(part.Kid(0)).String() == "[]":
			return m.Value(part.Kid(1))
		case part.Is(term.Project):
			if index, err := strconv.Atoi(part.Kid(1).Label()); err == nil {
				return project(m.Value(part.Kid(0)), index)
			}
		}
		return nil
	})
}

func project(value *term.Term, index int) *term.Term {
	if value.Is(term.Tuple) && value.Kid(index-1) != nil {
		return value.Kid(index - 1)
	}
	return term.New(term.Project, "", value, term.New(term.Number, strconv.Itoa(index)))
}

func (m *Machine) symbol(memory, event string) *term.Term {
	m.events[memory+event]++
	return term.Named(fmt.Sprintf("#%s#%d", event, m.events[memory+event]))
}

func isSymbol(t *term.Term) bool { return t.Is(term.Name) && strings.HasPrefix(t.Text, "#") }

func sampleSymbol(p *Program, index int) *term.Term {
	return term.Named(fmt.Sprintf("#%s.%d", p.Memory, index))
}

// Run executes statements of p.
func (m *Machine) Run(p *Program, statements []*term.Term) *Machine {
	for i, s := range statements {
		switch {
		case s.Is(term.Assign):
			m.assign(p, s, m.Value(p.Tag(s.Kid(1))))
		case s.Is(term.Sample) && m.Apart:
			m.assign(p, s, sampleSymbol(p, i))
		case s.Is(term.Sample):
			m.assign(p, s, m.symbol(p.Memory, m.Value(p.Tag(s.Kid(1))).String()))
		case s.Is(term.Call):
			m.assign(p, s, m.symbol(p.Memory, p.eventOf(s)))
		case s.Is(term.IfStmt):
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
func (p *Program) eventOf(call *term.Term) string {
	isAmbiguous := term.Any(term.New(term.Group, "", p.Body...), func(other *term.Term) bool {
		return other.Is(term.Call) && ProcedureName(other) == ProcedureName(call) && !term.Same(other.Kid(1).Kid(0), call.Kid(1).Kid(0))
	})
	if isAmbiguous {
		return call.Kid(1).Kid(0).Label() + "." + ProcedureName(call)
	}
	return ProcedureName(call)
}

// ProcedureName returns the name of the procedure that a statement calls, without its module.
func ProcedureName(call *term.Term) string {
	path := call.Kid(1)
	return path.Kid(len(path.Items()) - 1).Label()
}

func (m *Machine) assign(p *Program, statement, value *term.Term) {
	switch target, targets := statement.Kid(0), p.targets(statement); {
	case target.Is(term.Tuple):
		for i, v := range targets {
			m.set(v, project(value, i+1))
		}
	case target.Is(term.Get):
		m.set(targets[0], term.New(term.Set, "", m.Value(targets[0]), m.Value(p.Tag(target.Kid(1))), value))
	case target != nil:
		m.set(targets[0], value)
	}
}

func (m *Machine) branch(p *Program, s *term.Term) {
	condition := m.Value(p.Tag(s.Kid(0)))
	fork := func(block *term.Term) *Machine {
		return (&Machine{values: maps.Clone(m.values), events: m.events}).Run(p, block.Items())
	}
	then, otherwise := fork(s.Kid(1)), fork(s.Kid(2))
	for _, v := range p.Written(s) {
		m.set(v, term.New(term.If, "", condition, then.Value(v), otherwise.Value(v)))
	}
}

// Holds reports whether an equality is true by the values alone.
func (m *Machine) Holds(equality *term.Term) bool {
	return term.IsOp(equality, "=") && term.Same(m.Value(equality.Kid(0)), m.Value(equality.Kid(1)))
}

// Express writes a value in terms of what the variables hold now, or returns nil.
func (m *Machine) Express(value *term.Term, variables []*term.Term) *term.Term {
	possible := true
	expressed := term.Map(value, func(part *term.Term) *term.Term {
		if !isVolatile(part) {
			return part
		}
		if at := slices.IndexFunc(variables, func(v *term.Term) bool { return term.Same(m.Value(v), part) }); at >= 0 {
			return variables[at]
		}
		possible = possible && !part.Is(term.Side) && !isSymbol(part)
		return nil
	})
	if !possible {
		return nil
	}
	return expressed
}

// isVolatile reports whether a value can only be named through a program variable.
func isVolatile(value *term.Term) bool { return term.Any(value, isSymbol) || len(Variables(value)) > 0 }

// Still restates formulas about the start in terms of the variables now, and drops those it cannot.
// Equalities that the machine has absorbed are left out.
func (m *Machine) Still(start []*term.Term, variables []*term.Term) []*term.Term {
	initial := Start(start)
	var facts []*term.Term
	for _, formula := range start {
		unchanged := !slices.ContainsFunc(Variables(formula), func(v *term.Term) bool {
			return !holds(variables, v) || !term.Same(m.Value(v), initial.Value(v))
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
