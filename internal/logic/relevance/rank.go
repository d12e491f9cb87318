package relevance

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

// load asks for the lemmas about a goal's symbols. With wide, it also asks about arithmetic, and
// about the symbols that the best lemmas bring in.
func (v View) load(p *profile, wide bool) {
	for _, symbol := range p.order {
		definitions := v.Definitions(symbol)
		if !common[symbol] && !slices.ContainsFunc(definitions, (*Definition).isPattern) && (wide || p.weights[symbol] > 0.4) {
			v.search(symbol)
		}
	}
	for _, symbols := range []struct{ goal, ask string }{{"mu", "mu"}, {"mu1", "mu"}, {"Distr.mu1", "mu"}, {"weight", "mu"}, {`(\in)`, "mem"}, {"( * )", "( * )"}, {"(+)", "(+)"}} {
		if p.weights[symbols.goal] > 0 && wide {
			v.search(symbols.ask)
		}
	}
}

// rarity says how much a shared symbol counts: more the fewer lemmas have it.
func (v View) rarity(symbol string) float64 {
	count, searched := v.searched[symbol]
	switch {
	case common[symbol] || arithmetic[symbol] && !strings.HasPrefix(symbol, "(%"):
		return 0.3
	case !searched:
		return 1
	}
	return 0.4 + 3/math.Log2(float64(count)+3)
}

type scored struct {
	*Fact
	score float64
}

// Relevant returns the lemmas of plain logic that bear on a goal, the most relevant first.
func (v View) Relevant(subject Subject, wide bool) []*Fact {
	p := v.profileOf(subject)
	v.load(p, wide)
	ranked := v.rank(p)
	// What the best lemmas speak of is likely to come up next.
	for i, neighbour := range ranked[:min(len(ranked), 6)] {
		if i < 3 {
			p.foresee(neighbour.Rule(), subject)
		}
		weight := inNeighbour
		if neighbour.Own {
			weight = inOwnNeighbour
		}
		for _, symbol := range neighbour.symbols {
			if !isLogical(symbol) {
				p.add(symbol, weight)
			}
		}
	}
	v.load(p, wide)
	return diversify(v.rank(p), p)
}

// Sort orders some facts by their relevance to a goal. Those that have none keep their order, at the end.
func (v View) Sort(facts []*Fact, subject Subject) {
	places := map[string]int{}
	for i, fact := range v.Relevant(subject, false) {
		places[fact.key] = i - rankedLemmas
	}
	slices.SortStableFunc(facts, func(a, b *Fact) int { return places[a.key] - places[b.key] })
}

const rankedLemmas = 160

func (v View) rank(p *profile) []scored {
	var ranked []scored
	for _, fact := range v.facts {
		if score := v.overlap(fact, p); score > 0 {
			ranked = append(ranked, scored{fact, score})
		}
	}
	byScore := func(a, b scored) int { return cmp.Compare(b.score, a.score) }
	slices.SortStableFunc(ranked, byScore)
	ranked = ranked[:min(len(ranked), 2*rankedLemmas)]
	for i := range ranked {
		ranked[i].score *= 1 + trigger(ranked[i].Fact, p)
	}
	slices.SortStableFunc(ranked, byScore)
	return ranked[:min(len(ranked), rankedLemmas)]
}

// overlap is high for a short lemma that speaks of the goal's rare symbols and of little else.
func (v View) overlap(fact *Fact, p *profile) float64 {
	if isPrinciple := fact.Takes(term.Head(fact.Conclusion)); isPrinciple || fact.AboutPrograms || !p.reaches(fact) {
		return 0
	}
	shared, foreign := 0.4*fact.Nearness, 0.0
	for _, symbol := range fact.symbols {
		weight := p.weights[symbol]
		switch shared += weight * v.rarity(symbol); {
		case isLogical(symbol) || weight > inNeighbour:
		case common[symbol] || isProperty(fact, symbol):
			foreign += 0.25
		default:
			foreign += 1 - weight
		}
	}
	fit := 1 / (1 + float64(fact.size)/80)
	for _, name := range fact.types {
		if !p.types[name] {
			fit *= 0.5
		} else if !commonTypes[name] && shared > 0 {
			shared += 0.25
		}
	}
	score := fit * shared / (shared + 2*foreign + 0.6)
	switch {
	case fact.Own:
		score *= 1.5
	case strings.Contains(fact.Name, "."):
		score *= 0.85
	}
	return score
}

// isProperty reports whether the symbol only names what the lemma says of its operators, as
// `commutative` and `is_lossless` do.
func isProperty(fact *Fact, symbol string) bool {
	return strings.HasPrefix(symbol, "is_") || fact.unfolded != nil && term.Head(fact.Conclusion) == symbol
}

// trigger rewards a lemma that has a compound part which matches the goal, since a solver will
// instantiate it there.
func trigger(fact *Fact, p *profile) float64 {
	best, rule := 0.0, fact.Rule()
	term.Walk(rule.Conclusion, func(pattern *syntax.Node) bool {
		head := term.Head(pattern)
		if len(pattern.Kids) == 0 || isLogical(head) {
			return true
		}
		if slices.ContainsFunc(p.parts[head], func(part *syntax.Node) bool { return rule.Matches(pattern, part) }) {
			worth := 0.45 * float64(min(rule.FixedParts(pattern), 3)-1)
			if term.Same(pattern, rule.Conclusion.First()) || pattern == rule.Conclusion {
				worth = 1.3*worth + 0.1
			}
			if common[head] {
				worth /= 2
			}
			best = max(best, worth)
		}
		return true
	})
	return best
}

// diversify reorders a ranking so that no one symbol's lemmas fill its head.
func diversify(ranked []scored, p *profile) []*Fact {
	uses := map[string]float64{}
	worth := func(s scored) float64 {
		least := math.Inf(1)
		for _, symbol := range s.symbols {
			if p.weights[symbol] > inNeighbour && !common[symbol] {
				least = min(least, uses[symbol])
			}
		}
		if math.IsInf(least, 1) {
			least = uses[""]
		}
		return s.score / (1 + 0.08*least)
	}
	var facts []*Fact
	for len(ranked) > 0 {
		best := 0
		for i := range min(len(ranked), 60) {
			if worth(ranked[i]) > worth(ranked[best]) {
				best = i
			}
		}
		for _, symbol := range ranked[best].symbols {
			uses[symbol]++
		}
		uses[""] += 0.3
		facts, ranked = append(facts, ranked[best].Fact), slices.Delete(ranked, best, best+1)
	}
	return facts
}
