// Package proofir is the second pass. It gives the focus a typed meaning.
//
// Its input is a parsed goal and the Scope of the proof. Its output, an IR, has three levels: the
// goal's layer; the structure of that layer, as the Sites at which a procedure is, or can become,
// the matter at hand; and the Candidates, which are the facts whose statements match those sites.
// A candidate is relevant. Whether it can be used here is for the next pass to find out.
package proofir

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"ecls/compiler/internal/catalog"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
)

// Place is a position in a proof, with all that is known there without the checker.
type Place struct {
	Source *source.Source
	Offset int
	Index  index.Scope
	Cache  *lemma.Cache
}

// Scope is what a proof can refer to. It serves one request, on one goroutine.
type Scope struct {
	Place
	Library *lemma.Library
}

// Open returns the scope of the proof that a checker state is in.
func (p Place) Open(ctx context.Context, at checker.Prober) Scope {
	return Scope{p, lemma.Open(ctx, p.Cache, at, p.parameterNames)}
}

func (p Place) parameterNames(lemma string) []string {
	var names []string
	if d := p.Index.Lookup(index.Lemma, lemma); d != nil && d.Statement() != nil {
		for _, parameter := range p.Index.Signature(d).Parameters {
			names = append(names, parameter.Name)
		}
	}
	return names
}

// Catalog returns the lemmas about programs in scope.
func (s Scope) Catalog() *catalog.Catalog {
	return lemma.Remember(s.Library, "catalog", func() *catalog.Catalog { return catalog.Build(s.Index) })
}

// HasImplicits reports whether a pragma before the place lets proof terms leave out the values that can be inferred.
func (p Place) HasImplicits() bool {
	on := false
	for _, sentence := range p.Source.Sentences[:p.Source.CountBefore(p.Offset)] {
		if sentence.Head == "pragma" && strings.Contains(p.Source.Slice(sentence.Span), "implicits") {
			on = strings.Contains(p.Source.Slice(sentence.Span), "+")
		}
	}
	return on
}

// PathOf returns the file that holds a declaration's text, or "" if it is the place's own.
func (p Place) PathOf(d *index.Decl) string {
	if d.File.Source == p.Source {
		return ""
	}
	return d.File.Path
}

// Declaration returns what a name stands for in the index, unless a hypothesis hides it.
func (s Scope) Declaration(kinds index.Kind, name string) *index.Decl {
	if s.Library.Hides(name) {
		return nil
	}
	return s.Index.Lookup(kinds, name)
}

// Matcher returns a matcher for the parts of a lemma.
func (s Scope) Matcher(signature *lemma.Signature) match.Matcher {
	return match.Matcher{Library: s.Library, Signature: signature, Forwarders: func(procedure string) []string {
		return s.Catalog().Forwarders(procedure)
	}}
}

// IR is a goal with its meaning.
type IR struct {
	// Scope sees the goal's hypotheses.
	Scope
	Goal  *goal.Goal
	Layer view.Layer
	Sites []*Site
	// Candidates are in order of their distance from the frontier.
	Candidates []*Candidate
	Bridges    []view.Bridge
}

// Candidate is a fact whose statement matches the goal's structure.
type Candidate struct {
	Name string
	Kind view.ResourceKind
	// Signature is nil for an invariant, which has a Formula.
	Signature *lemma.Signature
	Formula   *syntax.Node
	// Bindings are the arguments that the match determines.
	Bindings match.Bindings
	// Sites has, for each procedure or Pr term of the conclusion, the site that it matches, or nil.
	// A fact about a distribution or about open statements has none.
	Sites []*Site
	// Exact says of each Pr term that its event matches too.
	Exact []bool
	// Whole says that the conclusion is the goal's.
	Whole bool
	// Others are the same fact matched with other games of the goal.
	Others []*Candidate
	// Distance orders the candidates. It is 0 for a full match at the frontier.
	Distance int
}

// Build analyses a goal. Its error is a failure to reach the checker.
func Build(scope Scope, g *goal.Goal) (*IR, error) {
	ir := Outline(scope, g)
	for _, name := range ir.factsAbout(ir.Sites) {
		if c := ir.Match(name); c != nil {
			ir.Candidates = append(ir.Candidates, c)
		}
	}
	ir.addDistributionFacts()
	ir.addBridges()
	ir.addInvariants()
	slices.SortStableFunc(ir.Candidates, func(a, b *Candidate) int { return cmp.Compare(a.Distance, b.Distance) })
	return ir, ir.Library.Err()
}

