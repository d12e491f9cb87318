package match

import (
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/term"
)

// Formula matches a part of the lemma against a formula, up to the names of bound variables.
func (m Matcher) Formula(pattern, target *syntax.Node, b Bindings) (Bindings, bool) {
	run := formulaMatch{Matcher: m, found: b}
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
	boundModules map[string]lemma.Module
	// within is the judgement or the Pr term that the match is inside. In a Pr, a predicate parameter may stand for any event.
	within *syntax.Node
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
		defer func(was *syntax.Node) { r.within = was }(r.within)
		r.within = p
		return p.Text == t.Text && slices.EqualFunc(procedures, t.Kids[:n], r.procedure) && r.all(p.Kids[n:], t.Kids[n:])
	}
	switch p.Kind {
	case syntax.Binder, syntax.MemoryBinder:
		r.renamed = with(r.renamed, p.Text, t.Text)
		return true
	case syntax.ModuleBinder:
		r.boundModules = with(r.boundModules, p.Text, lemma.Module{Name: t.Text})
		return true
	case syntax.Path:
		found, ok := r.module(r.Signature.ModulePattern(lemma.ModuleOf(p).Substitute(r.boundModules)), lemma.ModuleOf(t), r.found)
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
	found, ok := r.Procedure(p, lemma.ProcedureOf(t), r.found)
	r.found = found
	return ok
}

func (r *formulaMatch) isParameter(p *syntax.Node) bool {
	return p.Is(syntax.Name, syntax.Memory) && r.renamed[p.Text] == "" && r.Signature.Parameter(p.Text) != nil
}

func (r *formulaMatch) bind(parameter string, value *syntax.Node) bool {
	if known := r.found.Value(parameter); known != nil {
		return term.Same(known, value)
	}
	bound := map[string]bool{}
	for _, name := range r.renamed {
		bound[name] = true
	}
	if term.Captures(value, bound) || r.readsProcedure(value) {
		return false
	}
	r.found = r.found.WithValue(parameter, value)
	return true
}

// readsProcedure reports whether a value has a meaning only in a procedure's conditions.
func (r *formulaMatch) readsProcedure(value *syntax.Node) (reads bool) {
	term.Walk(value, func(part *syntax.Node) bool {
		reads = reads || part.Is(syntax.Name) && (part.Text == "res" || part.Text == "arg")
		// Outside a judgement, arg{1} is read in a memory of the context.
		return r.within != nil || !part.Is(syntax.Side)
	})
	return reads
}

// abstracts solves "p res (glob A)" against any event, by making p a function of those parts.
func (r *formulaMatch) abstracts(p, t *syntax.Node) bool {
	parts := p.Arguments()
	if !r.within.Is(syntax.Pr) || slices.ContainsFunc(parts, r.isParameter) {
		return false
	}
	if t.Is(syntax.Apply) && len(t.Kids) >= len(p.Kids) && t.Last().String() == parts[len(parts)-1].String() {
		return false // the target is such an application already
	}
	instances := make([]*syntax.Node, len(parts))
	for i, part := range parts {
		instances[i] = r.Instance(part, r.found)
	}
	return r.bind(p.Head().Text, term.Abstract(t, instances))
}

// Instance puts the arguments found so far into a part of the lemma.
func (m Matcher) Instance(part *syntax.Node, b Bindings) *syntax.Node {
	values := b.values
	for _, name := range m.Signature.Names(lemma.ModuleParameter) {
		if module, ok := b.Module(name); ok {
			path, _ := syntax.ParsePath(module.String())
			values = with(values, name, path)
		}
	}
	return term.Reduce(syntax.Substitute(part, values))
}
