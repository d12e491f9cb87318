package proofir

import (
	"slices"

	"ecls/compiler/internal/library"
	"ecls/compiler/internal/match"
	"ecls/compiler/internal/syntax"
	"ecls/compiler/internal/view"
)

// What a fact about probabilities loses in rank.
const (
	termsLeftOver = 1 // some of its Pr terms are not in the goal
	otherEvent    = 3 // no event of it is the goal's
	perHop        = 5 // each lemma between it and the goal
)

// Limits on the search for chains of lemmas.
const (
	maxHops  = 6
	maxGames = 16
)

// matchProbabilities matches as many of a fact's Pr terms as it can with some games, under one set of bindings.
func (ir *IR) matchProbabilities(signature *library.Signature, games []*Site) *Candidate {
	terms, m := Probabilities(signature.Conclusion), ir.Matcher(signature)
	whole, isWhole := m.Formula(signature.Conclusion, finalConclusion(ir.Goal.Conclusion.Tree), match.Bindings{})
	var best *Candidate
	for first := range terms {
		for _, game := range games {
			c := &Candidate{
				Name: signature.Name, Kind: kindOf(signature.Conclusion), Signature: signature, Bindings: whole, Whole: isWhole,
				Sites: make([]*Site, len(terms)), Exact: make([]bool, len(terms)),
			}
			if !c.matchTerm(m, terms, first, []*Site{game}) {
				continue
			}
			for i := range terms {
				if i != first {
					c.matchTerm(m, terms, i, games)
				}
			}
			if c.rank(); best == nil || c.Distance < best.Distance || c.Distance == best.Distance && c.matched() > best.matched() {
				best = c
			}
		}
	}
	return best
}

func kindOf(conclusion *syntax.Node) view.ResourceKind {
	if conclusion.Is(syntax.Infix) && conclusion.Text == "=" &&
		len(Probabilities(conclusion.Kid(0))) > 0 && len(Probabilities(conclusion.Kid(1))) > 0 {
		return view.BridgeLemma
	}
	return view.Bound
}

// matchTerm matches the term at i with a game: with its event too if it can, and else by its procedure.
func (c *Candidate) matchTerm(m match.Matcher, terms []*syntax.Node, i int, games []*Site) bool {
	for _, game := range games {
		if b, ok := m.Formula(terms[i], game.Term, c.Bindings); ok && !slices.Contains(c.Sites, game) {
			c.Bindings, c.Sites[i], c.Exact[i] = b, game, true
			return true
		}
	}
	if m.Signature.Pattern(terms[i].Kid(0)).Module.IsGeneric() {
		return false
	}
	for _, game := range games {
		if b, ok := m.Procedure(terms[i].Kid(0), game.Procedure, c.Bindings); ok && !slices.Contains(c.Sites, game) {
			b, _ = m.Formula(terms[i].Kid(1), game.Term.Kid(1), b)
			c.Bindings, _ = m.Formula(terms[i].Kid(2), game.Term.Kid(2), b)
			c.Sites[i] = game
			return true
		}
	}
	return false
}

func (c *Candidate) matched() int {
	count := 0
	for i, site := range c.Sites {
		if site != nil {
			count++
		}
		if c.Exact[i] {
			count++
		}
	}
	return count
}

func (c *Candidate) rank() {
	if c.Whole {
		return
	}
	c.Distance = c.Nearest().Distance
	if slices.Contains(c.Sites, nil) {
		c.Distance += termsLeftOver
	}
	if !slices.Contains(c.Exact, true) {
		c.Distance += otherEvent
	}
}

// hop is a game that a chain of lemmas leads to from one of the goal's.
type hop struct {
	site *Site
	path view.Bridge
	from *Site
}

// addBridges follows the lemmas that compare two probabilities away from the goal's games, breadth first.
// The lemmas on the way become candidates, and each chain that ends at another game of the goal is a bridge.
func (ir *IR) addBridges() {
	var queue []hop
	for _, game := range ir.games() {
		if game.Distance == 0 {
			queue = append(queue, hop{game, view.Bridge{From: game.Term.String()}, game})
		}
	}
	for i := 0; i < len(queue) && i < maxGames; i++ {
		at := queue[i]
		for _, name := range ir.factsAbout([]*Site{at.site}) {
			signature := ir.Library.Lemma(name)
			if signature == nil || len(Probabilities(signature.Conclusion)) == 0 {
				continue
			}
			c := ir.matchProbabilities(signature, []*Site{at.site})
			if c == nil || !slices.Contains(c.Exact, true) {
				continue
			}
			if ir.Candidate(name) == nil {
				ir.Candidates = append(ir.Candidates, c)
			}
			if next, ok := ir.cross(at, c); ok && !ir.arrive(next) && !slices.ContainsFunc(queue, next.repeats) {
				queue = append(queue, next)
			}
		}
	}
}

func (h hop) repeats(other hop) bool {
	return h.from == other.from && h.site.Term.String() == other.site.Term.String()
}

// cross goes over a lemma "Pr = Pr" or "Pr <= Pr" to its other side.
func (ir *IR) cross(at hop, c *Candidate) (hop, bool) {
	f := c.Signature.Conclusion
	if !f.Is(syntax.Infix) || f.Text != "=" && f.Text != "<=" || !f.Kid(0).Is(syntax.Pr) || !f.Kid(1).Is(syntax.Pr) ||
		len(c.Sites) != 2 || len(at.path.Hops) == maxHops {
		return hop{}, false
	}
	other, relation := f.Kid(1), f.Text
	if c.Sites[0] == nil {
		other, relation = f.Kid(0), map[string]string{"=": "=", "<=": ">="}[relation]
	}
	turns := slices.ContainsFunc(at.path.Hops, func(h view.Hop) bool { return h.Relation != "=" && relation != "=" && h.Relation != relation })
	if turns || !c.Bindings.Instance(c.Signature.Pattern(other.Kid(0))).Module.IsGround() {
		return hop{}, false
	}
	term := ir.Matcher(c.Signature).Instance(other, c.Bindings)
	site := &Site{Procedure: library.ProcedureOf(term.Kid(0)), Role: Game, Term: term, Parent: at.site, Distance: at.site.Distance + perHop}
	at.path.Hops = append(slices.Clip(at.path.Hops), view.Hop{Lemma: c.Name, Relation: relation, To: term.String()})
	return hop{site, at.path, at.from}, true
}

// arrive reports whether a hop lands on a game of the goal, and records the first bridge between each two.
func (ir *IR) arrive(h hop) bool {
	for _, game := range ir.games() {
		if _, same := ir.Matcher(&library.Signature{}).Formula(h.site.Term, game.Term, match.Bindings{}); !same || game.Distance > 0 {
			continue
		}
		to := game.Term.String()
		known := slices.ContainsFunc(ir.Bridges, func(b view.Bridge) bool { return b.From == h.path.From && b.Hops[len(b.Hops)-1].To == to })
		if game.Side > h.from.Side && !known {
			h.path.Hops[len(h.path.Hops)-1].To = to
			ir.Bridges = append(ir.Bridges, h.path)
		}
		return true
	}
	return false
}
