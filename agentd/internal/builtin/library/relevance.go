package library

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// Subject is a goal, as far as the choice of lemmas goes.
type Subject struct {
	At         compiler.Prober
	Conclusion *term.Term
	Facts      []*term.Term
	// Variables maps the variables of the context to their types.
	Variables map[string]*term.Term
}

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[strings.ReplaceAll(word, "_*_", " * ")] = true
	}
	return set
}

// Logical symbols say nothing about a goal. Common ones say little, and are in too many lemmas to search for.
var (
	logical    = setOf(`(=) (<>) (=>) (<=>) (/\) (\/) (&&) (||) [!] true false res witness tt`)
	arithmetic = setOf(`(+) (-) (_*_) (/) [-] (<) (<=) (>) (>=) (%/) (%%) %r inv min max b2i oget (::) [] Some None ` + "\"`|_|\"")
	common     = setOf(`(+) (-) (_*_) (/) [-] (<) (<=) (>) (>=) %r inv (::) [] Some None (\in) (\notin) mu mu1 weight Distr.mu1 Distr.weight predT "[]" ` + "\"`|_|\"")
)

var commonTypes = setOf("int bool unit real list option distr fset fmap")

// IsBasic reports whether a symbol belongs to logic or to the arithmetic that everybody has.
func IsBasic(symbol string) bool { return isLogical(symbol) || common[symbol] }

// NeedsLemmas reports whether a goal has an operator that the solvers know little about.
func NeedsLemmas(subject Subject) bool {
	dividesByVariable := term.Any(subject.Conclusion, func(t *term.Term) bool { return term.IsOp(t, "%%", "%/") && !t.Kid(1).Is(term.Number) })
	return dividesByVariable || slices.ContainsFunc(term.Symbols(subject.Conclusion), func(symbol string) bool {
		_, isVariable := subject.Variables[symbol]
		return !isVariable && !isLogical(symbol) && !arithmetic[symbol]
	})
}

func isLogical(symbol string) bool { return logical[symbol] || symbol == "" }

// load asks for the lemmas about a goal's symbols. With wide, it also asks about arithmetic, and
// about the symbols that the best lemmas bring in.
func (l *Library) load(ctx context.Context, at compiler.Prober, p *profile, wide bool) {
	for _, symbol := range p.order {
		definitions := l.Definitions(ctx, at, symbol)
		if !common[symbol] && !slices.ContainsFunc(definitions, (*Definition).isPattern) && (wide || p.weights[symbol] > 0.4) {
			l.search(ctx, at, symbol)
		}
	}
	for _, symbols := range []struct{ goal, ask string }{{"mu", "mu"}, {"mu1", "mu"}, {"Distr.mu1", "mu"}, {"weight", "mu"}, {`(\in)`, "mem"}, {"( * )", "( * )"}, {"(+)", "(+)"}} {
		if p.weights[symbols.goal] > 0 && wide {
			l.search(ctx, at, symbols.ask)
		}
	}
}

// rarity says how much a shared symbol counts: more the fewer lemmas have it.
func (l *Library) rarity(symbol string) float64 {
	count, searched := l.searched["search "+symbol]
	switch {
	case common[symbol] || arithmetic[symbol] && !strings.HasPrefix(symbol, "(%"):
		return 0.3
	case !searched:
		return 1
	}
	return 0.4 + 3/math.Log2(float64(count)+3)
}

type scored struct {
	*Lemma
	score float64
}

