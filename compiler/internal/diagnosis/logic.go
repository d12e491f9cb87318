package diagnosis

import (
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/library"
	"ecls/compiler/internal/match"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// noMatch explains a rewrite that finds nothing, from the side of the equation that it looks for.
func (q *inquiry) noMatch() {
	all := q.applications()
	switch {
	case q.pattern.End > 0:
		q.patternMismatch(all)
		return
	case len(all) == 0 || q.step.Tactic.Label() != "rewrite":
		q.add("This is %s", describeGoal(q.ir))
		return
	}
	a := all[0]
	equation := a.signature.Conclusion
	if a.candidate == nil && q.consumed(a) {
		return
	}
	if goal.KindOf(equation) != goal.Plain {
		q.say(codeNoMatch, "%s is a judgement, not an equation", a.name)
		q.offer(q.otherMoves(a)...)
		return
	}
	sought, other := equation, (*syntax.Node)(nil)
	if equation.Is(syntax.Infix) && (equation.Text == "=" || equation.Text == "<=>") {
		sought, other = equation.Left(), equation.Right()
	}
	reversed := a.Term.Has(syntax.Minus)
	if reversed && other != nil {
		sought, other = other, sought
	}
	q.say(codeNoMatch, "%s looks for %s, which the goal does not contain", a.name, quote(sought.String()))
	if len(a.written) > 0 {
		q.found.Message += " with these arguments"
	}
	if other != nil && q.occurs(a.signature, other) {
		q.add("It does contain the other side, %s", quote(other.String()))
	}
	q.found.Related = append(q.found.Related, DeclaredAt(q.ir.Scope, a.name)...)
	q.offer(slices.Concat(q.reversal(a.Use), q.rebindings(a, false)[:1], q.preparing("move=> *", "simplify"))...)
}

// patternMismatch explains an intro pattern or a view that does not suit the assumption on top of the goal.
func (q *inquiry) patternMismatch(all []application) {
	pattern, noun := q.Sentence.Text(q.pattern.Span), "pattern"
	if q.says("cannot apply view") && strings.HasPrefix(pattern, "/") {
		noun = "view"
	}
	q.say(codeNoMatch, "the %s %s does not apply: %s", noun, quote(pattern), q.top())
	if i := slices.IndexFunc(all, func(a application) bool { return q.pattern.Contains(a.Name.Start) }); i >= 0 {
		q.add("%s states `%s`", all[i].name, elide(all[i].signature.Statement.String(), longestHypothesis))
		q.found.Related = append(q.found.Related, DeclaredAt(q.ir.Scope, all[i].name)...)
	}
	if q.InFile {
		q.found.Span = q.pattern.Span
	}
}

// occurs reports whether a side of an equation, other than a bare variable, matches a part of the goal.
func (q *inquiry) occurs(signature *library.Signature, side *syntax.Node) (found bool) {
	m := q.ir.Matcher(signature)
	syntax.Walk(q.ir.Goal.Judgement(), func(part *syntax.Node) bool {
		if _, ok := m.Formula(side, part, match.Bindings{}); ok && signature.Parameter(side.Label()) == nil {
			found = true
		}
		return !found
	})
	return found
}

// reversal proposes rewriting in the other direction.
func (q *inquiry) reversal(use chain.Use) []proposal {
	if use.Term == nil {
		return nil
	}
	edit := source.Edit{Span: source.Span{Start: use.Term.Start, End: use.Term.Start}, Text: "-"}
	if before := q.Sentence.Text(source.Span{Start: q.step.Start, End: use.Term.Start}); use.Term.Has(syntax.Minus) {
		sign := q.step.Start + strings.LastIndex(before, "-")
		edit = source.Edit{Span: source.Span{Start: sign, End: sign + 1}}
	}
	return []proposal{{"Rewrite in the other direction", []source.Edit{edit}}}
}

func (q *inquiry) nothingToIntroduce() {
	if q.pattern.End == 0 {
		q.say(codeNothingToIntro, "%s needs a premise on top of the goal, and this is %s", q.tactic(), describeGoal(q.ir))
		return
	}
	q.say(codeNothingToIntro, "nothing is left for %s to introduce: by then the goal is %s", quote(q.Sentence.Text(q.pattern.Span)), describeGoal(q.ir))
	if len(q.ir.Goal.Programs) > 0 {
		q.add("Its precondition becomes a premise only after `skip`")
		q.offer(q.preparing("skip")...)
	}
	if q.pattern.Previous > q.step.Tactic.End || q.step.Tactic.Text != "move" {
		extra := source.Span{Start: q.pattern.Previous, End: q.step.End}
		q.offer(proposal{"Remove " + quote(q.Sentence.Text(extra)), []source.Edit{{Span: extra}}})
	}
}

// top describes the first premise or variable of the goal.
func (q *inquiry) top() string {
	parameters := library.NewSignature("", q.ir.Goal.Conclusion.Tree).Parameters
	switch {
	case len(parameters) == 0:
		return "nothing is on top of the goal, which is " + describeGoal(q.ir)
	case parameters[0].Kind == library.PremiseParameter:
		return "on top of the goal is the premise `" + elide(parameters[0].Describe(), longestHypothesis) + "`"
	}
	return "on top of the goal is the variable " + quote(strings.TrimSuffix(parameters[0].Label()+" : "+parameters[0].Describe(), " : "))
}

func (q *inquiry) nothingToEliminate() {
	const cases = "Only a conjunction, a disjunction, an existential, a tuple or a value of an inductive type has cases"
	switch {
	case q.pattern.End > 0:
		q.say(codeNothingToElim, "the pattern %s does not fit: %s", quote(q.Sentence.Text(q.pattern.Span)), q.top())
	case len(q.step.Tactic.Kids) == 0:
		q.say(codeNothingToElim, "%s finds no cases: %s", q.tactic(), q.top())
	default:
		q.say(codeNothingToElim, "%s finds no cases in its argument", q.tactic())
	}
	if !q.says("right number") {
		q.add(cases)
	}
}

func (q *inquiry) nameClash() {
	if h := q.ir.Goal.Hypothesis(quoted(q.words)); h != nil {
		q.say(codeNameClash, "the context already has %s", quote(h.Name+": "+h.Text))
		fresh := h.Name + "'"
		for q.ir.Goal.Hypothesis(fresh) != nil {
			fresh += "'"
		}
		for binder := range q.step.Tree.All(syntax.Binder, syntax.MemoryBinder) {
			if binder.Text == h.Name {
				q.offer(q.replacing(binder.Span, fresh))
			}
		}
	}
}

// goalsRemain shows what is left where a `by`, a `done` or an `exact` had to close its goals.
func (q *inquiry) goalsRemain() {
	steps := slices.DeleteFunc(q.Sentence.Steps(), func(s chain.Step) bool { return s.Start >= q.Span.End })
	if q.Before == nil || len(steps) == 0 {
		return
	}
	last := steps[len(steps)-1]
	prefix := q.Sentence.Through(last)
	if !q.says("[by]") || last.Tactic.Text == "done" || last.Tactic.Text == "exact" {
		prefix = q.Sentence.Before(last.Start)
	}
	before, _ := q.Before.Goals(q.ctx)
	after, _ := projection.Run(q.ctx, q.Before, prefix)
	if after == nil {
		return
	}
	goals, _ := after.Goals(q.ctx)
	if left := projection.Created(len(before), goals); len(left) > 0 {
		q.say(codeGoalsRemain, "this has to close its goals, and %s", summarize(left))
	}
	if tokens := q.Sentence.Tokens(); q.blamed() != "" && strings.HasPrefix(q.blamed(), "by") {
		i := slices.IndexFunc(tokens, func(t source.Token) bool { return t.Start == q.Span.Start })
		q.offer(proposal{"Remove `by`", []source.Edit{{Span: source.Span{Start: q.Span.Start, End: tokens[min(i+1, len(tokens)-1)].Start}}}})
	}
}

// summarize says how many goals are open, and what the first few are.
func summarize(goals []string) string {
	const shown, longest = 3, 160
	text := view.CountGoals(len(goals)) + " is open:"
	if len(goals) > 1 {
		text = view.CountGoals(len(goals)) + " are open:"
	}
	for i, printed := range goals[:min(len(goals), shown)] {
		g := goal.Parse(printed)
		summary := g.Judgement().String()
		if len(g.Programs) > 0 {
			summary = fmt.Sprintf("%s. %s", g.Kind, frontiers(g))
		}
		text += fmt.Sprintf("\n  %d. %s", i+1, view.Abridge(summary, longest))
	}
	return text
}

func (q *inquiry) incomplete() {
	if q.Before == nil {
		return
	}
	if goals, _ := q.Before.Goals(q.ctx); len(goals) > 0 {
		q.say(diag.CodeUnfinishedProof, "the proof ends while %s", summarize(goals))
	}
}

func (q *inquiry) noGoal() {
	if q.Before == nil {
		return
	}
	if step, _ := projection.Preceding(q.ctx, q.Before, nil); step != nil && q.InFile && step.Span.End > 0 {
		q.say(codeGoalCount, "no goal is left for this step: line %d closed the last one", q.Place.Source.Lines().Line(step.Span.Start)+1)
		q.relate(step.Span, "this closed the last goal")
	}
}

func (q *inquiry) goalCount() {
	if q.Before == nil {
		return
	}
	// The step that is blamed may be the whole chain, so look at the last one that still runs.
	before, _ := q.Before.Goals(q.ctx)
	for _, step := range slices.Backward(q.Sentence.Steps()) {
		if after, _ := projection.Run(q.ctx, q.Before, q.Sentence.Through(step)); after != nil {
			goals, _ := after.Goals(q.ctx)
			left := projection.Created(len(before), goals)
			q.add("After %s, %s", quote(q.Sentence.Text(step.Span)), strings.TrimSuffix(summarize(left), ":"))
			return
		}
	}
}
