package diagnosis

import (
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// way is some tactics that leave one goal in place of the one that the failing part got.
type way struct {
	tactics []string
	at      checker.Prober
}

// guessPrelude looks for the fewest routine steps after which the failing part passes as it is written.
func (q *inquiry) guessPrelude() {
	const longest, mostWays = 3, 12
	ways, seen := []way{{at: q.at}}, map[string]bool{goal.Claim(q.ir.Goal.Text): true}
	for i := 0; i < min(len(ways), mostWays) && !q.mended(); i++ {
		from, g := ways[i], q.focus(ways[i].at)
		if g == nil {
			continue
		}
		opening := openers(g)
		for _, next := range slices.Concat(opening, q.restatements(g)) {
			outcome := q.try(from.at, next)
			if !outcome.Accepted || len(outcome.Goals) != len(q.goals(q.at)) || seen[goal.Claim(outcome.Goals[0])] {
				continue
			}
			seen[goal.Claim(outcome.Goals[0])] = true
			to := way{append(slices.Clip(from.tactics), next), outcome.After}
			if q.try(to.at, q.part.Alone).Accepted && q.offer(q.preparing(strings.Join(to.tactics, "; "))...) {
				return
			}
			if len(to.tactics) < longest && slices.Contains(opening, next) {
				ways = append(ways, to)
			}
		}
	}
	q.guessSplit()
}

// openers lists the steps that take a goal towards the next layer, and need no choice of the author's.
func openers(g *goal.Goal) []string {
	switch top := g.Conclusion.Tree; {
	case len(g.Procedures) > 0:
		return []string{"proc", "proc*"}
	case len(g.Programs) > 0:
		return []string{"wp", "sp", "skip", "inline *", "auto"}
	case isQuantified(top):
		return []string{"move=> ?", "move=> *", "rewrite /="}
	case len(slices.Collect(top.All(syntax.Pr))) > 0:
		return []string{"byequiv=> //", "byphoare=> //"}
	}
	return []string{"rewrite /=", "move=> *"}
}

func isQuantified(formula *syntax.Node) bool {
	return formula.Is(syntax.Forall) || formula.Label() == "=>"
}

// restatements lists the steps that put a formula in other words: turned round, pointwise, or with a definition unfolded.
func (q *inquiry) restatements(g *goal.Goal) []string {
	const mostUnfolded = 8
	if g.Kind != goal.Plain || q.isOnHypothesis() {
		return nil
	}
	var steps []string
	top := g.Conclusion.Tree
	isLemma := func(name string) bool { return q.Place.Index.Lookup(index.Lemma, name) != nil }
	if top.Label() == "=" || top.Label() == "<>" {
		steps = append(steps, "rewrite eq_sym", "apply fun_ext", "rewrite eq_iff")
	} else if symmetry := top.Head().Label() + "_sym"; isLemma(symmetry) {
		steps = append(steps, "apply "+symmetry)
	}
	var unfoldings []string
	for name := range top.All(syntax.Name) {
		step := "rewrite /" + name.Text
		if d := q.Place.Index.Lookup(index.Operator, name.Text); d != nil && d.Node().Axiom() != nil {
			step = "rewrite " + d.Node().Axiom().Text
		} else if (d == nil || d.Node().Body() == nil) && !isDefinition(g.Hypothesis(name.Text)) {
			continue
		}
		if !slices.Contains(unfoldings, step) && len(unfoldings) < mostUnfolded {
			unfoldings = append(unfoldings, step)
		}
	}
	return append(steps, unfoldings...)
}

func isDefinition(h *goal.Hypothesis) bool { return h != nil && h.Role == goal.Definition }

// guessSplit takes a conjunction apart, for a part that suits one side of it. It proves the first if the part is for the second.
func (q *inquiry) guessSplit() {
	top, split := q.ir.Goal.Conclusion.Tree, "split"
	if len(syntax.Conjuncts(top)) < 2 || q.mended() {
		return
	}
	if top.Label() == "&&" || top.Right().Label() == "=>" && syntax.Equal(top.Left(), top.Right().Left()) {
		split = "split=> [|_]" // the first conjunct comes again as a premise
	}
	first := q.try(q.at, split).After
	if first == nil {
		return
	}
	selector := "first"
	if !q.try(first, q.part.Alone).Accepted {
		if selector = "last"; !q.try(first, "admit. "+q.part.Alone).Accepted {
			return
		}
		if closer := q.closer([]checker.Prober{first}); closer != "" && q.offer(q.preparing(split+"; first by "+closer)...) {
			return
		}
	}
	if q.part.StartsStep() {
		q.guess(sentencePasses, q.changing(q.step.Span, source.Insertion(q.step.Start, split+"; "+selector+" ")))
	}
}
