package term

import (
	"maps"
	"slices"

	"ecls/compiler"
)

// Bindings maps the variables of a pattern to terms. A variable that is still open maps to nil.
// Memories are named with their &.
type Bindings map[string]*Term

// Open returns bindings in which each of the binders is open.
func Open(binders []*Term) Bindings {
	bindings := make(Bindings, len(binders))
	for _, binder := range binders {
		bindings[binder.Text] = nil
	}
	return bindings
}

// Apply substitutes the variables that are bound.
func (b Bindings) Apply(t *Term) *Term {
	values := maps.Clone(b)
	maps.DeleteFunc(values, func(_ string, value *Term) bool { return value == nil })
	return Normal(compiler.Substitute(t, values))
}

// Match extends the bindings so that pattern becomes t, or returns nil. It does not change b.
func (b Bindings) Match(pattern, t *Term) Bindings {
	if _, open := b[pattern.Label()]; !open && pattern != nil && t != nil && pattern.Kind != t.Kind {
		return nil
	}
	m := matcher{bindings: maps.Clone(b)}
	if m.bindings == nil {
		m.bindings = Bindings{}
	}
	if !m.match(pattern, t) {
		return nil
	}
	return m.bindings
}

type matcher struct {
	bindings Bindings
	// renamed pairs the binders that the match has gone under.
	renamed map[string]string
}

func (m *matcher) match(pattern, t *Term) bool {
	if pattern == nil || t == nil {
		return pattern == t
	}
	switch _, isVariable := m.bindings[pattern.Text]; {
	case pattern.Is(Name, Memory) && m.renamed[pattern.Text] != "":
		return t.Kind == pattern.Kind && t.Text == m.renamed[pattern.Text]
	case pattern.Is(Name, Memory) && isVariable:
		return m.bind(pattern.Text, t)
	case pattern.Kind != t.Kind:
		return false
	case pattern.Is(Name):
		return pattern.Text == t.Text
	case pattern.Is(Binder, ModuleBinder, MemoryBinder):
		if m.renamed == nil {
			m.renamed = map[string]string{}
		}
		m.renamed[pattern.Text] = t.Text
		return true
	case pattern.Is(Path):
		return m.path(pattern, t)
	case pattern.Is(Side):
		return m.match(New(Memory, "&"+pattern.Text), New(Memory, "&"+t.Text)) && m.match(pattern.Kid(0), t.Kid(0))
	case pattern.Is(Apply) && len(t.Kids) > len(pattern.Kids):
		// A variable at the head can stand for a partial application.
		cut := len(t.Kids) - len(pattern.Kids) + 1
		return m.match(pattern.Kid(0), New(Apply, "", t.Kids[:cut]...)) && m.all(pattern.Kids[1:], t.Kids[cut:])
	}
	return pattern.Text == t.Text && m.all(pattern.Kids, t.Kids)
}

func (m *matcher) all(patterns, terms []*Term) bool {
	return slices.EqualFunc(patterns, terms, m.match)
}

func (m *matcher) bind(variable string, t *Term) bool {
	if known := m.bindings[variable]; known != nil {
		return Same(known, t)
	}
	m.bindings[variable] = t
	return true
}

// path matches module paths. A variable at the head stands for any number of segments, and for a
// functor that already has its first arguments.
func (m *matcher) path(pattern, t *Term) bool {
	head := pattern.Kid(0)
	if other := m.renamed[head.Label()]; other != "" {
		return t.Kid(0).Label() == other && m.all(head.Kids, t.Kid(0).Kids) && m.all(pattern.Kids[1:], t.Kids[1:])
	}
	if _, isVariable := m.bindings[head.Label()]; !isVariable {
		return m.all(pattern.Kids, t.Kids)
	}
	cut := len(t.Kids) - len(pattern.Kids) + 1
	if cut < 1 || len(t.Kid(cut-1).Kids) < len(head.Kids) {
		return false
	}
	last := t.Kid(cut - 1)
	given := len(last.Kids) - len(head.Kids)
	module := New(Path, "", append(slices.Clone(t.Kids[:cut-1]), New(Segment, last.Text, last.Kids[:given]...))...)
	return m.bind(head.Text, module) && m.all(head.Kids, last.Kids[given:]) && m.all(pattern.Kids[1:], t.Kids[cut:])
}

// Zip walks two terms side by side, and calls differ on each pair of parts at which they first disagree.
func Zip(a, b *Term, differ func(a, b *Term)) {
	switch {
	case a == nil || b == nil || Same(a, b):
	case a.Kind != b.Kind || a.Text != b.Text || len(a.Kids) != len(b.Kids) || a.Is(Side, Name):
		differ(a, b)
	default:
		for i := range a.Kids {
			Zip(a.Kids[i], b.Kids[i], differ)
		}
	}
}
