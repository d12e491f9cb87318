package index

import (
	"cmp"
	"slices"

	"ecls/internal/ec/syntax"
)

// Visible is a declaration and the shortest name that reaches it.
type Visible struct {
	Name string
	Decl *Decl
}

// Unqualified lists the declarations that need no qualifier here, the latest first.
func (s Scope) Unqualified(kinds Kind) []*Decl {
	type key struct {
		kind Kind
		name string
	}
	candidates := s.candidates(kinds)
	taken, listed := make(map[key]bool, len(candidates)), map[*Decl]bool{}
	var decls []*Decl
	for _, candidate := range slices.Backward(candidates) {
		d := candidate.decl
		if k := (key{d.Kind, d.Name}); !taken[k] || d.Kind == Operator && !listed[d] {
			taken[k], decls = true, append(decls, d)
			if d.Kind == Operator {
				listed[d] = true
			}
		}
	}
	return decls
}

// candidates lists all that is declared or imported around the place, shadowed or not, the latest last.
func (s Scope) candidates(kinds Kind) []ranked {
	var found []ranked
	add := func(d *Decl, order int) {
		if d.Kind&kinds != 0 && s.sees(d) {
			found = append(found, ranked{d, order})
		}
	}
	for container := s.container; container != nil && container.contents() != nil; container = container.Parent {
		for _, d := range container.contents().decls {
			add(d, d.order)
		}
		for _, o := range container.contents().openings {
			if s.holds(o) {
				s.eachOpened(o, func(d *Decl) { add(d, o.order) })
			}
		}
	}
	for _, entry := range s.file.loaded {
		if entry.from <= s.offset {
			add(entry.theory, entry.order)
		}
	}
	slices.SortStableFunc(found, func(a, b ranked) int { return cmp.Compare(a.order, b.order) })
	return found
}

func (s Scope) eachOpened(o opening, visit func(*Decl)) {
	if o.target.Kind != Theory {
		for _, d := range s.AllMembers(o.target, o.kinds) {
			if o.admits(d) {
				visit(d)
			}
		}
		return
	}
	for _, part := range o.brings() {
		for _, d := range part.table.decls[part.from:part.to] {
			visit(d)
		}
	}
}

// Visible lists the declarations of theories that some name reaches from here: first those that
// need no qualifier, the latest first, then the rest by the length of their path.
func (s Scope) Visible(kinds Kind) []Visible {
	return s.VisibleIf(kinds, func(*Decl) bool { return true })
}

// VisibleIf is Visible for the declarations that are wanted.
func (s Scope) VisibleIf(kinds Kind, wanted func(*Decl) bool) []Visible {
	var visible []Visible
	seen := map[*Decl]bool{}
	add := func(path []string, d *Decl) {
		if d.Kind&kinds != 0 && wanted(d) && !seen[d] {
			seen[d], visible = true, append(visible, Visible{syntax.JoinName(path, d.Name), d})
		}
	}
	for _, d := range s.Unqualified(kinds) {
		add(nil, d)
	}
	queue, entered := s.outermostTheories(), map[*table]bool{}
	for i := 0; i < len(queue); i++ {
		path, theory := queue[i].path, queue[i].theory
		if entered[theory.contents()] || !s.instantiated(theory) {
			continue
		}
		entered[theory.contents()] = true
		for _, d := range s.AllMembers(theory, kinds|Theory) {
			if add(path, d); d.Kind == Theory {
				queue = append(queue, reached{append(slices.Clip(path), d.Name), d})
			}
		}
	}
	return visible
}

type reached struct {
	path   []string
	theory *Decl
}

// outermostTheories lists the theories that one name reaches, and then the required ones by way of Top.
func (s Scope) outermostTheories() []reached {
	var queue []reached
	for _, d := range s.Unqualified(Theory) {
		if theory := s.Qualifier([]string{d.Name}); theory != nil && theory.Kind == Theory {
			queue = append(queue, reached{[]string{d.Name}, theory})
		}
	}
	for _, entry := range s.file.loadOrder() {
		if s.top(entry.theory.Name) == entry.theory {
			queue = append(queue, reached{[]string{"Top", entry.theory.Name}, entry.theory})
		}
	}
	return queue
}

// instantiated reports whether the members of a theory exist here. Those of an abstract theory exist only inside it.
func (s Scope) instantiated(theory *Decl) bool {
	if theory.Flags&syntax.Abstract == 0 {
		return true
	}
	for container := s.container; container != nil; container = container.Parent {
		if container == theory {
			return true
		}
	}
	return false
}

// Assumptions lists the axioms, unrealized obligations and admitted lemmas that a proof here can rest on,
// those of required files first. It includes local ones whose section has ended, since other lemmas may use them.
func (s Scope) Assumptions() []*Decl {
	var assumed []*Decl
	var gather func(theory *Decl)
	gather = func(theory *Decl) {
		if !s.instantiated(theory) {
			return
		}
		for _, d := range theory.Members() {
			switch {
			case d.owner == s.file && d.from > s.offset:
			case d.Kind == Theory:
				gather(d)
			case d.Trust != HasProof && (d.Flags&syntax.Declare == 0 || s.sees(d)):
				assumed = append(assumed, d)
			}
		}
	}
	for _, entry := range s.file.loadOrder() {
		if entry.from <= s.offset {
			gather(entry.theory)
		}
	}
	gather(s.file.Theory)
	return assumed
}

// MayKnow reports whether a name could reach something here, even if the index is wrong about what shadows what.
func (s Scope) MayKnow(name string) bool {
	qualifiers, base := syntax.SplitName(name)
	if found := s.Lookup(AnyKind, name) != nil; found || len(qualifiers) == 0 {
		return found
	}
	for _, d := range s.unqualified(Theory, qualifiers[0]) {
		for _, qualifier := range qualifiers[1:] {
			d = declaredIn(d, qualifier)
		}
		if declaredIn(d, base) != nil {
			return true
		}
	}
	return false
}

// Exports is [Exported] for lemmas. It is a released method.
func (f *File) Exports(name string) []Visible { return Exported(f, Lemma, name) }

// Exported returns the names by which a file that requires f reaches what is called name, without the qualifier of f.
func Exported(f *File, kinds Kind, name string) []Visible {
	outside := Scope{}
	var found []Visible
	var search func(theory *Decl, path []string)
	search = func(theory *Decl, path []string) {
		if !outside.instantiated(theory) {
			return
		}
		if d := first(outside.Members(theory, kinds, name)); d != nil {
			found = append(found, Visible{syntax.JoinName(path, name), d})
		}
		for _, inner := range theory.Members() {
			if inner.Kind == Theory && inner.members != nil && outside.sees(inner) {
				search(inner, append(slices.Clip(path), inner.Name))
			}
		}
	}
	search(f.Theory, nil)
	return found
}

// declaredIn finds a member of a theory, even one that a clone has inlined.
func declaredIn(theory *Decl, name string) *Decl {
	if theory == nil || theory.contents() == nil {
		return nil
	}
	if d := theory.contents().latest[name]; d != nil && (d.Original != nil || !d.hidden && !d.isLocal()) {
		return d
	}
	return nil
}
