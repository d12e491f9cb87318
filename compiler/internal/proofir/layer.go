package proofir

import (
	"ecls/compiler/internal/view"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
)

// LayerOf classifies a goal. A formula takes the layer of what it concludes, below its quantifiers and premises.
func LayerOf(g *goal.Goal) view.Layer {
	for _, program := range g.Programs {
		if program.Frontier().Callee() != nil {
			return view.Call
		}
	}
	conclusion := finalConclusion(g.Conclusion.Tree)
	switch {
	case len(g.Programs) > 0:
		return view.Body
	case len(g.Procedures) > 0 || goal.KindOf(conclusion) != goal.Plain:
		return view.Judgement
	case len(Probabilities(g.Conclusion.Tree)) > 0:
		return view.Probability
	}
	return view.Logic
}

// IsAboutPrograms reports whether a fact concludes a judgement, or something about a Pr term.
func IsAboutPrograms(fact *lemma.Signature) bool {
	return goal.KindOf(fact.Conclusion) != goal.Plain || len(Probabilities(fact.Conclusion)) > 0
}

// Probabilities returns the distinct Pr terms of a formula, in order.
func Probabilities(formula *syntax.Node) []*syntax.Node {
	var terms []*syntax.Node
	seen := map[string]bool{}
	for term := range formula.All(syntax.Pr) {
		if text := term.String(); !seen[text] {
			seen[text] = true
			terms = append(terms, term)
		}
	}
	return terms
}

func finalConclusion(formula *syntax.Node) *syntax.Node {
	return lemma.Written(nil, formula).Conclusion
}