// Outline finds a goal's layer and sites, and no candidates.
func Outline(scope Scope, g *goal.Goal) *IR {
	scope.Library = scope.Library.Under(g)
	ir := &IR{Scope: scope, Goal: g, Layer: LayerOf(g)}
	ir.findSites()
	return ir
}

// OutlineFocus is [Outline] for the first goal of a state. It is nil if the checker shows none.
func OutlineFocus(ctx context.Context, place Place, at checker.Prober) *IR {
	if goals, _ := at.Goals(ctx); len(goals) > 0 {
		return Outline(place.Open(ctx, at), goal.Parse(goals[0]))
	}
	return nil
}

// Candidate returns the candidate of that name, or nil.
func (ir *IR) Candidate(name string) *Candidate {
	for _, c := range ir.Candidates {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// Match matches one fact against the goal. It returns nil if the fact has no bearing on it.
func (ir *IR) Match(name string) *Candidate { return ir.MatchSignature(ir.Library.Lemma(name)) }

// MatchSignature is Match for a fact that has been looked up.
func (ir *IR) MatchSignature(signature *lemma.Signature) *Candidate {
	switch {
	case signature == nil:
		return nil
	case goal.KindOf(signature.Conclusion) != goal.Plain:
		return ir.matchJudgement(signature)
	case catalog.LosslessDistribution(signature.Conclusion) != nil:
		return ir.matchDistribution(signature)
	}
	return ir.matchProbabilities(signature, ir.games())
}

// Unmatched returns a fact with no bearing on the goal's sites as a candidate, so that it too can be given arguments.
func (ir *IR) Unmatched(signature *lemma.Signature) *Candidate {
	b, whole := ir.Matcher(signature).Formula(signature.Conclusion, finalConclusion(ir.Goal.Judgement()), match.Bindings{})
	return &Candidate{Name: signature.Name, Signature: signature, Bindings: b, Whole: whole}
}

// factsAbout names the hypotheses and lemmas that are worth matching against some sites.
func (ir *IR) factsAbout(sites []*Site) []string {
	if len(sites) == 0 && len(ir.Goal.Programs) == 0 {
		return nil
	} else if len(sites) == 0 {
		return ir.withHypotheses(nil)
	}
	var procedures []lemma.Procedure
	for _, site := range sites {
		procedures = append(procedures, ir.allSpellings(site.Procedure)...)
	}
	return ir.withHypotheses(ir.Catalog().About(ir.Index, procedures))
}

// FactsFor names the hypotheses, and the lemmas about the same procedures or distribution as a formula.
func (ir *IR) FactsFor(formula *syntax.Node) []string {
	if distribution := catalog.LosslessDistribution(formula); distribution != nil {
		return ir.withHypotheses(ir.Catalog().AboutDistribution(catalog.HeadOf(distribution)))
	}
	var procedures []lemma.Procedure
	for _, path := range formula.Procedures() {
		procedures = append(procedures, ir.allSpellings(lemma.ProcedureOf(path))...)
	}
	if len(procedures) == 0 {
		return ir.withHypotheses(nil)
	}
	return ir.withHypotheses(ir.Catalog().About(ir.Index, procedures))
}

// withHypotheses puts the goal's facts, the latest first, before some lemmas and in place of those that they hide.
func (ir *IR) withHypotheses(lemmas []string) []string {
	var names []string
	for _, h := range slices.Backward(ir.Goal.Hypotheses) {
		if h.Role == goal.Fact && IsNameable(h.Name) {
			names = append(names, h.Name)
		}
	}
	return append(names, slices.DeleteFunc(lemmas, func(name string) bool { return ir.Goal.Hypothesis(name) != nil })...)
}

// IsNameable reports whether a tactic can refer to the hypothesis of this name.
func IsNameable(name string) bool {
	tokens := source.Lex(name)
	return len(tokens) == 1 && (tokens[0].IsName() || tokens[0].Kind == source.Memory)
}

// allSpellings also spells out the aliases among a procedure's arguments.
func (ir *IR) allSpellings(p lemma.Procedure) []lemma.Procedure {
	all := ir.Library.Spellings(p)
	var unfold func(m lemma.Module)
	unfold = func(m lemma.Module) {
		for _, argument := range m.Args {
			aliases := ir.Library.Aliases(argument)
			for _, alias := range aliases[1:] {
				all = append(all, lemma.Procedure{Module: alias, Name: p.Name})
			}
			unfold(aliases[len(aliases)-1])
		}
	}
	unfold(all[len(all)-1].Module)
	return all
}
