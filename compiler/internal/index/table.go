package index

import (
	"slices"

	"ecls/internal/ec/syntax"
)

// table holds the contents of a theory or a module.
type table struct {
	decls    []*Decl
	latest   map[string]*Decl
	openings []opening
	// brings is what importing the theory makes visible, weakest first. It is set when the theory ends.
	brings []segment
	closed bool
}

// opening is an import, an export, or an include in a module.
type opening struct {
	target   *Decl
	kinds    Kind
	exported bool     // for a module: its members can be reached through this one
	names    []string // limits an include to these procedures,
	except   bool     // or to all but these
	from     int
	order    int
	index    int      // how many declarations of the table come before it
	section  *section // nil if it outlives the section
}

// segment is a run of the declarations of a table.
type segment struct {
	table    *table
	from, to int
}

func (t *table) add(d *Decl) {
	if t.latest == nil {
		t.latest = map[string]*Decl{}
	}
	d.index, d.shadows = len(t.decls), t.latest[d.Name]
	t.decls, t.latest[d.Name] = append(t.decls, d), d
}

// close works out what an import brings: the declarations and the exports, in their order.
func (t *table) close() {
	var segments []segment
	done := 0
	for _, o := range t.openings {
		if exported := o.target.contents(); o.exported && o.section == nil && o.target.Kind == Theory && exported != nil {
			segments = append(append(segments, segment{t, done, o.index}), exported.brings...)
			done = o.index
		}
	}
	segments = append(segments, segment{t, done, len(t.decls)})
	seen := make(map[segment]bool, len(segments))
	for _, s := range slices.Backward(segments) {
		if s.from < s.to && !seen[s] {
			seen[s], t.brings = true, append(t.brings, s)
		}
	}
	slices.Reverse(t.brings)
	t.closed = true
}

// contents returns the table of a theory, through any alias.
func (d *Decl) contents() *table {
	for d.members == nil && d.target != nil {
		d = d.target
	}
	return d.members
}

func (o opening) admits(d *Decl) bool {
	return d.Kind&o.kinds != 0 && (d.Kind != Procedure || o.names == nil || slices.Contains(o.names, d.Name) != o.except)
}

func selection(include *syntax.Node) []string {
	var names []string
	for _, name := range include.Listed().Items() {
		names = append(names, name.Text)
	}
	return names
}
