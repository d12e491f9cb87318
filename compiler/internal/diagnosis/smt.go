package diagnosis

import (
	"slices"
	"strings"
	"time"

	"ecls/compiler/internal/catalog"
	"ecls/compiler/internal/projection"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic"
)

// smtLimit is the least of the checker's time for one try of smt. A fix should pass well inside any project's own timeout.
const smtLimit = 600 * time.Millisecond

// smt explains a failed call to the provers, and looks for lemmas with which it succeeds.
func (q *inquiry) smt() {
	g := q.ir.Goal
	if g.Kind != goal.Plain {
		q.add("The provers know nothing of programs, and this is %s", describeGoal(q.ir))
		q.offer(q.preparing("skip", "auto")...)
		return
	}
	hints, editable := q.hints()
	if !editable {
		return
	}
	q.add("They see the hypotheses, the definitions, and only the lemmas that smt is given")
	if q.SkipFixes {
		return
	}
	relevant := slices.DeleteFunc(q.relevantLemmas(), func(name string) bool { return slices.Contains(hints, name) })
	if needed := q.sufficient(hints, relevant); needed != nil {
		q.add("They succeed with %s", enumerate(needed, "and"))
		p := q.withHints(hints, needed)
		p.title = "Give smt " + strings.Join(needed, ", ")
		q.offer(p)
	}
}

// hints returns the lemmas of a step "smt(a b)". A last pattern "/#" has none. Any other form is not editable.
func (q *inquiry) hints() (names []string, editable bool) {
	if q.pattern.End > 0 {
		return nil, q.Sentence.Text(q.pattern.Span) == "/#" && q.pattern.End == q.step.End
	}
	tactic := q.step.Tactic
	if tactic.Label() != "smt" || len(tactic.Kids) != 1 || !tactic.First().Is(syntax.Group) {
		return nil, false
	}
	return strings.Fields(strings.Trim(q.Sentence.Text(tactic.First().Span), "()")), true
}

func (q *inquiry) withHints(hints, more []string) proposal {
	edit := source.Edit{Span: q.step.Tactic.Span, Text: "smt(" + strings.Join(slices.Concat(hints, more), " ") + ")"}
	if q.pattern.End > 0 {
		edit = source.Edit{Span: source.Span{Start: q.pattern.Previous, End: q.pattern.End}, Text: "; " + edit.Text}
	}
	return proposal{edits: []source.Edit{edit}}
}

// relevantLemmas ranks the lemmas in scope by the symbols that they share with the goal.
func (q *inquiry) relevantLemmas() []string {
	const most = 12
	var context []*syntax.Node
	for _, h := range q.ir.Goal.Hypotheses {
		context = append(context, h.Formula)
	}
	ranked := catalog.Relevant(q.Place.Index, q.ir.Goal.Conclusion.Tree, context)
	return ranked[:min(len(ranked), most)]
}

// sufficient returns a small part of some lemmas with which the step succeeds, or nil.
func (q *inquiry) sufficient(hints, lemmas []string) []string {
	const few = 3
	ctx := q.limited(smtLimit)
	passes := func(more []string) bool {
		_, outcome, _ := projection.Try(ctx, q.Before, q.through(q.withHints(hints, more)))
		return outcome.Accepted
	}
	switch {
	case len(lemmas) > few && passes(lemmas[:few]):
		lemmas = lemmas[:few]
	case len(lemmas) == 0 || !passes(lemmas):
		return nil
	}
	return tactic.Fewest(lemmas, func(more []string) bool { return len(more) > 0 && hasTime(q) && passes(more) })
}

// hasTime reports whether one more try leaves enough time to check the fix itself.
func hasTime(q *inquiry) bool {
	deadline, bounded := q.ctx.Deadline()
	return !bounded || time.Until(deadline) > 2*smtLimit
}
