package index

import (
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

// Signature returns the shape of a lemma as it is here, or nil if the lemma has no written statement.
// Once its section has ended, a lemma takes the declared modules and operators that it mentions,
// and the declared axioms before it.
func (s Scope) Signature(d *Decl) *lemma.Signature {
	statement := d.Statement()
	if statement == nil {
		return nil
	}
	n := d.Node()
	signature := lemma.Written(n.Binders(), statement)
	for variable := range n.All(syntax.TypeVar) {
		if !slices.Contains(signature.TypeVariables, variable.Text) {
			signature.TypeVariables = append(signature.TypeVariables, variable.Text)
		}
	}
	origin := d.Origin()
	for sec := origin.section; sec != nil && !s.isOpen(sec); sec = sec.outer {
		generalise(signature, origin, sec.declared)
	}
	return signature
}

func generalise(s *lemma.Signature, origin *Decl, declared []*Decl) {
	for _, d := range slices.Backward(declared) {
		var parameter lemma.Parameter
		switch n := d.Node(); {
		case d.order >= origin.order:
			continue
		case d.Kind == Lemma && origin.Keyword != "axiom" && d.Statement() != nil:
			statement := d.Statement()
			if len(n.Binders().Items()) > 0 {
				statement = syntax.New(syntax.Forall, "", n.Binders(), statement)
			}
			parameter = lemma.Premise(d.Name, statement)
		case d.Kind == Module && mentions(s, d.Name):
			parameter = lemma.Bound(n.Declared())
		case d.Kind == Operator && mentions(s, d.Name):
			parameter = lemma.Bound(syntax.New(syntax.Binder, d.Name, n.Type()))
		default:
			continue
		}
		s.Parameters = slices.Insert(s.Parameters, 0, parameter)
	}
}

// mentions reports whether a name occurs free in the signature.
func mentions(s *lemma.Signature, name string) bool {
	for _, parameter := range s.Parameters {
		if occursFree(parameter.Node, name) {
			return true
		}
		if parameter.Name == name && parameter.Kind != lemma.PremiseParameter {
			return false
		}
	}
	return occursFree(s.Conclusion, name)
}

func occursFree(n *syntax.Node, name string) (found bool) {
	syntax.Walk(n, func(n *syntax.Node) bool {
		switch n.Kind {
		case syntax.Path:
			found = found || n.First().Label() == name
		case syntax.Name:
			found = found || n.Text == name || strings.HasPrefix(n.Text, name+".")
		case syntax.Forall, syntax.Exists, syntax.Fun:
			return !slices.ContainsFunc(n.Binders().Items(), func(binder *syntax.Node) bool { return binder.Text == name })
		}
		return !found
	})
	return found
}
