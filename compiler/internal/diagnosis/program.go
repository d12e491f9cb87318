package diagnosis

import (
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/liveness"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic/table"
	"ecls/internal/prose"
)

// describeGoal names the form of a goal, as a noun phrase.
func describeGoal(ir *proofir.IR) string {
	g := ir.Goal
	article := map[goal.Kind]string{goal.Hoare: "a", goal.PHoare: "a", goal.EHoare: "an", goal.Equiv: "an", goal.Eager: "an"}[g.Kind]
	switch top := g.Conclusion.Tree; {
	case len(g.Programs) > 0:
		return fmt.Sprintf("%s %s goal on open statements", article, g.Kind)
	case len(g.Procedures) > 0:
		return fmt.Sprintf("%s %s goal on whole procedures", article, g.Kind)
	case isQuantified(top):
		return "a formula with a quantifier or a premise still to introduce"
	case ir.Layer == view.Probability:
		return "a goal on probabilities, " + quote(g.Conclusion.Text)
	}
	return "the formula " + quote(g.Conclusion.Text)
}

// shape explains a tactic that meets another form of goal than its own.
func (q *inquiry) shape() {
	all := q.applications()
	if len(all) > 0 && q.ir.Goal.Kind != goal.Plain && q.elsewhere(all[0]) {
		return
	}
	if q.step.Side() > 0 && len(q.ir.Goal.Programs) == 1 {
		q.say(codeWrongSide, "a side is for a goal with two programs")
		q.side()
		return
	}
	if q.uptoBad() || q.guessVariant() {
		return
	}
	if form := table.Tactic(q.step.Tactic.Label()).Needs; q.part.Kind == chain.Tactic && lacks(q.ir.Goal, form) {
		q.say(codeGoalShape, "%s does not apply to %s. It works on %s", q.tactic(), describeGoal(q.ir), form)
	} else {
		q.say(codeGoalShape, "%s does not apply to %s", quote(q.partText()), describeGoal(q.ir))
	}
	var proposals []proposal
	for _, a := range all {
		if kind := goal.KindOf(a.signature.Conclusion); kind != goal.Plain {
			q.add("%s is a fact of %s logic, about %s", a.name, kind, subjectsOf(a))
			proposals = append(proposals, q.otherMoves(a)...)
		}
	}
	q.offer(proposals...)
}

// lacks reports whether a goal is surely not of a form that the table of tactics names.
func lacks(g *goal.Goal, form string) bool {
	probabilities := len(slices.Collect(g.Conclusion.Tree.All(syntax.Pr)))
	switch {
	case strings.Contains(form, "statements"):
		return len(g.Programs) == 0
	case strings.Contains(form, "procedures"):
		return len(g.Procedures) == 0
	case strings.Contains(form, "equiv judgement"):
		return g.Kind != goal.Equiv
	case strings.Contains(form, "judgement"):
		return g.Kind == goal.Plain
	case strings.Contains(form, "two Pr"):
		return probabilities < 2
	case strings.Contains(form, "one Pr"):
		return probabilities == 0
	}
	return form != ""
}

// uptoBad explains a `byequiv` that lacks its bad event, on a goal that bounds a distance by the event's probability.
func (q *inquiry) uptoBad() bool {
	top := q.ir.Goal.Conclusion.Tree
	if q.step.Tactic.Text != "byequiv" || top.Label() != "<=" || !top.Left().Is(syntax.Abs) || !top.Right().Is(syntax.Pr) {
		return false
	}
	event := top.Right().Event().String()
	p := q.changing(q.step.Tactic.Span, source.Insertion(q.step.Tactic.End, " : "+chain.Parenthesize(event)))
	if !q.try(q.at, q.Sentence.Text(q.step.Tactic.Span)+p.edits[0].Text).Accepted {
		return false
	}
	q.say(codeGoalShape, "the goal bounds a distance by the probability of a bad event, which `byequiv` must be given: %s", quote("byequiv : "+chain.Parenthesize(event)))
	q.offer(p)
	return true
}

// guessVariant reports whether a `while` passes with the distance to its loop's bound as a variant, and if so says that it needs one.
func (q *inquiry) guessVariant() bool {
	if q.step.Tactic.Text != "while" || len(q.sides()) != 1 || q.program(q.sides()[0]).Frontier() == nil {
		return false
	}
	for _, guard := range syntax.Conjuncts(q.program(q.sides()[0]).Frontier().Tree.Condition()) {
		variant := syntax.New(syntax.Infix, "-", guard.Right(), guard.Left())
		if guard.Label() == "<=" {
			variant = syntax.New(syntax.Infix, "+", variant, syntax.New(syntax.Number, "1"))
		} else if guard.Label() != "<" {
			continue
		}
		text := "(" + variant.String() + ")"
		if q.offer(proposal{"Add the variant " + quote(text), []source.Edit{source.Insertion(q.step.Tactic.End, " "+text)}}) {
			q.say(codeWrongArity, "on this goal `while` also proves that the loop ends, so it takes a variant after the invariant")
			return true
		}
	}
	return false
}

