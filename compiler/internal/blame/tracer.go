package blame

import (
	"fmt"
	"slices"
	"sort"
	"strings"
	"sync"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
)

// Tracer keeps what has been read of one version of a file, for each trace as the verdicts come in.
// It is safe for concurrent use.
type Tracer struct {
	file    *index.File
	units   []unit
	reindex func(*source.Source) *index.File

	names    memo[stretch, []*uses.Use]
	variants memo[string, *index.File]
	homes    memo[*uses.Use, []*index.Decl]
	shifted  memo[shift, []*uses.Use]
}

type stretch struct {
	file *index.File
	source.Span
}

type memo[K comparable, V any] struct{ values sync.Map }

func (m *memo[K, V]) get(key K, find func() V) V {
	value, ok := m.values.Load(key)
	if !ok {
		value, _ = m.values.LoadOrStore(key, find())
	}
	return value.(V)
}

// New returns the tracer of a file. Reindex indexes another text in its place.
func New(file *index.File, reindex func(*source.Source) *index.File) *Tracer {
	t := &Tracer{file: file, reindex: reindex}
	sentences, proofs := file.Source.Sentences, file.Source.Proofs
	for i := 0; i < len(sentences); i++ {
		u := unit{Span: sentences[i].Span, first: sentences[i]}
		if len(proofs) > 0 && proofs[0].First == i {
			u = unit{proofs[0].Span, proofs[0].Statement, &proofs[0]}
			i, proofs = proofs[0].Last, proofs[1:]
		}
		t.units = append(t.units, u)
	}
	return t
}

// indexAt returns the index of the last unit that starts at or before offset, or 0.
func (t *Tracer) indexAt(offset int) int {
	return max(sort.Search(len(t.units), func(i int) bool { return t.units[i].Start > offset })-1, 0)
}

// unitOf returns what declares d, or nil if that is in another file.
func (t *Tracer) unitOf(d *index.Decl) *unit {
	if d.Home() != t.file || d.Parent == nil {
		return nil
	}
	return &t.units[t.indexAt(index.Birth(d))]
}

// notations are the operators that are used without their names, by the token that shows them.
var notations = map[string][]string{".[": {`"_.[_]"`, `"_.[_<-_]"`}, "`|": {"\"`|_|\""}}

// namesIn returns the names in a stretch of a file, in order.
func (t *Tracer) namesIn(file *index.File, span source.Span) []*uses.Use {
	return t.names.get(stretch{file, span}, func() []*uses.Use {
		found := uses.In(file, span)
		for _, token := range file.Source.Tokens(span) {
			for _, name := range notations[token.Text] {
				found = append(found, lookUp(file, index.Operator, name, token.Span))
			}
		}
		slices.SortStableFunc(found, func(a, b *uses.Use) int { return a.Span.Start - b.Span.Start })
		return found
	})
}

func (t *Tracer) usesOf(u *unit) []*uses.Use { return t.namesIn(t.file, u.Span) }

// lookUp makes up the use of a name that the text does not spell.
func lookUp(file *index.File, kinds index.Kind, name string, at source.Span) *uses.Use {
	use := &uses.Use{Span: at, Name: strings.Trim(name, `"`), Written: name, Kinds: kinds, Scope: file.Scope(at.Start)}
	if all := use.Scope.All(kinds, name); len(all) > 0 {
		use.Decl, use.Others = all[0], all[1:]
	}
	return use
}

// meanings returns the declarations that a name may stand for.
func meanings(use *uses.Use) []*index.Decl {
	if use.Decl == nil || use.Defines {
		return nil
	}
	return append([]*index.Decl{use.Decl}, use.Others...)
}

// variant indexes the file with some edits made.
func (t *Tracer) variant(edits []source.Edit) *index.File {
	return t.variants.get(fmt.Sprint(edits), func() *index.File { return t.reindex(t.file.Source.Apply(edits...)) })
}

type shift struct {
	unit   *unit
	actual *index.File
}

// shiftedIn returns the names of a unit that mean something else in a variant with the same offsets.
func (t *Tracer) shiftedIn(u *unit, actual *index.File) []*uses.Use {
	return t.shifted.get(shift{u, actual}, func() []*uses.Use {
		return slices.DeleteFunc(slices.Clone(t.usesOf(u)), func(use *uses.Use) bool { return !t.differs(use, actual) })
	})
}

func (t *Tracer) differs(use *uses.Use, actual *index.File) bool {
	if use.Local != nil {
		return false
	}
	meant := t.file.Scope(use.Span.Start).All(use.Kinds, use.Written)
	if use.Decl != nil && !use.Defines && !slices.Contains(meant, use.Decl) {
		return false // It is a member of what stands before it.
	}
	found := actual.Scope(use.Span.Start).All(use.Kinds, use.Written)
	lacks := func(among []*index.Decl) func(*index.Decl) bool {
		return func(d *index.Decl) bool {
			return !slices.ContainsFunc(among, func(other *index.Decl) bool { return same(d, other) })
		}
	}
	if len(meant) == 0 || len(found) == 0 {
		return len(meant) != len(found)
	}
	if meant[0].Kind == index.Operator { // Their order does not matter.
		return slices.ContainsFunc(meant, lacks(found)) || slices.ContainsFunc(found, lacks(meant))
	}
	return !same(meant[0], found[0])
}

// same compares the declarations of two indexes.
func same(a, b *index.Decl) bool {
	return a == b || a.Span == b.Span && index.Birth(a) == index.Birth(b) && a.Home().Path == b.Home().Path
}
