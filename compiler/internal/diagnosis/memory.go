package diagnosis

import (
	"slices"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/prose"
)

// memories lists those that a formula can name here.
func (q *inquiry) memories() []string {
	g := q.ir.Goal
	var names []string
	switch {
	case g.Kind == goal.Equiv || g.Kind == goal.Eager:
		names = []string{"&1", "&2"}
	case g.Kind != goal.Plain:
		names = []string{"&hr"}
	}
	for _, h := range g.Hypotheses {
		if h.Role == goal.Memory && !slices.Contains(names, h.Name) {
			names = append(names, h.Name)
		}
	}
	return names
}

// memoriesOf lists the memories that hold a program variable.
func (q *inquiry) memoriesOf(name string) []string {
	if q.Place.Index.Lookup(index.Variable, name) != nil {
		return q.memories()
	}
	var memories []string
	for _, program := range q.ir.Goal.Programs {
		if slices.ContainsFunc(program.Variables, func(v *syntax.Node) bool { return v.Text == name }) {
			memories = append(memories, program.Memory)
		}
	}
	return memories
}

// needsMemory explains a name that is a program variable, where the formula has no memory or the wrong one for it.
func (q *inquiry) needsMemory(name string) bool {
	memories, isGlobal := q.memoriesOf(name), q.Place.Index.Lookup(index.Variable, name) != nil
	if len(memories) == 0 && !isGlobal {
		return false
	}
	q.say(diag.CodeWrongMemory, "%s is a program variable, which has a value only in a memory", name)
	if len(memories) > 0 {
		q.add("It is in %s", prose.List(memories, "and"))
	}
	if slices.Contains([]string{"call", "proc"}, q.step.Tactic.Label()) && !isGlobal {
		q.add("The formula of %s is about the procedure called, which cannot see the caller's variables", q.tactic())
	}
	var proposals []proposal
	for _, memory := range memories {
		if edits := q.inMemory(memory); len(edits) > 1 {
			proposals = append(proposals, proposal{"Read the program variables in " + memory, edits})
		}
	}
	if span, ok := q.spanOf(name); !q.guess(sentencePasses, proposals...) && ok {
		q.offerMemories(span, memories)
	}
	return true
}

// inMemory returns the edits that give a memory to each program variable of the step that has none.
// One that the memory lacks gets its own.
func (q *inquiry) inMemory(memory string) []source.Edit {
	var edits []source.Edit
	isBound := func(name string) bool {
		binders := slices.Collect(q.step.Tactic.All(syntax.Binder))
		return q.ir.Goal.Hypothesis(name) != nil || slices.ContainsFunc(binders, func(b *syntax.Node) bool { return b.Text == name })
	}
	// The variant of a loop is read in its own program.
	variant := q.step.Tactic.Last()
	if q.step.Tactic.Text != "while" || q.step.Side() == 0 {
		variant = nil
	}
	syntax.Walk(q.step.Tactic, func(n *syntax.Node) bool {
		if own := q.memoriesOf(n.Text); n != variant && n.Is(syntax.Name) && len(own) > 0 && !isBound(n.Text) {
			edits = append(edits, source.Insertion(n.End, sideOf(own[max(0, slices.Index(own, memory))])))
		}
		return n != variant && !n.Is(syntax.Side, syntax.Same, syntax.SameIn, syntax.Pr, syntax.Block, syntax.Tactical)
	})
	slices.SortFunc(edits, func(a, b source.Edit) int { return a.Span.Start - b.Span.Start })
	return edits
}

func sideOf(memory string) string { return "{" + strings.TrimPrefix(memory, "&") + "}" }

// offerMemories proposes each memory for a variable, in place of the one that it has.
func (q *inquiry) offerMemories(variable source.Span, memories []string) {
	name := q.Sentence.Text(variable)
	for side := range q.step.Tree.All(syntax.Side) {
		if side.Operand().Span == variable {
			variable = side.Span
		}
	}
	proposals := []proposal{q.replacing(variable, name)}
	for _, memory := range memories {
		proposals = append(proposals, q.replacing(variable, name+sideOf(memory)))
	}
	q.offer(proposals...)
}

func (q *inquiry) memory() {
	name, _ := reply.Named(q.Message)
	if q.says(reply.NeedsMemory) {
		_ = q.needsMemory(name) || q.needsMemory(q.blamed())
		return
	}
	wrong, memories := "&"+strings.TrimPrefix(name, "&"), q.memories()
	var mentions []*syntax.Node
	for n := range q.step.Tree.All(syntax.Side, syntax.Memory) {
		if n.Text == wrong || n.Is(syntax.Side) && "&"+n.Text == wrong {
			mentions = append(mentions, n)
		}
	}
	switch {
	case len(mentions) == 0:
		return
	case slices.Contains(memories, wrong) || q.step.Tactic.Text == "byequiv" && (wrong == "&1" || wrong == "&2"):
		q.takesNoSide()
		return
	case len(memories) == 0:
		q.say(diag.CodeWrongMemory, "there is no memory %s here: this is %s", wrong, describeGoal(q.ir))
	default:
		q.say(diag.CodeWrongMemory, "there is no memory %s here, only %s", wrong, prose.List(memories, "and"))
	}
	var proposals []proposal
	for _, memory := range append([]string{""}, memories...) {
		proposals = append(proposals, q.changing(q.step.Span, q.moving(mentions, memory)...))
	}
	q.offer(proposals...)
}

// moving returns the edits that put another memory, or none, in some Side and Memory nodes.
func (q *inquiry) moving(mentions []*syntax.Node, memory string) []source.Edit {
	var edits []source.Edit
	for _, n := range mentions {
		edit := source.Edit{Span: n.Span, Text: memory}
		if n.Is(syntax.Side) {
			edit.Span.Start += max(strings.LastIndex(q.Sentence.Text(n.Span), "{"), 0)
			edit.Text = strings.TrimSuffix(sideOf(memory), "{}")
		} else if memory == "" {
			edit.Text = n.Text
		}
		edits = append(edits, edit)
	}
	slices.SortFunc(edits, func(a, b source.Edit) int { return a.Span.Start - b.Span.Start })
	return edits
}

// takesNoSide explains a side that the goal has, in a formula that EasyCrypt reads in one memory.
func (q *inquiry) takesNoSide() {
	holds := func(n *syntax.Node) bool { return n != nil && n.Contains(q.Span.Start) }
	formulas := q.step.Tactic.Kids
	for cut := range q.step.Tactic.All(syntax.Cut) {
		if holds(cut) {
			formulas = cut.Kids
		}
	}
	i := slices.IndexFunc(formulas, holds)
	if i < 0 || len(slices.Collect(formulas[i].All(syntax.Side))) == 0 {
		return
	}
	what := "this formula"
	if name := q.step.Tactic.Text; (name == "call" || name == "proc") && i == 0 && len(formulas) > 1 || name == "byequiv" && !formulas[i].Is(syntax.Spec) {
		what = "the bad event"
	}
	q.say(diag.CodeWrongMemory, "%s is read in one memory, so its variables take no side", what)
	q.offer(proposal{"Remove the sides from " + what, q.moving(slices.Collect(formulas[i].All(syntax.Side)), "")})
}