func (q *inquiry) notEmpty() {
	g := q.ir.Goal
	count := 0
	for _, program := range g.Programs {
		count += len(program.Statements)
	}
	q.say(codeProgramNotEmpty, "%s applies once no statement is left, and the goal has %s. %s", q.tactic(), prose.Plural(count, "statement"), frontiers(g))
	q.offer(q.preparing("wp")...)
}

// outline lists the top-level statements of the programs that the step looks at, by their kind.
func (q *inquiry) outline() string {
	const shown = 12
	var programs []string
	for _, side := range q.sides() {
		statements := q.program(side).Statements
		var kinds []string
		for _, s := range statements[:min(len(statements), shown)] {
			kinds = append(kinds, s.Position+" "+s.Kind)
		}
		if len(statements) > shown {
			kinds = append(kinds, "…")
		}
		text := fmt.Sprintf("The program%s has %s", liveness.OnSide(side), prose.Plural(len(statements), "statement"))
		if len(kinds) > 0 {
			text += ": " + strings.Join(kinds, ", ")
		}
		programs = append(programs, text)
	}
	return strings.Join(programs, ". ")
}

func (q *inquiry) swap() {
	if q.says(reply.Dependent) {
		q.say(codeInvalidSwap, "the move would change what the program computes. A statement can only pass those with which it shares no written variable")
	}
	if len(q.sides()) == 2 {
		q.add("Without a side, %s moves the statements of both programs", q.tactic())
		q.offer(q.oneSided()...)
	}
	if outline := q.outline(); outline != "" {
		q.add("%s", outline)
	}
}

func (q *inquiry) position() {
	if outline := q.outline(); outline != "" {
		q.add("%s", outline)
	}
	kinds := map[string][]string{
		"rcondt": {"if", "while"}, "rcondf": {"if", "while"}, "unroll": {"while"}, "splitwhile": {"while"}, "inline": {"call"},
	}[q.step.Tactic.Label()]
	number := slices.IndexFunc(q.step.Tactic.Kids, func(n *syntax.Node) bool { return n.Is(syntax.Number) })
	if number < 0 || len(q.sides()) != 1 {
		return
	}
	var proposals []proposal
	for _, s := range q.program(q.sides()[0]).Statements {
		if slices.Contains(kinds, s.Kind) {
			p := q.replacing(q.step.Tactic.Kids[number].Span, s.Position)
			p.title = fmt.Sprintf("Use position %s: %s", s.Position, quote(s.Text))
			proposals = append(proposals, p)
		}
	}
	q.offer(proposals...)
}

func (q *inquiry) abstraction() {
	var abstract, concrete []string
	for _, site := range q.ir.Sites {
		if site.Distance == 0 && site.Abstract {
			abstract = append(abstract, liveness.Short(site.Procedure))
		} else if site.Distance == 0 {
			concrete = append(concrete, liveness.Short(site.Procedure))
		}
	}
	switch {
	case q.says(reply.NotAbstract) && len(concrete) > 0:
		q.say(codeAbstraction, "%s has a body. This form of %s is for abstract procedures, such as an adversary's",
			prose.List(slices.Compact(concrete), "and"), q.tactic())
		if q.step.Tactic.Label() == "proc" {
			q.offer(q.replacing(q.step.Tactic.Span, "proc"))
		}
	case !q.says(reply.NotAbstract) && len(abstract) > 0:
		q.say(codeAbstraction, "%s is abstract, so there is no body to open. It is crossed with an invariant, as in `proc I` or `call (_ : I)`",
			prose.List(slices.Compact(abstract), "and"))
		if q.partText() == "proc" {
			q.guess(proofAdvances, q.replacing(q.part.Span, "proc true"))
		}
	}
}

func (q *inquiry) side() {
	q.add("This is %s", describeGoal(q.ir))
	proposals := q.oneSided()
	for _, mark := range q.step.Tactic.Items() {
		if mark.Is(syntax.Word) && (mark.Text == "{1}" || mark.Text == "{2}") {
			proposals = append(proposals, proposal{"Remove " + quote(mark.Text), []source.Edit{{Span: mark.Span}}})
		}
	}
	q.offer(proposals...)
}

// simulation finds the last place at which the two programs differ in kind.
func (q *inquiry) simulation() {
	g := q.ir.Goal
	if len(g.Programs) != 2 {
		return
	}
	left, right := g.Programs[0].Statements, g.Programs[1].Statements
	for len(left) > 0 && len(right) > 0 && left[len(left)-1].Kind == right[len(right)-1].Kind {
		left, right = left[:len(left)-1], right[:len(right)-1]
	}
	if len(left) > 0 && len(right) > 0 {
		l, r := left[len(left)-1], right[len(right)-1]
		q.add("From the end, they first differ in kind at %s %s and %s %s", l.Position, quote(l.Text), r.Position, quote(r.Text))
	}
}
