package proofir

import (
	"slices"

	"ecls/compiler/internal/catalog"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
)

// What a match loses in rank for each way in which it is less than perfect.
const (
	otherContract = 1 // the same procedures, but not the goal's very statement
	swappedSides  = 2
	otherLogic    = 2 // such as a hoare fact in a phoare goal
	genericFact   = 3 // a fact about any module of some type
	oneSideOnly   = 5 // an equivalence of which one procedure is in the goal
)

func (ir *IR) matchJudgement(signature *lemma.Signature) *Candidate {
	conclusion := signature.Conclusion
	paths := conclusion.Procedures()
	c := &Candidate{Name: signature.Name, Kind: view.Specification, Signature: signature}
	if !paths[0].Is(syntax.Path) { // about statements, such as a loop's induction hypothesis, and printed too briefly to match
		if len(ir.Goal.Programs) == 0 || goal.KindOf(conclusion) != ir.Goal.Kind {
			return nil
		}
		return c
	}
	m := ir.Matcher(signature)
	if len(paths) == 2 {
		c.Kind = view.Equivalence
		ir.matchPair(c, m, paths)
	} else {
		ir.matchSingle(c, m, paths, 0)
	}
	if c.Sites == nil && len(paths) == 2 && conclusion.Is(syntax.Equiv) {
		ir.matchSingle(c, m, paths, oneSideOnly)
	}
	if c.Sites == nil {
		return nil
	}
	if conclusion.Is(syntax.Lossless) {
		if c.Kind = view.Losslessness; c.Nearest().Depth > 0 && c.Nearest().Root().Role == Game {
			return nil // nearly every game has some, and they matter only once it is open
		}
	}
	if whole, ok := m.Formula(conclusion, finalConclusion(ir.Goal.Judgement()), c.Bindings); ok {
		c.Bindings, c.Whole, c.Distance = whole, true, 0
		return c
	}
	c.Distance += otherContract + ir.logicDistance(c)
	if !slices.ContainsFunc(paths, func(path *syntax.Node) bool { return !signature.Pattern(path).Module.IsGeneric() }) {
		if c.Distance += genericFact; c.Nearest().Depth > 0 || slices.Contains(c.Sites, nil) {
			return nil
		}
	}
	return c
}

func (ir *IR) logicDistance(c *Candidate) int {
	fact, wanted := goal.KindOf(c.Signature.Conclusion), ir.Goal.Kind
	if site := c.Nearest().Root(); site.Role == Subject {
		wanted = goal.KindOf(site.Term)
	}
	if fact == wanted || wanted == goal.Plain && fact != goal.Hoare && c.Kind != view.Losslessness {
		return 0
	}
	return otherLogic
}

// Nearest returns the matched site that is closest to the frontier.
func (c *Candidate) Nearest() *Site {
	var nearest *Site
	for _, site := range c.Sites {
		if site != nil && (nearest == nil || site.Distance < nearest.Distance) {
			nearest = site
		}
	}
	return nearest
}

// Farthest returns the matched site that has the most in its way.
func (c *Candidate) Farthest() *Site {
	farthest := c.Nearest()
	for _, site := range c.Sites {
		if site != nil && site.Distance > farthest.Distance {
			farthest = site
		}
	}
	return farthest
}

// IsDetermined reports whether the match gives every module argument.
func (c *Candidate) IsDetermined() bool {
	return c.Signature == nil || !slices.ContainsFunc(c.Signature.Names(lemma.ModuleParameter), func(name string) bool {
		_, bound := c.Bindings.Module(name)
		return !bound
	})
}

// IsSwapped reports whether an equivalence has the goal's left procedure on its right.
func (c *Candidate) IsSwapped() bool {
	return len(c.Sites) == 2 && c.Sites[0] != nil && c.Sites[1] != nil && c.Sites[0].Side > c.Sites[1].Side
}

func (c *Candidate) improve(distance int, b match.Bindings, sites ...*Site) {
	if c.Sites == nil || distance < c.Distance {
		c.Distance, c.Bindings, c.Sites = distance, b, sites
	}
}

// matchPair finds the two sites, on different sides, that are nearest to the frontier.
func (ir *IR) matchPair(c *Candidate, m match.Matcher, paths []*syntax.Node) {
	for _, left := range ir.Sites {
		b, ok := m.Procedure(paths[0], left.Procedure, match.Bindings{})
		if !ok || left.Role == Game && left.Distance > 0 {
			continue
		}
		for _, right := range ir.Sites {
			distance := max(left.Distance, right.Distance)
			if left.Side > right.Side {
				distance += swappedSides
			}
			if left.Side == right.Side || c.Sites != nil && distance >= c.Distance {
				continue
			}
			if both, ok := m.Procedure(paths[1], right.Procedure, b); ok {
				c.improve(distance, both, left, right)
			}
		}
	}
}

// matchSingle finds the nearest site of any one of the paths. Half an equivalence counts only in the goal itself.
func (ir *IR) matchSingle(c *Candidate, m match.Matcher, paths []*syntax.Node, penalty int) {
	for i, path := range paths {
		for _, site := range ir.Sites {
			if len(paths) == 2 && (site.Depth > 0 || m.Signature.Pattern(path).Module.IsGeneric()) {
				continue
			}
			if b, ok := m.Procedure(path, site.Procedure, match.Bindings{}); ok {
				sites := make([]*Site, len(paths))
				sites[i] = site
				c.improve(site.Distance+penalty, b, sites...)
			}
		}
	}
}

// distributions returns those that a formula goal says are lossless.
func (ir *IR) distributions() []*syntax.Node {
	var found []*syntax.Node
	for application := range finalConclusion(ir.Goal.Conclusion.Tree).All(syntax.Apply) {
		head := catalog.HeadOf(application)
		if head == "is_lossless" || head == "weight" || head == "mu" && application.Last().Label() == "predT" {
			found = append(found, application.Arguments()[0])
		}
	}
	return found
}

func (ir *IR) addDistributionFacts() {
	for _, distribution := range ir.distributions() {
		for _, name := range ir.withHypotheses(ir.Catalog().AboutDistribution(catalog.HeadOf(distribution))) {
			if c := ir.Match(name); c != nil && ir.Candidate(name) == nil {
				ir.Candidates = append(ir.Candidates, c)
			}
		}
	}
}

func (ir *IR) matchDistribution(signature *lemma.Signature) *Candidate {
	m := ir.Matcher(signature)
	for _, distribution := range ir.distributions() {
		if b, ok := m.Formula(catalog.LosslessDistribution(signature.Conclusion), distribution, match.Bindings{}); ok {
			_, whole := m.Formula(signature.Conclusion, finalConclusion(ir.Goal.Conclusion.Tree), b)
			return &Candidate{Name: signature.Name, Kind: view.Losslessness, Signature: signature, Bindings: b, Formula: distribution, Whole: whole}
		}
	}
	return nil
}
