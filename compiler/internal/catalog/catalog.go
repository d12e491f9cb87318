// Package catalog is the passes' view of the index: which lemmas in scope speak of which procedures.
//
// It is a sieve. Thousands of lemmas are visible in a real proof, and the catalog picks, without
// the checker, the few that name a goal's procedures and modules. It compares declarations, so
// two clones of one theory are told apart, and a name that merely looks alike counts for nothing.
package catalog

import (
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/term"
)

// Catalog lists the lemmas about programs, probabilities and distributions at one place.
// It holds names only, so it stays true while the proof at that place is edited.
type Catalog struct {
	entries    []entry // the nearest first
	forwarders []forwarder
}

type entry struct {
	name     string
	subjects []subject
	// distribution is the head symbol of the distribution that the lemma calls lossless.
	distribution string
}

// subject is a procedure that a lemma's conclusion speaks of.
type subject struct {
	names []string // its own, and that of the procedure which it is an alias of
	// modules are those that must be present. Parameters and aliases are left out.
	modules []moduleKey
}

// moduleKey identifies a module. Its qualified name is empty if the index does not know it.
type moduleKey struct{ qualified, base string }

// forwarder is a functor with procedures that are aliases. If targets is nil, all may be, under their own names.
type forwarder struct {
	name string
	// targets takes the name of each alias to that of the procedure behind it.
	targets map[string]string
}

var programWords = []string{"Pr", "equiv", "hoare", "lossless", "eager"}

// Build reads the lemmas and functors that are visible in a scope.
func Build(scope index.Scope) *Catalog {
	c := &Catalog{}
	for _, visible := range scope.Visible(index.Lemma | index.Module) {
		d := visible.Decl
		if d.Kind == index.Module {
			c.addFunctor(visible)
			continue
		}
		text := d.File.Source.Slice(d.Extent)
		if slices.ContainsFunc(programWords, func(word string) bool { return strings.Contains(text, word) }) {
			c.addLemma(scope, visible)
		}
	}
	return c
}

func (c *Catalog) addLemma(scope index.Scope, visible index.Visible) {
	e, d := entry{name: visible.Name}, visible.Decl
	signature := scope.Signature(d)
	switch {
	case signature == nil && d.Maker != nil && strings.HasSuffix(d.Name, "_ll"): // op [lossless] d
		e.distribution = strings.TrimSuffix(d.Name, "_ll")
	case signature == nil:
		return
	default:
		e.distribution = HeadOf(LosslessDistribution(signature.Conclusion))
		if head := LosslessDistribution(signature.Conclusion); e.distribution != "" && !signature.Takes(e.distribution) {
			if resolved := d.Resolve(index.Operator, headName(head)); resolved != nil {
				e.distribution = resolved.Name
			}
		}
		for _, path := range signature.Procedures() {
			e.subjects = append(e.subjects, subjectOf(d, signature, path))
		}
	}
	if len(e.subjects) > 0 || e.distribution != "" {
		c.entries = append(c.entries, e)
	}
}

func subjectOf(fact *index.Decl, signature *lemma.Signature, path *syntax.Node) subject {
	procedure := lemma.ProcedureOf(path)
	s := subject{names: []string{procedure.Name}}
	if !signature.Takes(procedure.Module.Name) {
		if d := fact.ResolvePath(path); d != nil {
			s.names = append(s.names, d.Name)
			if target := aliasTarget(d); target != "" || d.Parent != fact.Resolve(index.Module, procedure.Module.Name) && len(procedure.Module.Sub) == 0 {
				s.names = append(s.names, target)
				return s // the modules that it is written with may not show in a goal at all
			}
		}
	}
	for _, name := range procedure.Module.Names() {
		switch d := fact.Resolve(index.Module, name); {
		case signature.Takes(name) || d != nil && isAlias(d):
		case d != nil:
			s.modules = append(s.modules, moduleKey{d.Qualified(), d.Name})
		default:
			s.modules = append(s.modules, moduleKey{base: term.Base(name)})
		}
	}
	return s
}

func isAlias(module *index.Decl) bool {
	return module.Target() != nil && module.Target().Kind == index.Module
}

