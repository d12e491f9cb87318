package catalog

import (
	"slices"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

// Arity returns how many arguments a module or a module type still takes.
func Arity(d *index.Decl) int {
	arity := len(d.Parameters())
	if target := d.Target(); target != nil && target != d {
		given := 0
		if body := d.Node().Body(); body.Is(syntax.Path) {
			given = len(lemma.ModuleOf(body).Args)
		}
		if target.Kind == index.ModuleType && arity > 0 {
			return arity
		}
		arity += max(Arity(target)-given, 0)
	}
	return arity
}

// HasType reports whether a module, or any module of a module type, has the arity and the procedures
// that the wanted module type asks for. The index knows no types, so the checker may still refuse it.
func HasType(scope index.Scope, module, wanted *index.Decl) bool {
	if module == nil || wanted == nil || Arity(module) != Arity(wanted) {
		return false
	}
	return !slices.ContainsFunc(scope.AllMembers(wanted, index.Procedure), func(procedure *index.Decl) bool {
		return len(scope.Members(module, index.Procedure, procedure.Name)) == 0
	})
}

// ModulesOfType lists the modules in scope that may have a module type, the nearest first.
func ModulesOfType(scope index.Scope, wanted *index.Decl) []string {
	var names []string
	for _, visible := range scope.Visible(index.Module) {
		if HasType(scope, visible.Decl, wanted) {
			names = append(names, visible.Name)
		}
	}
	return names
}

// Forbids reports whether a restriction such as {-M} rules out a module that is, or is built from, one of names.
func Forbids(restriction *syntax.Node, names ...string) bool {
	return slices.ContainsFunc(restriction.Items(), func(path *syntax.Node) bool {
		return path.Has(syntax.Minus) && slices.Contains(names, lemma.ModuleOf(path).Name)
	})
}
