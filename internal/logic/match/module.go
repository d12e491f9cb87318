// Package match finds the arguments under which a part of a lemma is a part of a goal.
//
// It works on structure alone: modules are equal when their aliases unfold to the same thing,
// never because their names look alike. A match is a proposal. Only the checker confirms it.
package match

import (
	"maps"
	"slices"
	"strconv"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

// Bindings are the arguments found so far. They are immutable: a match returns new ones.
type Bindings struct {
	// modules is keyed by the name of the pattern variable.
	modules map[string]lemma.Module
	values  map[string]*syntax.Node
}

// Module returns the argument for a module parameter.
func (b Bindings) Module(parameter string) (lemma.Module, bool) {
	m, ok := b.modules[lemma.Variable(parameter).Name]
	return m, ok && m.IsGround()
}

// Value returns the argument for a value, a memory or a premise, or nil.
func (b Bindings) Value(parameter string) *syntax.Node { return b.values[parameter] }

// Modules returns the bindings without their values.
func (b Bindings) Modules() Bindings { return Bindings{modules: b.modules} }

// WithValue binds a value, a memory or a premise.
func (b Bindings) WithValue(parameter string, value *syntax.Node) Bindings {
	b.values = with(b.values, parameter, value)
	return b
}

// WithModule binds a module parameter.
func (b Bindings) WithModule(parameter string, m lemma.Module) Bindings {
	return b.bindModule(lemma.Variable(parameter).Name, m)
}

func with[V any](old map[string]V, key string, value V) map[string]V {
	extended := make(map[string]V, len(old)+1)
	maps.Copy(extended, old)
	extended[key] = value
	return extended
}

func (b Bindings) bindModule(variable string, m lemma.Module) Bindings {
	one := map[string]lemma.Module{variable: m}
	modules := maps.Clone(one)
	for name, value := range b.modules {
		if name != variable {
			modules[name] = value.Substitute(one)
		}
	}
	b.modules = modules
	return b
}

// Instance puts the modules found so far into a pattern.
func (b Bindings) Instance(pattern lemma.Procedure) lemma.Procedure {
	return pattern.Substitute(b.modules)
}

// Matcher matches the parts of one lemma.
type Matcher struct {
	Signature *lemma.Signature
	// Library lets the match see through module aliases. Without one, it is literal and asks nobody.
	Library *lemma.Library
	// Forwarders lists the functors in scope whose procedure of that name may be another's. A parameter
	// that is applied, as in A(O).main, may be one of them although the goal shows it unfolded.
	Forwarders func(procedure string) []string
}

// Procedure matches a path of the lemma against a procedure.
func (m Matcher) Procedure(path *syntax.Node, target lemma.Procedure, b Bindings) (Bindings, bool) {
	pattern := b.Instance(m.Signature.Pattern(path))
	targets := m.Library.Spellings(target)
	if found, ok := m.spelled(pattern, targets, b); ok {
		return found, true
	}
	if !lemma.IsVariable(pattern.Module.Name) || len(pattern.Module.Args) == 0 || pattern.Module.IsGeneric() || m.Forwarders == nil {
		return b, false
	}
	for _, functor := range m.Forwarders(pattern.Name) {
		guess, ok := m.applied(functor, len(pattern.Module.Args))
		if !ok {
			continue
		}
		guessed := b.bindModule(pattern.Module.Name, guess)
		if found, ok := m.spelled(guessed.Instance(pattern), targets, guessed); ok && found.modules[pattern.Module.Name].IsGround() {
			return found, true
		}
	}
	return b, false
}

// applied gives a functor fresh variables until it has just the wanted arity.
func (m Matcher) applied(functor string, arity int) (lemma.Module, bool) {
	guess := lemma.Module{Name: functor}
	shape, known := m.Library.ShapeOf(guess)
	for i := arity; i < shape.Arity; i++ {
		guess = guess.Apply(lemma.Variable(functor + " " + strconv.Itoa(i)))
	}
	return guess, known && shape.Arity >= arity
}

func (m Matcher) spelled(pattern lemma.Procedure, targets []lemma.Procedure, b Bindings) (Bindings, bool) {
	for _, p := range m.Library.Spellings(pattern) {
		for _, t := range targets {
			if p.Name != t.Name {
				continue
			}
			if found, ok := m.literal(p.Module, t.Module, b); ok && m.fits(found, b) {
				return found, true
			}
		}
	}
	return b, false
}

// fits reports whether each module that was bound since before has the shape of its parameter's type.
func (m Matcher) fits(b, before Bindings) bool {
	for _, p := range m.Signature.Parameters {
		value, bound := b.Module(p.Name)
		if _, known := before.Module(p.Name); p.Kind != lemma.ModuleParameter || !bound || known {
			continue
		}
		shape, hasShape := m.Library.ShapeOf(value)
		if wanted, ok := m.Library.ShapeOfType(p.Type.Label()); ok && hasShape && !shape.Offers(wanted) {
			return false
		}
	}
	return true
}

// module matches up to the aliases of both sides.
func (m Matcher) module(pattern, target lemma.Module, b Bindings) (Bindings, bool) {
	pattern = pattern.Substitute(b.modules)
	if found, ok := m.literal(pattern, target, b); ok {
		return found, true
	}
	targets := m.Library.Aliases(target)
	for i, p := range m.Library.Aliases(pattern) {
		for j, t := range targets {
			if i+j == 0 {
				continue
			}
			if found, ok := m.literal(p, t, b); ok {
				return found, true
			}
		}
	}
	return b, false
}

// literal matches the heads as they are spelled. A variable takes the target, short of its own arguments.
func (m Matcher) literal(pattern, target lemma.Module, b Bindings) (Bindings, bool) {
	extra := len(target.Args) - len(pattern.Args)
	switch {
	case lemma.IsVariable(pattern.Name) && len(pattern.Args) == 0:
		return b.bindModule(pattern.Name, target), true
	case lemma.IsVariable(pattern.Name) && extra >= 0 && len(target.Sub) == 0:
		b = b.bindModule(pattern.Name, lemma.Module{Name: target.Name, Args: target.Args[:extra]})
	case pattern.Name != target.Name || extra != 0 || !slices.Equal(pattern.Sub, target.Sub):
		return b, false
	}
	for i, argument := range pattern.Args {
		var ok bool
		if b, ok = m.module(argument, target.Args[extra+i], b); !ok {
			return b, false
		}
	}
	return b, true
}

// Same reports whether two procedures are one, up to aliases.
func Same(l *lemma.Library, a, b lemma.Procedure) bool {
	_, ok := Matcher{Library: l, Signature: &lemma.Signature{}}.spelled(a, l.Spellings(b), Bindings{})
	return ok
}
