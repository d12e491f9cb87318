package index

import (
	"cmp"
	"slices"

	"ecls/internal/ec/syntax"
)

// Scope is a place in a file, from which names are looked up. It knows declarations, and not
// the hypotheses and bound variables of a proof.
type Scope struct {
	file      *File
	container *Decl
	offset    int
}

// Inside returns the scope in which the members of a theory or module need no qualifier.
func (s Scope) Inside(container *Decl) Scope { return Scope{s.file, container, s.offset} }

// Container returns the innermost theory or module around the place.
func (s Scope) Container() *Decl { return s.container }

// Complete reports whether the index has every name that EasyCrypt has here.
func (s Scope) Complete() bool { return s.offset < s.file.doubt }

func (s Scope) isOpen(sec *section) bool {
	return sec.file == s.file && sec.Start <= s.offset && s.offset < sec.End
}

func (s Scope) sees(d *Decl) bool {
	return !d.hidden && (d.owner != s.file || d.from <= s.offset) && (!d.isLocal() || s.isOpen(d.section))
}

func (s Scope) holds(o opening) bool {
	return o.from <= s.offset && (o.section == nil || s.isOpen(o.section))
}

// Lookup returns what a possibly qualified name stands for among the given kinds, or nil.
func (s Scope) Lookup(kinds Kind, name string) *Decl { return first(s.All(kinds, name)) }

func first(decls []*Decl) *Decl {
	if len(decls) == 0 {
		return nil
	}
	return decls[0]
}

// All returns everything that a name can stand for, the latest first. Only operators are overloaded:
// of the other kinds, EasyCrypt takes the first.
func (s Scope) All(kinds Kind, name string) []*Decl {
	qualifiers, base := syntax.SplitName(name)
	if len(qualifiers) == 0 {
		return s.unqualified(kinds, base)
	}
	return s.Members(s.Qualifier(qualifiers), kinds, base)
}

// Qualifier returns the theory or module that the qualifiers of a name lead to, or nil.
func (s Scope) Qualifier(names []string) *Decl {
	var d *Decl
	switch {
	case names[0] == "Self" || names[0] == "Top" && len(names) == 1:
		d = s.file.Theory
	case names[0] == "Top":
		d, names = s.top(names[1]), names[1:]
	default:
		d = s.head(Theory|Module, names[0])
	}
	for _, name := range names[1:] {
		d = first(s.Members(d, Theory|Module, name))
	}
	return d
}

// head resolves the first part of a name. An abstract theory has no members to reach, and so hides nothing.
func (s Scope) head(kinds Kind, name string) *Decl {
	found := s.unqualified(kinds, name)
	if i := slices.IndexFunc(found, s.instantiated); i >= 0 {
		return found[i]
	}
	return first(found)
}

// top looks under Top, which holds the required theories and, in a file checked on its own, its declarations.
func (s Scope) top(name string) *Decl {
	if own := first(s.Members(s.file.Theory, Theory|Module, name)); own != nil {
		return own
	}
	if entry, ok := s.file.loaded[name]; ok && entry.from <= s.offset {
		return entry.theory
	}
	if name == s.file.Theory.Name {
		return s.file.Theory
	}
	return nil
}

// Members returns the members of a theory or module that have a name, the latest first. The container may be nil.
func (s Scope) Members(container *Decl, kinds Kind, name string) []*Decl {
	var found []*Decl
	s.eachTable(container, func(t *table, admits func(*Decl) bool) {
		for d := t.latest[name]; d != nil; d = d.shadows {
			if d.Kind&kinds != 0 && admits(d) {
				found = append(found, d)
			}
		}
	})
	return found
}

// AllMembers lists what can follow the name of a theory or module and a dot.
func (s Scope) AllMembers(container *Decl, kinds Kind) []*Decl {
	var found []*Decl
	s.eachTable(container, func(t *table, admits func(*Decl) bool) {
		for _, d := range t.decls {
			if d.Kind&kinds != 0 && admits(d) {
				found = append(found, d)
			}
		}
	})
	return found
}

// eachTable visits the tables that hold the members of a container: its own, those that it includes, and its target's.
func (s Scope) eachTable(container *Decl, visit func(*table, func(*Decl) bool)) {
	budget := syntax.MaxDepth // includes can form a lattice
	var walk func(d *Decl, admits func(*Decl) bool)
	walk = func(d *Decl, admits func(*Decl) bool) {
		for ; d != nil && budget > 0; d = d.target {
			if budget--; d.members == nil {
				continue
			}
			visit(d.members, admits)
			for _, o := range d.members.openings {
				if o.exported && d.Kind != Theory {
					walk(o.target, func(member *Decl) bool { return o.admits(member) && admits(member) })
				}
			}
		}
	}
	walk(container, func(d *Decl) bool { return s.sees(d) && !d.isParameter() })
}

