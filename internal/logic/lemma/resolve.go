package lemma

import (
	"slices"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// maxAliases bounds a chain of aliases. EasyCrypt has no cycles, but a name may be hidden by another.
const maxAliases = 12

// definition is what a module expression stands for, one step down.
type definition struct {
	alias     *Module           // another module, or
	structure *syntax.Node      // its members, with
	arguments map[string]Module // the values of the functor's parameters
	abstract  bool
}

func (l *Library) define(m Module) definition {
	decl := l.module(m.Name)
	parameters := decl.Binders().Items()
	if decl == nil || len(m.Args) < len(parameters) {
		return definition{}
	}
	d := definition{arguments: map[string]Module{}, abstract: decl.Is(syntax.ModuleType)}
	for i, parameter := range parameters {
		d.arguments[parameter.Label()] = m.Args[i]
	}
	body, sub := decl.Body(), m.Sub
	for ; body.Is(syntax.Structure) && len(sub) > 0; sub = sub[1:] {
		body = member(body, syntax.Module, sub[0]).Body()
	}
	if body.Is(syntax.Path) {
		alias := ModuleOf(body).Substitute(d.arguments).Apply(m.Args[len(parameters):]...).child(sub...)
		d.alias = &alias
	} else {
		d.structure = body
	}
	return d
}

func member(structure *syntax.Node, kind syntax.Kind, name string) *syntax.Node {
	for _, item := range structure.Items() {
		if item.Is(kind) && item.Declared().Label() == name {
			return item
		}
	}
	return nil
}

// Unfold returns the module that m is an alias of.
func (l *Library) Unfold(m Module) (Module, bool) {
	if alias := l.define(m).alias; alias != nil {
		return *alias, true
	}
	return m, false
}

// Aliases returns m and then each module that it unfolds to.
func (l *Library) Aliases(m Module) []Module {
	all := []Module{m}
	for next, ok := l.Unfold(m); ok && len(all) < maxAliases; next, ok = l.Unfold(next) {
		all = append(all, next)
	}
	return all
}

// Spellings returns p and then each procedure that it is an alias of. The last has the code.
func (l *Library) Spellings(p Procedure) []Procedure {
	all := []Procedure{p}
	for len(all) < maxAliases {
		d := l.define(p.Module)
		switch body := member(d.structure, syntax.Proc, p.Name).Body(); {
		case d.alias != nil:
			p.Module = *d.alias
		case body.Is(syntax.Path):
			p = ProcedureOf(body).Substitute(d.arguments)
		default:
			return all
		}
		all = append(all, p)
	}
	return all
}

// Code is what a procedure does, as far as the passes care.
type Code struct {
	// Abstract procedures have no body. Their Calls are the oracles that they may use.
	Abstract bool
	Formals  []string
	Calls    []Procedure
}

// Code looks a procedure up, through its aliases.
func (l *Library) Code(p Procedure) Code {
	spellings := l.Spellings(p)
	p = spellings[len(spellings)-1]
	d := l.define(p.Module)
	decl := member(d.structure, syntax.Proc, p.Name)
	code := Code{Abstract: d.abstract}
	for _, formal := range decl.Binders().Items() {
		code.Formals = append(code.Formals, formal.Label())
	}
	paths := slices.Collect(decl.Oracles().All(syntax.Path))
	for call := range decl.Body().All(syntax.Call) {
		paths = append(paths, call.Path())
	}
	for _, path := range paths {
		code.Calls = append(code.Calls, ProcedureOf(path).Substitute(d.arguments))
	}
	return code
}

// Passed restates an expression over a procedure's parameters in terms of the arguments of a call.
func (l *Library) Passed(expression *syntax.Node, p Procedure, arguments []*syntax.Node) *syntax.Node {
	values := map[string]*syntax.Node{"arg": term.Tupled(arguments)}
	if len(arguments) > 0 {
		if formals := l.Code(p).Formals; len(formals) == len(arguments) {
			for i, formal := range formals {
				values[formal] = arguments[i]
			}
		}
	}
	return syntax.Rewrite(syntax.Substitute(expression, values), term.Projected)
}

// Shape is what decides whether a module has a module type, short of the types of its procedures.
type Shape struct {
	// Arity is the number of arguments still to be given.
	Arity      int
	Procedures []string
}

// ShapeOf returns the shape of a module.
func (l *Library) ShapeOf(m Module) (Shape, bool) {
	arity := 0
	for range maxAliases {
		decl := l.module(m.Name)
		for len(m.Args) < len(decl.Binders().Items()) {
			m, arity = m.Apply(Variable("")), arity+1
		}
		d := l.define(m)
		if d.alias == nil {
			return Shape{arity, ProcedureNames(d.structure)}, d.structure != nil
		}
		m = *d.alias
	}
	return Shape{}, false
}

// ShapeOfType returns the shape that a module type asks for.
func (l *Library) ShapeOfType(name string) (Shape, bool) {
	decl := l.ModuleType(name)
	return Shape{len(decl.Binders().Items()), ProcedureNames(decl.Body())}, decl != nil
}

// ProcedureNames lists the procedures that a structure declares itself.
func ProcedureNames(structure *syntax.Node) []string {
	var names []string
	for _, item := range structure.Items() {
		if item.Is(syntax.Proc) {
			names = append(names, item.Declared().Label())
		}
	}
	return names
}

// Offers reports whether a module of shape s may have a module type of the wanted shape.
func (s Shape) Offers(wanted Shape) bool {
	return s.Arity == wanted.Arity && !slices.ContainsFunc(wanted.Procedures, func(name string) bool {
		return !slices.Contains(s.Procedures, name)
	})
}
