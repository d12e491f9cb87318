package proofir

import (
	"cmp"
	"slices"

	"ecls/compiler/internal/view"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
)

// What a fact about probabilities loses in rank.
const (
	termsLeftOver = 1 // some of its Pr terms are not in the goal
	openModules   = 2 // the goal does not give all its modules
	otherEvent    = 3 // no event of it is the goal's
	perHop        = 5 // each lemma between it and the goal
)

// Limits on the search for chains of lemmas.
const (
	maxHops  = 6
	maxGames = 24
)

// matchProbabilities matches as many of a fact's Pr terms as it can with some games, under one set of bindings.
func (ir *IR) matchProbabilities(signature *lemma.Signature, games []*Site) *Candidate {
	terms, m := Probabilities(signature.Conclusion), ir.Matcher(signature)
	whole, isWhole := m.Formula(signature.Conclusion, finalConclusion(ir.Goal.Conclusion.Tree), match.Bindings{})
	var all []*Candidate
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
			c.rank()
			all = append(all, c)
		}
	}
	if len(all) == 0 {
		return nil
	}
	slices.SortStableFunc(all, func(a, b *Candidate) int { return cmp.Or(a.Distance-b.Distance, b.matched()-a.matched()) })
	all[0].Others = all[1:]
	return all[0]
}

func kindOf(conclusion *syntax.Node) view.ResourceKind {
	if conclusion.Is(syntax.Infix) && conclusion.Text == "=" &&
		len(Probabilities(conclusion.Left())) > 0 && len(Probabilities(conclusion.Right())) > 0 {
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
	if m.Signature.Pattern(terms[i].Path()).Module.IsGeneric() {
		return false
	}
	for _, game := range games {
		if b, ok := m.Procedure(terms[i].Path(), game.Procedure, c.Bindings); ok && !slices.Contains(c.Sites, game) {
			b, _ = m.Formula(terms[i].ArgumentGroup(), game.Term.ArgumentGroup(), b)
			c.Bindings, _ = m.Formula(terms[i].Memory(), game.Term.Memory(), b)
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
	if !c.IsDetermined() {
		c.Distance += openModules
	}
}

// hop is a game that a chain of lemmas leads to from one of the goal's.
type hop struct {
	site *Site
	// path is empty unless each lemma on the way compares just two probabilities, all in one direction.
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
			for _, next := range ir.cross(at, c) {
				if !ir.arrive(next) && !slices.ContainsFunc(queue, next.repeats) {
					queue = append(queue, next)
				}
			}
		}
	}
}

func (h hop) repeats(other hop) bool {
	return (h.path.From == "" || h.from == other.from) && h.site.Term.String() == other.site.Term.String()
}

// cross goes over a lemma to the other games that it speaks of.
func (ir *IR) cross(at hop, c *Candidate) []hop {
	var hops []hop
	for i, other := range Probabilities(c.Signature.Conclusion) {
		if c.Sites[i] != nil || !c.Bindings.Instance(c.Signature.Pattern(other.Path())).Module.IsGround() || at.site.Distance >= maxHops*perHop {
			continue
		}
		term := ir.Matcher(c.Signature).Instance(other, c.Bindings)
		next := hop{from: at.from, site: &Site{
			Procedure: lemma.ProcedureOf(term.Path()), Role: Game, Term: term, Parent: at.site, Distance: at.site.Distance + perHop,
		}}
		if relation := relationTo(c.Signature.Conclusion, i); relation != "" && at.path.From != "" && !turns(at.path, relation) {
			next.path = view.Bridge{From: at.path.From, Hops: append(slices.Clip(at.path.Hops), view.Hop{Lemma: c.Name, Relation: relation, To: term.String()})}
		}
		hops = append(hops, next)
	}
	return hops
}

// relationTo reads "Pr = Pr" or "Pr <= Pr" towards one of its sides. It is "" for any other formula.
func relationTo(f *syntax.Node, side int) string {
	if !f.Is(syntax.Infix) || !f.Left().Is(syntax.Pr) || !f.Right().Is(syntax.Pr) {
		return ""
	}
	return map[string][2]string{"=": {"=", "="}, "<=": {">=", "<="}}[f.Text][side]
}

func turns(path view.Bridge, relation string) bool {
	return relation != "=" && slices.ContainsFunc(path.Hops, func(h view.Hop) bool { return h.Relation != "=" && h.Relation != relation })
}

// arrive reports whether a hop lands on a game of the goal, and records the first bridge between each two.
func (ir *IR) arrive(h hop) bool {
	for _, game := range ir.games() {
		if _, same := ir.Matcher(&lemma.Signature{}).Formula(h.site.Term, game.Term, match.Bindings{}); !same || game.Distance > 0 {
			continue
		}
		to := game.Term.String()
		known := slices.ContainsFunc(ir.Bridges, func(b view.Bridge) bool { return b.From == h.path.From && b.Hops[len(b.Hops)-1].To == to })
		if h.path.From != "" && game.Side > h.from.Side && !known {
			h.path.Hops[len(h.path.Hops)-1].To = to
			ir.Bridges = append(ir.Bridges, h.path)
		}
		return true
	}
	return false
}
