package match

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"ecls/compiler/internal/library"
	"ecls/internal/ec/syntax"
)

// Formula matches a part of the lemma against a formula, up to the names of bound variables.
func (m Matcher) Formula(pattern, target *syntax.Node, b Bindings) (Bindings, bool) {
	run := formulaMatch{Matcher: m, found: b, renamed: map[string]string{}, boundModules: map[string]library.Module{}}
	if run.node(pattern, target) {
		return run.found, true
	}
	return b, false
}

type formulaMatch struct {
	Matcher
	found Bindings
	// renamed takes the variables bound inside the pattern to those of the target.
	renamed      map[string]string
	boundModules map[string]library.Module
	// inEvent is set inside a Pr term, where a predicate parameter may stand for any event.
	inEvent bool
}

func (r *formulaMatch) node(p, t *syntax.Node) bool {
	switch {
	case p == nil || t == nil:
		return p == t
	case r.isParameter(p):
		return r.bind(p.Text, t)
	case p.Is(syntax.Apply) && r.isParameter(p.Head()) && r.found.Value(p.Head().Text) == nil && r.abstracts(p, t):
		return true
	case p.Is(syntax.Apply) && t.Is(syntax.Apply) && r.isParameter(p.Head()) && len(t.Kids) > len(p.Kids):
		split := len(t.Kids) - len(p.Kids) + 1
		return r.bind(p.Head().Text, syntax.New(syntax.Apply, "", t.Kids[:split]...)) && r.all(p.Arguments(), t.Kids[split:])
	case p.Is(syntax.Lossless) && t.Is(syntax.PHoare):
		return t.Pre().Label() == "true" && t.Post().Label() == "true" && r.procedure(p.Path(), t.Path())
	case p.Is(syntax.Group) && len(p.Kids) == 1 && r.isParameter(p.First()) && len(t.Kids) != 1: // all the arguments of a game
		return r.bind(p.First().Text, syntax.New(syntax.Tuple, "", t.Kids...))
	case p.Kind != t.Kind:
		return false
	}
	return r.sameKind(p, t)
}

func (r *formulaMatch) sameKind(p, t *syntax.Node) bool {
	if procedures := p.Procedures(); len(procedures) > 0 {
		n := len(procedures)
		defer func(was bool) { r.inEvent = was }(r.inEvent)
		r.inEvent = p.Is(syntax.Pr)
		return p.Text == t.Text && slices.EqualFunc(procedures, t.Kids[:n], r.procedure) && r.all(p.Kids[n:], t.Kids[n:])
	}
	switch p.Kind {
	case syntax.Binder, syntax.MemoryBinder:
		r.renamed[p.Text] = t.Text
		return true
	case syntax.ModuleBinder:
		r.boundModules[p.Text] = library.Module{Name: t.Text}
		return true
	case syntax.Path:
		found, ok := r.module(r.Signature.ModulePattern(library.ModuleOf(p).Substitute(r.boundModules)), library.ModuleOf(t), r.found)
		r.found = found
		return ok
	case syntax.Name, syntax.Memory:
		if name, bound := r.renamed[p.Text]; bound {
			return name == t.Text
		}
		return p.Text == t.Text
	case syntax.Side:
		memory := syntax.New(syntax.Memory, "&"+strings.TrimPrefix(p.Text, "!"))
		return r.node(memory, syntax.New(syntax.Memory, "&"+strings.TrimPrefix(t.Text, "!"))) && r.node(p.Operand(), t.Operand())
	}
	return p.Text == t.Text && r.all(p.Kids, t.Kids)
}

func (r *formulaMatch) all(patterns, targets []*syntax.Node) bool {
	return slices.EqualFunc(patterns, targets, r.node)
}

func (r *formulaMatch) procedure(p, t *syntax.Node) bool {
	if len(r.boundModules) > 0 {
		names := map[string]*syntax.Node{}
		for name, module := range r.boundModules {
			names[name] = syntax.New(syntax.Name, module.Name)
		}
		p = syntax.Substitute(p, names)
	}
	found, ok := r.Procedure(p, library.ProcedureOf(t), r.found)
	r.found = found
	return ok
}

func (r *formulaMatch) isParameter(p *syntax.Node) bool {
	_, hidden := r.renamed[p.Label()]
	return p.Is(syntax.Name, syntax.Memory) && !hidden && r.Signature.Parameter(p.Text) != nil
}

func (r *formulaMatch) bind(parameter string, value *syntax.Node) bool {
	if known := r.found.Value(parameter); known != nil {
		return known.String() == value.String()
	}
	bound := slices.Collect(maps.Values(r.renamed))
	for name := range value.All(syntax.Name) {
		if name.Text == "res" || name.Text == "arg" || slices.Contains(bound, name.Text) {
			return false
		}
	}
	r.found = r.found.WithValue(parameter, value)
	return true
}

// abstracts solves "p res (glob A)" against any event, by making p a function of those parts.
func (r *formulaMatch) abstracts(p, t *syntax.Node) bool {
	parts := p.Arguments()
	if !r.inEvent || slices.ContainsFunc(parts, r.isParameter) {
		return false
	}
	if t.Is(syntax.Apply) && len(t.Kids) >= len(p.Kids) && t.Last().String() == parts[len(parts)-1].String() {
		return false // the target is such an application already
	}
	instances := make([]*syntax.Node, len(parts))
	for i, part := range parts {
		instances[i] = r.Instance(part, r.found)
	}
	return r.bind(p.Head().Text, Abstract(t, instances))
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
			formula = replaced(formula, component, syntax.New(syntax.Project, "", variable, syntax.New(syntax.Number, strconv.Itoa(i+1))))
		}
	}
	return formula
}

// Instance puts the arguments found so far into a part of the lemma.
func (m Matcher) Instance(part *syntax.Node, b Bindings) *syntax.Node {
	values := maps.Clone(b.values)
	if values == nil {
		values = map[string]*syntax.Node{}
	}
	for _, name := range m.Signature.Names(library.ModuleParameter) {
		if module, ok := b.Module(name); ok {
			values[name], _ = syntax.ParsePath(module.String())
		}
	}
	return Reduce(syntax.Substitute(part, values))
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
