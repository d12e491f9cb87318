package diagnosis

import (
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/spelling"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
)

// noMatch explains a rewrite that finds nothing, from the side of the equation that it looks for.
func (q *inquiry) noMatch() {
	all := q.applications()
	switch {
	case q.part.Kind == chain.Pattern || q.part.Kind == chain.View:
		q.patternMismatch(all)
		return
	case q.part.Kind != chain.Argument:
		return
	}
	if len(all) == 0 || all[0].Nested || all[0].Term.Has(syntax.Optional) {
		return
	}
	a := all[0]
	equation := a.signature.Conclusion
	if a.candidate == nil && q.consumed(a) {
		return
	}
	if goal.KindOf(equation) != goal.Plain {
		q.say(codeNoMatch, "%s is a judgement, not an equation", a.name)
		q.offer(q.otherMoves(a)...)
		return
	}
	if !q.says(reply.NothingToRewrite) {
		return
	}
	sought, other := equation, (*syntax.Node)(nil)
	if equation.Is(syntax.Infix) && (equation.Text == "=" || equation.Text == "<=>") {
		sought, other = equation.Left(), equation.Right()
	}
	if a.Term.Has(syntax.Minus) && other != nil {
		sought, other = other, sought
	}
	where, within := "the goal", q.ir.Goal.Judgement()
	if q.isOnHypothesis() {
		where, within = q.step.Tactic.Last().Text, nil
		if h := q.ir.Goal.Hypothesis(where); h != nil {
			within = h.Formula
		}
	}
	q.say(codeNoMatch, "%s looks for %s, and EasyCrypt finds no instance of it in %s", a.name, quote(sought.String()), where)
	if len(a.written) > 0 {
		q.found.Message += " with these arguments"
	} else if q.occurs(a.signature, sought, within) {
		q.add("A part of it is printed alike, but is not the same to EasyCrypt")
	}
	q.cite(a.name)
	// A side that is a bare variable matches anything.
	demand := proofAdvances
	if other != nil && q.occurs(a.signature, other, within) {
		demand = partPasses
		q.add("The other side, %s, has the form of a part of %s", quote(other.String()), where)
	} else if other != nil && a.signature.Parameter(other.Label()) == nil {
		demand = sentencePasses
	}
	q.guess(demand, q.reversal(a.Use)...)
	q.offer(q.rebindings(a, false)[:1]...)
}

// occurs reports whether a side of an equation, other than a bare variable, matches a part of a formula.
func (q *inquiry) occurs(signature *lemma.Signature, side, formula *syntax.Node) (found bool) {
	m := q.ir.Matcher(signature)
	syntax.Walk(formula, func(part *syntax.Node) bool {
		if _, ok := m.Formula(side, part, match.Bindings{}); ok && signature.Parameter(side.Label()) == nil {
			found = true
		}
		return !found
	})
	return found
}

// reversal proposes rewriting in the other direction.
func (q *inquiry) reversal(use chain.Use) []proposal {
	if use.Term == nil || q.part.Kind != chain.Argument || use.Nested {
		return nil
	}
	marks := q.Sentence.Text(source.Span{Start: q.part.Start, End: use.Name.Start})
	sign := q.part.Start + strings.LastIndex(marks, ":") + 1 // after a choice of goals
	edit := source.Insertion(sign, "-")
	if use.Term.Has(syntax.Minus) {
		sign = q.part.Start + strings.LastIndex(marks, "-")
		edit = source.Edit{Span: source.Span{Start: sign, End: sign + 1}}
	}
	return []proposal{{"Rewrite in the other direction", []source.Edit{edit}}}
}

// probabilityRules are the names that `rewrite Pr[…]` takes in every supported release.
var probabilityRules = strings.Fields("mu_eq mu_sub mu_false mu_not mu_or mu_disjoint mu_split mu_ge0 mu_le1 muE mu1_le_eq_mu1 mu_has_le")

func (q *inquiry) probabilityRule() {
	name, _ := reply.Named(q.Message)
	q.say(q.found.Code, "`Pr[…]` takes no lemma in scope, but one of these names: %s", strings.Join(probabilityRules, ", "))
	span, ok := q.spanOf(name)
	if !ok {
		return
	}
	q.found.Span = span
	q.offerNames(span, spelling.Nearest(name, probabilityRules))
	for _, other := range slices.DeleteFunc(slices.Clone(probabilityRules), func(string) bool { return q.mended() }) {
		q.guess(proofAdvances, q.replacing(span, other))
	}
}