// Relevant returns the lemmas of plain logic that bear on a goal, the most relevant first.
func (l *Library) Relevant(ctx context.Context, subject Subject, wide bool) []*Lemma {
	l.Own(ctx, subject.At)
	p := l.profileOf(ctx, subject)
	l.load(ctx, subject.At, p, wide)
	ranked := l.rank(p)
	// What the best lemmas speak of is likely to come up next.
	for i, neighbour := range ranked[:min(len(ranked), 6)] {
		if i < 3 {
			p.foresee(neighbour.rule(), subject)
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
	l.load(ctx, subject.At, p, wide)
	return diversify(l.rank(p), p)
}

// Sorted orders the lemmas that EasyCrypt has selected by their relevance to a goal. It leaves out
// those that their names do not reach.
func (l *Library) Sorted(ctx context.Context, subject Subject, names []string) []string {
	var lemmas []*Lemma
	// EasyCrypt lists the lemmas that it chose first at the end.
	for _, name := range slices.Backward(names) {
		if lemma := l.Named(ctx, subject.At, name); lemma != nil {
			lemmas = append(lemmas, lemma)
		}
	}
	places := map[string]int{}
	for i, lemma := range l.Relevant(ctx, subject, false) {
		places[lemma.Statement.String()] = i - rankedLemmas
	}
	ranked := make([]scored, len(lemmas))
	for i, lemma := range lemmas {
		ranked[i] = scored{lemma, float64(places[lemma.Statement.String()])}
	}
	slices.SortStableFunc(ranked, func(a, b scored) int { return cmp.Compare(a.score, b.score) })
	sorted := make([]string, len(ranked))
	for i, lemma := range ranked {
		sorted[i] = lemma.Name
	}
	return sorted
}

const rankedLemmas = 160

func (l *Library) rank(p *profile) []scored {
	var ranked []scored
	for _, lemma := range l.lemmas {
		if score := l.overlap(lemma, p); score > 0 {
			ranked = append(ranked, scored{lemma, score})
		}
	}
	byScore := func(a, b scored) int { return cmp.Compare(b.score, a.score) }
	slices.SortStableFunc(ranked, byScore)
	ranked = ranked[:min(len(ranked), 2*rankedLemmas)]
	for i := range ranked {
		ranked[i].score *= 1 + trigger(ranked[i].Lemma, p)
	}
	slices.SortStableFunc(ranked, byScore)
	return ranked[:min(len(ranked), rankedLemmas)]
}

// overlap is high for a short lemma that speaks of the goal's rare symbols and of little else.
func (l *Library) overlap(lemma *Lemma, p *profile) float64 {
	if _, isPrinciple := lemma.Open()[term.Head(lemma.Conclusion)]; isPrinciple || lemma.programs {
		return 0
	}
	if !p.reaches(lemma) {
		return 0
	}
	shared, foreign := 0.4*lemma.nearness, 0.0
	for _, symbol := range lemma.symbols {
		weight := p.weights[symbol]
		switch shared += weight * l.rarity(symbol); {
		case isLogical(symbol) || weight > inNeighbour:
		case common[symbol] || isProperty(lemma, symbol):
			foreign += 0.25
		default:
			foreign += 1 - weight
		}
	}
	fit := 1 / (1 + float64(lemma.size)/80)
	for _, name := range lemma.types {
		if !p.types[name] {
			fit *= 0.5
		} else if !commonTypes[name] && shared > 0 {
			shared += 0.25
		}
	}
	score := fit * shared / (shared + 2*foreign + 0.6)
	switch {
	case lemma.Own:
		score *= 1.5
	case strings.Contains(lemma.Name, "."):
		score *= 0.85
	}
	return score
}

// isProperty reports whether the symbol only names what the lemma says of its operators, as
// `commutative` and `is_lossless` do.
func isProperty(lemma *Lemma, symbol string) bool {
	return strings.HasPrefix(symbol, "is_") || lemma.unfolded != nil && term.Head(lemma.Conclusion) == symbol
}

// trigger rewards a lemma that has a compound part which matches the goal, since a solver will
// instantiate it there.
func trigger(lemma *Lemma, p *profile) float64 {
	best, rule := 0.0, lemma.rule()
	open := rule.Open()
	term.Walk(rule.Conclusion, func(pattern *term.Term) bool {
		head := term.Head(pattern)
		if len(pattern.Kids) == 0 || isLogical(head) {
			return true
		}
		if slices.ContainsFunc(p.parts[head], func(part *term.Term) bool { return open.Match(pattern, part) != nil }) {
			worth := 0.45 * float64(min(fixedParts(pattern, open), 3)-1)
			if term.Same(pattern, rule.Conclusion.Kid(0)) || pattern == rule.Conclusion {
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

// fixedParts counts what a pattern demands of a term: its symbols, literals and repeated variables.
func fixedParts(pattern *term.Term, open term.Bindings) int {
	count := 0
	seen := map[string]bool{}
	term.Walk(pattern, func(part *term.Term) bool {
		if _, isVariable := open[part.Text]; isVariable && part.Is(term.Name) && !seen[part.Text] {
			seen[part.Text] = true
		} else if !part.Is(term.Apply, term.Group) {
			count++
		}
		return true
	})
	return count
}

// diversify reorders a ranking so that no one symbol's lemmas fill its head.
func diversify(ranked []scored, p *profile) []*Lemma {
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
	var lemmas []*Lemma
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
		lemmas, ranked = append(lemmas, ranked[best].Lemma), slices.Delete(ranked, best, best+1)
	}
	return lemmas
}
