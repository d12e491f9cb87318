package rules

import (
	"cmp"
	"slices"
	"strings"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "apply", On: lookedUp, Yields: beforeSplit, Propose: func(s *site) []andor.Move { return s.applications(s.relevant) }})
	register(rule{Name: "rewrite", On: lookedUp, Yields: beforeSplit, Propose: (*site).rewriting})
}

const (
	maxRewrites = 16
	// goodRewrite is the least odds of a rewrite that is worth going on with, and goingOn then its name.
	goodRewrite = 0.45
	goingOn     = "rewrite/going-on"
)

// use is a way to bring a lemma to bear on a goal.
type use struct {
	fact *relevance.Fact
	// reversed says that an equation is used from right to left, or that the goal is one side of an equivalence.
	reversed bool
	name     string
	odds     float64
}

func likeliestFirst(uses []use) []use {
	slices.SortStableFunc(uses, func(a, b use) int { return cmp.Compare(b.odds, a.odds) })
	return uses
}

func (s *site) using(u use, move andor.Move) andor.Move {
	if move.Uses = []string{}; !s.has(u.fact.Name) {
		move.Uses = []string{u.fact.Name}
	}
	return move
}

// trust is lower for each premise that has to be proved, and higher for what the author stated.
func (s *site) trust(fact *relevance.Fact, b match.Bindings) float64 {
	trust, perPremise := odds("rewrite/library"), odds("rewrite/library-premise")
	if fact.Own {
		trust, perPremise = 1, odds("rewrite/own-premise")
	}
	for _, premise := range fact.Rule().Premises() {
		premise = fact.Rule().Instance(premise, b)
		if !term.Contains(term.Group(s.subject.Facts...), premise) && term.Has(premise, syntax.Name, syntax.Side) {
			trust *= perPremise
		}
	}
	return trust
}

// determines matches a part of a rule. It has to bind every variable, which EasyCrypt insists on.
func determines(rule *relevance.Fact, pattern, t *syntax.Node) (match.Bindings, bool) {
	b, ok := rule.Match(pattern, t)
	return b, ok && !slices.ContainsFunc(rule.Parameters, func(p lemma.Parameter) bool {
		_, isModule := b.Module(p.Name)
		return p.Kind != lemma.PremiseParameter && p.Node.Text != "_" && b.Value(p.Name) == nil && !isModule
	})
}

// applications applies the hypotheses and the lemmas whose conclusion is the goal.
func (s *site) applications(lemmas []*relevance.Fact) (moves []andor.Move) {
	var uses []use
	for _, fact := range slices.Concat(s.facts, lemmas) {
		if u, ok := s.application(fact); ok {
			uses = append(uses, u)
		}
	}
	for _, u := range firstOf(likeliestFirst(uses), 5) {
		move := times(min(u.odds, 1), step("apply/premises", "apply %s", u.fact.Name))
		switch {
		case u.reversed:
			move = times(min(u.odds, 1), step("apply/view", "apply/%s", u.fact.Name))
		case len(u.fact.Premises()) == 0:
			moves = append(moves, s.using(u, closer("apply/exact", "exact %s", u.fact.Name)))
			continue
		}
		moves = append(moves, s.using(u, tagged(tagApply, move)))
	}
	if s.node.Since(tagApply) > 3 {
		moves = scaled(odds("apply/deep"), moves)
	}
	return fading(odds("apply/next"), moves)
}

// application rates a lemma by how much of the goal it describes. At 1 that is enough for the full odds.
func (s *site) application(fact *relevance.Fact) (use, bool) {
	const perPart, most, enough = 0.12, 0.7, 0.44
	for _, rule := range slices.Compact([]*relevance.Fact{fact, fact.Rule()}) {
		patterns := []*syntax.Node{rule.Conclusion}
		if term.IsOp(rule.Conclusion, "<=>") {
			patterns = append(patterns, rule.Conclusion.Kids...)
		}
		for i, pattern := range patterns {
			if b, ok := determines(rule, pattern, s.claim); ok && !rule.Takes(term.Head(pattern)) {
				return use{fact: fact, reversed: i > 0, odds: min(perPart*float64(rule.FixedParts(pattern)), most) * s.trust(fact, b) / enough}, true
			}
		}
	}
	return use{}, false
}

func (s *site) rewriting() []andor.Move {
	moves := append(s.rewriteMoves(s.relevant), s.consequences()...)
	// A formula that is half way to a normal form is best taken all the way.
	if s.node.Via.Tag == tagRewrite && !s.isConjunction() && len(moves) > 0 && moves[0].Odds >= goodRewrite {
		moves[0] = renamed(goingOn, moves[0])
	}
	return moves
}

