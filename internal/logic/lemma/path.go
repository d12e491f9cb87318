package lemma

import (
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
)

// Module is a module expression: T.F(A, B).Sub.
type Module struct {
	// Name is qualified. Without arguments it takes in the names of submodules too.
	Name string
	Args []Module
	// Sub names the submodules after the arguments.
	Sub []string
}

// Procedure is a procedure of a module.
type Procedure struct {
	Module Module
	Name   string
}

// variableMark starts the name of a module that a match has to find. No real name has it.
const variableMark = "?"

// Variable returns the pattern variable for a module parameter.
func Variable(name string) Module { return Module{Name: variableMark + name} }

// IsVariable reports whether a module's name is that of a pattern variable.
func IsVariable(name string) bool { return strings.HasPrefix(name, variableMark) }

// ModuleOf reads the path of a module.
func ModuleOf(path *syntax.Node) Module { return fromSegments(path.Items()) }

// ProcedureOf reads the path of a procedure.
func ProcedureOf(path *syntax.Node) Procedure {
	if !path.Is(syntax.Path) || len(path.Kids) == 0 {
		return Procedure{}
	}
	last := len(path.Kids) - 1
	return Procedure{fromSegments(path.Kids[:last]), path.Kids[last].Text}
}

func fromSegments(segments []*syntax.Node) Module {
	var m Module
	for _, segment := range segments {
		m = m.child(segment.Label())
		for _, argument := range segment.Items() {
			m.Args = append(m.Args, ModuleOf(argument))
		}
	}
	return m
}

func (m Module) child(names ...string) Module {
	switch {
	case len(m.Args) > 0:
		m.Sub = slices.Concat(m.Sub, names)
	case len(names) > 0:
		m.Name = strings.TrimPrefix(m.Name+"."+strings.Join(names, "."), ".")
	}
	return m
}

// Apply gives the module more arguments.
func (m Module) Apply(args ...Module) Module {
	m.Args = slices.Concat(m.Args, args)
	return m
}

// Substitute replaces the modules that have the given names, also where they are applied.
func (m Module) Substitute(values map[string]Module) Module {
	if len(values) == 0 {
		return m
	}
	var args []Module
	for _, argument := range m.Args {
		args = append(args, argument.Substitute(values))
	}
	if value, ok := values[m.Name]; ok {
		return value.Apply(args...).child(m.Sub...)
	}
	return Module{m.Name, args, m.Sub}
}

// Names returns the name of the module and those of all its arguments.
func (m Module) Names() []string {
	names := []string{m.Name}
	for _, argument := range m.Args {
		names = append(names, argument.Names()...)
	}
	return names
}

// IsGround reports whether the module has no pattern variable in it.
func (m Module) IsGround() bool { return !slices.ContainsFunc(m.Names(), IsVariable) }

// IsGeneric reports whether the module consists of pattern variables only, so that it says nothing.
func (m Module) IsGeneric() bool {
	return !slices.ContainsFunc(m.Names(), func(name string) bool { return !IsVariable(name) })
}

// String spells the module as EasyCrypt reads it. A variable shows as its parameter's name.
func (m Module) String() string {
	text := strings.TrimPrefix(m.Name, variableMark)
	if len(m.Args) > 0 {
		args := make([]string, len(m.Args))
		for i, argument := range m.Args {
			args[i] = argument.String()
		}
		text += "(" + strings.Join(args, ", ") + ")"
	}
	return strings.Join(append([]string{text}, m.Sub...), ".")
}

// Argument spells the module as the argument of a proof term.
func (m Module) Argument() string {
	switch {
	case m.hasSub(): // A formula cannot spell a module inside an applied functor.
		return "(<: " + m.String() + ")"
	case len(m.Args) > 0:
		return "(" + m.String() + ")"
	}
	return m.String()
}

func (m Module) hasSub() bool { return len(m.Sub) > 0 || slices.ContainsFunc(m.Args, Module.hasSub) }

func (p Procedure) String() string { return p.Module.String() + "." + p.Name }

// Substitute replaces modules in the procedure's path.
func (p Procedure) Substitute(values map[string]Module) Procedure {
	return Procedure{p.Module.Substitute(values), p.Name}
}
