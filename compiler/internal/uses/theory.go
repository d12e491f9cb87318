package uses

import (
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/syntax"
)

func (w *walker) require(n *syntax.Node) {
	for _, name := range n.Kids {
		var theory *index.Decl
		i := slices.IndexFunc(w.file.Requires, func(r index.Require) bool { return r.Span == name.Span })
		if i >= 0 && w.file.Requires[i].File != nil {
			theory = w.file.Requires[i].File.Theory
		}
		w.named(name, index.Theory, theory)
	}
}

// open walks an import, in which a later theory may come from an earlier one.
func (w *walker) open(n *syntax.Node) {
	for _, name := range n.Kids {
		theory := w.scope.Lookup(index.Theory, name.Text)
		if theory == nil {
			w.moveTo(w.file.Scope(w.sentence.End))
		}
		w.node(name)
	}
}

func (w *walker) end(name *syntax.Node) {
	if theory := w.scope.Container(); theory.Name == name.Text {
		w.named(name, index.Theory, theory)
	}
}

// command walks print and its like, which take a name of any kind.
func (w *walker) command(n *syntax.Node) {
	kinds := index.AnyKind
	for _, argument := range n.Kids {
		switch {
		case argument.Is(syntax.Word) && keywordKinds[argument.Text] != 0:
			if kinds == index.Module && argument.Text == "type" {
				kinds = index.ModuleType
			} else {
				kinds = keywordKinds[argument.Text]
			}
		case argument.Is(syntax.Name):
			w.global(argument, kinds)
		default:
			w.node(argument)
		}
	}
}

var keywordKinds = map[string]index.Kind{
	"type": index.Type, "op": index.Operator, "pred": index.Operator, "lemma": index.Lemma, "axiom": index.Lemma,
	"module": index.Module, "module type": index.ModuleType, "theory": index.Theory,
}

// clone walks a clone. Its overrides and obligations name members of the theory, and its tactics see the copy from the inside.
func (w *walker) clone(n *syntax.Node) {
	w.node(n.Subject())
	w.node(n.Declared())
	original, copied := w.file.ClonedAt(w.sentence.Start)
	if original == nil {
		original = w.scope.Lookup(index.Theory, n.Subject().Text)
	}
	outside := w.scope
	for _, override := range n.Overrides() {
		w.member(override.Subject(), keywordKinds[override.Text], original)
		// A value may use the members of the copy that come before the one it overrides.
		if copied != nil {
			w.fallback = homeOf(override.Subject().Text, copied)
		}
		w.node(override)
		w.fallback = nil
	}
	for _, name := range n.Removed() {
		w.member(name, index.Operator, original)
	}
	for _, obligation := range n.Obligations() {
		w.moveTo(outside)
		axiom := w.member(obligation.Subject(), index.Lemma, original)
		if copied != nil {
			w.moveTo(w.file.Scope(w.sentence.End).Inside(homeOf(obligation.Subject().Text, copied)))
		}
		// A star may cover no axiom, or axioms of several inner theories.
		w.need = needIf(axiom != nil && !w.sentence.ExpectsFail)
		w.scoped(obligation.Tactic())
		w.inTactic = false
	}
}

// homeOf returns the theory of the copy that holds a member.
func homeOf(name string, copied *index.Decl) *index.Decl {
	qualifiers, _ := syntax.SplitName(name)
	for _, qualifier := range qualifiers {
		i := slices.IndexFunc(copied.Members(), func(d *index.Decl) bool {
			return d.Kind == index.Theory && d.Original != nil && d.Original.Name == qualifier
		})
		if i < 0 {
			break
		}
		copied = copied.Members()[i]
	}
	return copied
}

// member reports a name that is relative to a theory.
func (w *walker) member(name *syntax.Node, kinds index.Kind, theory *index.Decl) *index.Decl {
	if name.Is(syntax.Bad) {
		return nil
	}
	qualifiers, base := syntax.SplitName(name.Text)
	names := append(qualifiers, base)
	for i, span := range w.parts(name, len(names)) {
		use := &Use{Span: span, Name: names[i], Written: strings.Join(names[:i+1], "."), Kinds: index.Theory}
		if i == len(qualifiers) {
			use.Kinds = kinds
			w.watch(name, use, theory, true)
		}
		use.choose(w.scope.Members(theory, use.Kinds, use.Name))
		if theory = use.Decl; use.Name != "*" {
			w.emit(use)
		}
	}
	return theory
}