// aliasTarget returns g for "proc f = M.g", and "" for a procedure with a body.
func aliasTarget(procedure *index.Decl) string {
	lexer := source.NewLexer(procedure.File.Source.Text[:procedure.Extent.End], procedure.Span.End)
	if lexer.Next().Text != "=" {
		return ""
	}
	target := ""
	for token := lexer.Next(); token.Kind != source.EOF; token = lexer.Next() {
		if token.IsName() {
			target = token.Text
		}
	}
	return target
}

func (c *Catalog) addFunctor(visible index.Visible) {
	d := visible.Decl
	if isAlias(d) {
		if Arity(d) > 0 {
			c.forwarders = append(c.forwarders, forwarder{name: visible.Name})
		}
		return
	}
	if len(d.Parameters()) == 0 {
		return
	}
	f := forwarder{visible.Name, map[string]string{}}
	for _, item := range d.Node().Body().Items() {
		if item.Is(syntax.Include) {
			c.forwarders = append(c.forwarders, forwarder{name: visible.Name})
			return
		}
		if item.Is(syntax.Proc) && item.Body().Is(syntax.Path) {
			f.targets[item.Declared().Label()] = lemma.ProcedureOf(item.Body()).Name
		}
	}
	if len(f.targets) > 0 {
		c.forwarders = append(c.forwarders, f)
	}
}

// Forwarders lists the functors whose procedure of that name may be an alias, the nearest first.
func (c *Catalog) Forwarders(procedure string) []string {
	var names []string
	for _, f := range c.forwarders {
		if f.targets == nil || f.targets[procedure] != "" {
			names = append(names, f.name)
		}
	}
	return names
}

// About returns the lemmas that may speak of one of the procedures, the nearest first.
// The modules of a procedure must be given in every spelling that their aliases allow.
func (c *Catalog) About(scope index.Scope, procedures []lemma.Procedure) []string {
	present := map[moduleKey]bool{}
	names := map[string]bool{}
	for _, procedure := range procedures {
		names[procedure.Name] = true
		for _, name := range procedure.Module.Names() {
			present[moduleKey{base: term.Base(name)}] = true
			if d := scope.Lookup(index.Module, name); d != nil {
				present[moduleKey{d.Qualified(), d.Name}] = true
			} else {
				present[moduleKey{"?", term.Base(name)}] = true
			}
		}
	}
	for _, f := range c.forwarders {
		for alias, target := range f.targets {
			if slices.ContainsFunc(procedures, func(p lemma.Procedure) bool { return p.Name == target }) {
				names[alias] = true
			}
		}
	}
	absent := func(key moduleKey) bool { return !present[key] && !present[moduleKey{"?", key.base}] }
	return c.filter(func(e entry) bool {
		return slices.ContainsFunc(e.subjects, func(s subject) bool {
			return slices.ContainsFunc(s.names, func(name string) bool { return names[name] }) && !slices.ContainsFunc(s.modules, absent)
		})
	})
}

// AboutDistribution returns the lemmas that call a distribution with this head symbol lossless.
func (c *Catalog) AboutDistribution(head string) []string {
	return c.filter(func(e entry) bool { return head != "" && e.distribution == head })
}

func (c *Catalog) filter(keep func(entry) bool) []string {
	var names []string
	for _, e := range c.entries {
		if keep(e) {
			names = append(names, e.name)
		}
	}
	return names
}

// LosslessDistribution returns d for the formula "is_lossless d", and nil for any other.
func LosslessDistribution(formula *syntax.Node) *syntax.Node {
	if formula.Is(syntax.Apply) && len(formula.Arguments()) == 1 && HeadOf(formula) == "is_lossless" {
		return formula.Last()
	}
	return nil
}

// HeadOf returns the outermost symbol of a formula without its qualifiers, or "".
func HeadOf(formula *syntax.Node) string { return term.Base(headName(formula)) }

func headName(formula *syntax.Node) string {
	for formula.Is(syntax.Apply) {
		formula = formula.Head()
	}
	switch {
	case formula.Is(syntax.Range):
		return "drange"
	case formula.Is(syntax.Name, syntax.Infix):
		return formula.Text
	}
	return ""
}
