package nav

import (
	"slices"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

// SignatureHelp shows what is being applied at a cursor.
type SignatureHelp struct {
	Label string
	// Parameters are spans of Label.
	Parameters []source.Span
	// Active is the index of the argument at the cursor. It may be past the last parameter.
	Active int
	Doc    string
}

// SignatureHelp describes the innermost application around offset of a lemma, hypothesis, operator or procedure.
func (v View) SignatureHelp(offset int) (SignatureHelp, bool) {
	site := uses.SiteAt(v.File, offset)
	if site == nil {
		return SignatureHelp{}, false
	}
	for _, n := range slices.Backward(site.Path) {
		head, arguments := n.First(), syntax.Rest(n)
		switch {
		case n.Is(syntax.Call) && n.Path().Is(syntax.Path):
			head, arguments = n.Path().Last(), n.Arguments()
		case n.Is(syntax.Pr) && n.ArgumentGroup().End == offset && n.Path().Is(syntax.Path):
			head, arguments = n.Path().Last(), n.Arguments()
		case !n.Is(syntax.Term, syntax.Apply):
			continue
		}
		if use := useOf(site, head); use != nil && len(arguments) > 0 {
			if help, ok := helpFor(use); ok {
				help.Active = len(arguments) - 1
				return help, true
			}
		}
	}
	return SignatureHelp{}, false
}

func useOf(site *uses.Site, head *syntax.Node) *uses.Use {
	if !head.Is(syntax.Name, syntax.LemmaName, syntax.Segment) {
		return nil
	}
	return site.Uses[head.Start]
}

func helpFor(use *uses.Use) (SignatureHelp, bool) {
	if use.Local != nil && use.Local.Statement != nil {
		return lemmaHelp(use.Written, lemma.Written(nil, use.Local.Statement)), true
	}
	d := use.Decl
	if d == nil {
		return SignatureHelp{}, false
	}
	var help SignatureHelp
	switch signature := use.Scope.Signature(d); {
	case signature != nil:
		help = lemmaHelp(use.Written, signature)
	case d.Kind == index.Procedure && d.Node().Is(syntax.Proc):
		help = procedureHelp(d)
	case d.Kind == index.Operator && d.Maker == nil && d.Node().Is(syntax.Operator):
		help = operatorHelp(use.Written, d.Node())
	}
	help.Doc = d.Doc()
	return help, len(help.Parameters) > 0
}

func (h *SignatureHelp) add(before, parameter string) {
	h.Label += before
	h.Parameters = append(h.Parameters, source.Span{Start: len(h.Label), End: len(h.Label) + len(parameter)})
	h.Label += parameter
}

func lemmaHelp(name string, signature *lemma.Signature) SignatureHelp {
	help := SignatureHelp{Label: name}
	for _, parameter := range signature.Parameters {
		text := oneLine(parameter.String())
		if parameter.Kind == lemma.PremiseParameter {
			text = "(_ : " + text + ")"
		}
		help.add(" ", text)
	}
	help.Label += " : " + oneLine(signature.Conclusion.String())
	return help
}

func operatorHelp(name string, n *syntax.Node) SignatureHelp {
	help := SignatureHelp{Label: name}
	for _, binder := range n.Binders().Items() {
		help.add(" ", binder.Declaration())
	}
	result, before := n.Type(), " : "
	for ; result.Is(syntax.TypeArrow); result, before = result.Right(), " -> " {
		text := result.Left().String()
		if result.Left().Is(syntax.TypeArrow) {
			text = "(" + text + ")"
		}
		help.add(before, text)
	}
	if result != nil {
		help.Label += before + result.String()
	}
	return help
}

func procedureHelp(d *index.Decl) SignatureHelp {
	help := SignatureHelp{Label: d.Name + "("}
	for d.Target() != nil {
		d = d.Target()
	}
	n, before := d.Node(), ""
	for _, binder := range n.Binders().Items() {
		help.add(before, bare(binder))
		before = ", "
	}
	if help.Label += ")"; n.Type() != nil {
		help.Label += " : " + n.Type().String()
	}
	return help
}
