package library

import (
	"cmp"
	"slices"
	"strings"

	"ecls/agentd/internal/builtin/term"
)

// Use is a way to bring a lemma to bear on a goal.
type Use struct {
	Lemma *Lemma
	// Reversed says that an equation is used from right to left.
	Reversed bool
	// Odds is the chance that this is a step forward.
	Odds float64
}

func (l *Lemma) rule() *Lemma {
	if l.unfolded != nil {
		return l.unfolded
	}
	return l
}

// Rewrites returns the lemmas that can rewrite a part of goal, the most promising first.
func Rewrites(lemmas []*Lemma, goal *term.Term, facts []*term.Term) []Use {
	bound := term.Bound(goal)
	var parts []*term.Term
	term.Walk(goal, func(part *term.Term) bool {
		// EasyCrypt does not rewrite what mentions a bound variable.
		if len(parts) < 400 && !term.Captures(part, bound) {
			parts = append(parts, part)
			if term.Base(term.Head(part)) == "mu" && part.Kid(2).Is(term.Fun) {
				// EasyCrypt sees through the notations for one value and for all values.
				qualifier := strings.TrimSuffix(term.Head(part), "mu")
				parts = append(parts, term.Applied(qualifier+"mu1", part.Kid(1), part.Kid(2)), term.Applied(qualifier+"weight", part.Kid(1)))
			}
		}
		return true
	})
	var uses []Use
	for _, lemma := range lemmas {
		rule := lemma.rule()
		from, to := rule.sides()
		if bindings := rule.firstMatch(from, parts); bindings != nil {
			uses = append(uses, Use{lemma, false, rule.rewriteOdds(from, to) * trust(lemma, bindings, facts)})
		}
		if bindings := rule.firstMatch(to, parts); bindings != nil && term.IsOp(rule.Conclusion, "=", "<=>") {
			uses = append(uses, Use{lemma, true, rule.rewriteOdds(to, from) * trust(lemma, bindings, facts) / 4})
		}
	}
	return likeliestFirst(uses)
}

func likeliestFirst(uses []Use) []Use {
	slices.SortStableFunc(uses, func(a, b Use) int { return cmp.Compare(b.Odds, a.Odds) })
	return uses
}

// trust is lower for each premise that has to be proved, and higher for what the author stated.
func trust(lemma *Lemma, bindings term.Bindings, facts []*term.Term) float64 {
	trust, perPremise := 0.85, 0.55
	if lemma.Own {
		trust, perPremise = 1, 0.8
	}
	for _, premise := range lemma.rule().Premises {
		premise = bindings.Apply(premise)
		isKnown := slices.ContainsFunc(facts, func(fact *term.Term) bool { return term.Contains(fact, premise) })
		if !isKnown && len(term.Collect(premise, term.Name, term.Side)) > 0 {
			trust *= perPremise
		}
	}
	return trust
}

// sides reads a conclusion as an equation. Any other fact rewrites to true or false.
func (l *Lemma) sides() (from, to *term.Term) {
	switch c := l.Conclusion; {
	case term.IsOp(c, "=", "<=>"):
		return c.Kid(0), c.Kid(1)
	case c.Is(term.Prefix) && c.Text == "!":
		return c.Kid(0), term.Named("false")
	default:
		return c, term.Named("true")
	}
}

// firstMatch matches one side of the lemma against the first of the parts that it can rewrite.
func (l *Lemma) firstMatch(from *term.Term, parts []*term.Term) term.Bindings {
	open := l.Open()
	if _, isVariable := open[term.Head(from)]; isVariable || from.Is(term.Number) || term.IsTrue(from) || from.Label() == "false" {
		return nil
	}
	for _, part := range parts {
		if part.Kind == from.Kind && part.Text == from.Text {
			if bindings := open.Match(from, part); l.isDetermined(bindings) {
				return bindings
			}
		}
	}
	return nil
}

func (l *Lemma) rewriteOdds(from, to *term.Term) float64 {
	open := l.Open()
	isCompound := fixedParts(from, open) > 1
	switch {
	case open.Match(from, to) != nil && !to.Is(term.Name):
		return 0.04 // It can go on for ever, as commutativity does.
	case term.Size(to) < term.Size(from) && (isCompound || len(l.Premises) == 0):
		return 0.9
	case term.Size(to) < term.Size(from):
		return 0.25
	case isCompound && term.Head(from) == term.Head(to) && fixedParts(from, open) == fixedParts(to, open):
		return 0.12 // It only rearranges, as associativity does.
	case from.Is(term.Infix) && !slices.ContainsFunc(term.Symbols(from), func(symbol string) bool { return !slices.Contains(term.Symbols(to), symbol) }):
		return 0.2 // It grows and gets rid of nothing, as distributivity does.
	case isCompound && (!common[term.Head(from)] || !onlyCommon(from, open)):
		return 0.6
	case len(l.Binders) == 0 || l.Own && !common[term.Head(from)]:
		return 0.45
	}
	return 0.1
}

func onlyCommon(pattern *term.Term, open term.Bindings) bool {
	return !slices.ContainsFunc(term.Symbols(pattern), func(symbol string) bool {
		_, isVariable := open[symbol]
		return !isVariable && !common[symbol] && !isLogical(symbol)
	})
}

// isDetermined reports whether a match has bound every variable, which EasyCrypt insists on.
func (l *Lemma) isDetermined(bindings term.Bindings) bool {
	return bindings != nil && !slices.ContainsFunc(l.Binders, func(b *term.Term) bool { return bindings[b.Text] == nil && b.Text != "_" })
}

// Applications returns the lemmas whose conclusion is the goal, the most promising first. A
// Reversed one is an equivalence, one side of which is the goal.
func Applications(lemmas []*Lemma, goal *term.Term, facts []*term.Term) []Use {
	var uses []Use
	for _, lemma := range lemmas {
		for _, rule := range slices.Compact([]*Lemma{lemma, lemma.rule()}) {
			open, conclusion := rule.Open(), rule.Conclusion
			patterns := []*term.Term{conclusion}
			if term.IsOp(conclusion, "<=>") {
				patterns = append(patterns, conclusion.Kids...)
			}
			at := slices.IndexFunc(patterns, func(pattern *term.Term) bool {
				_, isVariable := open[term.Head(pattern)]
				return !isVariable && rule.isDetermined(open.Match(pattern, goal))
			})
			if at >= 0 {
				specific := min(0.12*float64(fixedParts(patterns[at], open)), 0.7)
				uses = append(uses, Use{lemma, at > 0, specific * trust(lemma, open.Match(patterns[at], goal), facts) / 0.55})
				break
			}
		}
	}
	return likeliestFirst(uses)
}