type ranked struct {
	decl  *Decl
	order int
}

// unqualified gathers a name from the containers around the place, their imports, and the required theories.
func (s Scope) unqualified(kinds Kind, name string) []*Decl {
	var found []ranked
	for container := s.container; container != nil; container = container.Parent {
		t := container.contents()
		if t == nil {
			continue
		}
		for d := t.latest[name]; d != nil; d = d.shadows {
			if d.Kind&kinds != 0 && s.sees(d) {
				found = append(found, ranked{d, d.order})
			}
		}
		for _, o := range t.openings {
			if o.kinds&kinds != 0 && s.holds(o) {
				found = s.appendOpened(found, o, kinds, name)
			}
		}
	}
	if entry, ok := s.file.loaded[name]; ok && kinds&Theory != 0 && entry.from <= s.offset {
		found = append(found, ranked{entry.theory, entry.order})
	}
	slices.SortStableFunc(found, func(a, b ranked) int { return cmp.Compare(b.order, a.order) })
	var decls []*Decl
	for _, candidate := range found {
		if !slices.Contains(decls, candidate.decl) {
			decls = append(decls, candidate.decl)
		}
	}
	return decls
}

func (s Scope) appendOpened(found []ranked, o opening, kinds Kind, name string) []ranked {
	if o.target.Kind != Theory {
		for _, d := range s.Members(o.target, kinds, name) {
			if o.admits(d) {
				found = append(found, ranked{d, o.order})
			}
		}
		return found
	}
	for _, part := range slices.Backward(o.brings()) {
		for d := part.table.latest[name]; d != nil; d = d.shadows {
			if d.Kind&kinds != 0 && part.from <= d.index && d.index < part.to && s.sees(d) {
				found = append(found, ranked{d, o.order})
			}
		}
	}
	return found
}

func (o opening) brings() []segment {
	if t := o.target.contents(); t != nil {
		return t.brings
	}
	return nil
}

// LookupPath returns the module, procedure or variable that a path such as A(O).f names, or nil.
// The procedure of an abstract module is the one in its module type.
func (s Scope) LookupPath(path *syntax.Node) *Decl {
	if steps := s.FollowPath(path, nil); len(steps) > 0 {
		return steps[len(steps)-1]
	}
	return nil
}

// FollowPath returns what each segment of a path names, with nil from the first unknown one on.
// If head is not nil, it is what the first segment names.
func (s Scope) FollowPath(path *syntax.Node, head *Decl) []*Decl {
	if !path.Is(syntax.Path) {
		return nil
	}
	steps := make([]*Decl, len(path.Kids))
	for i, segment := range path.Kids {
		kinds := Module | Procedure | Variable
		if i < len(path.Kids)-1 {
			kinds = Module | Theory
		}
		switch {
		case i == 0 && head != nil:
			steps[0] = head
		case i == 0 && (segment.Text == "Top" || segment.Text == "Self"):
			steps[0] = s.file.Theory
		case i == 0:
			steps[0] = s.head(kinds, segment.Text)
		case i == 1 && path.First().Text == "Top" && kinds&Theory != 0:
			steps[1] = s.top(segment.Text)
		default:
			steps[i] = procedureFirst(s.Members(steps[i-1], kinds, segment.Text))
		}
	}
	return steps
}

func procedureFirst(decls []*Decl) *Decl {
	if i := slices.IndexFunc(decls, func(d *Decl) bool { return d.Kind == Procedure }); i >= 0 {
		return decls[i]
	}
	return first(decls)
}

// Procedure is LookupPath for the procedure that has the body: it follows "proc f = M.g". It is a released method.
func (s Scope) Procedure(path *syntax.Node) *Decl {
	d := s.LookupPath(path)
	if d == nil || d.Kind != Procedure {
		return nil
	}
	for d.target != nil {
		d = d.target
	}
	return d
}

// NameOf returns the shortest name that reaches d from here, or false if none does.
func (s Scope) NameOf(d *Decl) (string, bool) {
	path := d.Path()
	last := len(path) - 1
	for i := last; i >= -1; i-- {
		qualifiers := path[max(i, 0):last]
		if i < 0 {
			if qualifiers = append([]string{"Top"}, qualifiers...); d.owner == s.file && last > 0 {
				qualifiers = append([]string{"Self"}, path[1:last]...)
			}
		}
		name := syntax.JoinName(qualifiers, d.Name)
		if found := s.All(d.Kind, name); first(found) == d || d.Kind == Operator && slices.Contains(found, d) {
			return name, true
		}
	}
	if aliased := s.VisibleIf(d.Kind, func(other *Decl) bool { return other == d }); len(aliased) > 0 {
		return aliased[0].Name, true
	}
	return "", false
}
