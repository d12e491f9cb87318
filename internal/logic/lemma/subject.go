package lemma

import (
	"slices"

	"ecls/internal/ec/syntax"
)

// Procedures lists the procedures that the conclusion speaks of, left to right.
func (s *Signature) Procedures() []*syntax.Node {
	var paths []*syntax.Node
	syntax.Walk(s.Conclusion, func(n *syntax.Node) bool {
		paths = append(paths, n.Procedures()...)
		return true
	})
	return paths
}

// Heads lists the outermost symbols of the conclusion without their qualifiers: its own, and if that
// is a relation or a negation, those of its operands. It is a released method.
func (s *Signature) Heads() []string {
	n := s.Conclusion
	heads := []string{headOf(n)}
	if n.Is(syntax.Prefix, syntax.Chain) || n.Is(syntax.Infix) && slices.Contains([]string{"=", "<>", "<=>", "<", "<=", ">", ">="}, n.Text) {
		for _, operand := range n.Kids {
			heads = append(heads, headOf(operand))
		}
	}
	return slices.DeleteFunc(heads, func(head string) bool {
		return head == "" || slices.ContainsFunc(s.Parameters, func(p Parameter) bool { return p.Name == head })
	})
}

var fixedHeads = map[syntax.Kind]string{
	syntax.Get: `"_.[_]"`, syntax.Set: `"_.[_<-_]"`, syntax.Abs: "\"`|_|\"", syntax.Pr: "Pr", syntax.Chain: "&&",
	syntax.Equiv: "equiv", syntax.Hoare: "hoare", syntax.PHoare: "phoare", syntax.EHoare: "ehoare",
	syntax.Eager: "eager", syntax.Lossless: "islossless",
}

func headOf(n *syntax.Node) string {
	for n.Is(syntax.Apply) {
		n = n.Head()
	}
	switch {
	case n == nil:
		return ""
	case n.Is(syntax.Name, syntax.Infix, syntax.Prefix):
		_, base := syntax.SplitName(n.Text)
		return base
	}
	return fixedHeads[n.Kind]
}