func (s *site) rewriteMoves(lemmas []*relevance.Fact) (moves []andor.Move) {
	if s.node.Since(tagRewrite) >= maxRewrites {
		return nil
	}
	for _, u := range firstOf(s.rewrites(slices.Concat(s.facts, lemmas)), 10) {
		move := andor.Move{Rule: u.name, Odds: u.odds, Tactic: "rewrite " + u.String() + " /="}
		if len(u.fact.Premises()) > 0 {
			move.Tactic = "rewrite " + u.String() + " //="
		}
		// Most orders of the same rules end in the same goal.
		moves = append(moves, s.using(u, rivalling(tagRewrite, tagged(tagRewrite, move))))
	}
	return moves
}

// String writes the use as an argument of rewrite.
func (u use) String() string {
	if u.reversed {
		return "-" + u.fact.Name
	}
	return u.fact.Name
}

// consequences applies an induction hypothesis to its premise. The solvers cannot, if that holds a function.
func (s *site) consequences() (moves []andor.Move) {
	for _, ih := range s.hypothesesOfInduction() {
		at := slices.IndexFunc(s.facts, func(fact *relevance.Fact) bool {
			return len(ih.Parameters) > 0 && term.Same(fact.Statement, ih.Parameters[0].Node)
		})
		if at >= 0 {
			moves = append(moves, tagged(tagRewrite, step("rewrite/consequence", "have {%s} %[1]s := %[1]s %s", ih.Name, s.facts[at].Name)))
		}
	}
	return moves
}

// rewrites returns the ways in which the facts can rewrite a part of the goal, the most promising first.
func (s *site) rewrites(facts []*relevance.Fact) (uses []use) {
	parts := s.rewritableParts()
	for _, fact := range facts {
		rule := fact.Rule()
		from, to := rule.Sides()
		if b, ok := firstMatch(rule, from, parts); ok {
			name := kindOfRewrite(rule, from, to)
			uses = append(uses, use{fact, false, name, odds(name) * s.trust(fact, b)})
		}
		if b, ok := firstMatch(rule, to, parts); ok && term.IsOp(rule.Conclusion, "=", "<=>") {
			name := kindOfRewrite(rule, to, from)
			uses = append(uses, use{fact, true, name, odds(name) * s.trust(fact, b) * odds("rewrite/reversed")})
		}
	}
	return likeliestFirst(uses)
}

func (s *site) rewritableParts() []*syntax.Node {
	bound := term.Bound(s.claim)
	var parts []*syntax.Node
	term.Walk(s.claim, func(part *syntax.Node) bool {
		// EasyCrypt does not rewrite what mentions a bound variable.
		if len(parts) < 400 && !term.Captures(part, bound) {
			parts = append(parts, part)
			if term.Base(term.Head(part)) == "mu" && len(part.Arguments()) == 2 && part.Last().Is(syntax.Fun) {
				// EasyCrypt sees through the notations for one value and for all values.
				qualifier := strings.TrimSuffix(term.Head(part), "mu")
				parts = append(parts, term.Applied(qualifier+"mu1", part.Arguments()...), term.Applied(qualifier+"weight", term.FirstArgument(part)))
			}
		}
		return true
	})
	return parts
}

// firstMatch matches one side of a rule against the first of the parts that it can rewrite.
func firstMatch(rule *relevance.Fact, from *syntax.Node, parts []*syntax.Node) (match.Bindings, bool) {
	if rule.Takes(term.Head(from)) || from.Is(syntax.Number) || term.IsTrue(from) || from.Label() == "false" {
		return match.Bindings{}, false
	}
	for _, part := range parts {
		if part.Kind != from.Kind || part.Text != from.Text {
			continue
		}
		if b, ok := determines(rule, from, part); ok {
			return b, true
		}
	}
	return match.Bindings{}, false
}

func kindOfRewrite(rule *relevance.Fact, from, to *syntax.Node) string {
	isCompound, isCommon := rule.FixedParts(from) > 1, relevance.IsCommon(term.Head(from))
	has := func(test func(symbol string) bool) bool { return slices.ContainsFunc(term.Symbols(from), test) }
	switch {
	case rule.Matches(from, to) && !to.Is(syntax.Name):
		return "rewrite/endless" // as commutativity is
	case term.Size(to) < term.Size(from) && (isCompound || len(rule.Premises()) == 0):
		return "rewrite/shrinks"
	case term.Size(to) < term.Size(from):
		return "rewrite/shrinks-anything"
	case isCompound && term.Head(from) == term.Head(to) && rule.FixedParts(from) == rule.FixedParts(to):
		return "rewrite/rearranges" // as associativity does
	case from.Is(syntax.Infix) && !has(func(symbol string) bool { return !slices.Contains(term.Symbols(to), symbol) }):
		return "rewrite/only-grows" // as distributivity does
	case isCompound && (!isCommon || has(func(symbol string) bool { return !rule.Takes(symbol) && !relevance.IsBasic(symbol) })):
		return "rewrite/specific"
	case len(rule.Binders()) == 0 || rule.Own && !isCommon:
		return "rewrite/defines"
	}
	return "rewrite/other"
}
