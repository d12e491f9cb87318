package stall

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ecls/agentd/internal/task"
	"ecls/compiler"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic"
	"ecls/internal/prose"
)

// findings reads an open goal for signs of a missing lemma or a weak invariant.
// Script is the text that led to the goal.
func (s Search) findings(ctx context.Context, at checker.Prober, text, script string) []string {
	focus := goal.Parse(text)
	found := lostVariables(focus, script)
	view, err := compiler.Compile(ctx, s.File, s.Task.Scope(), at, compiler.CompileOptions{Resources: true})
	if err != nil {
		return found
	}
	var live []string
	for _, r := range view.Resources {
		switch r.Status {
		case compiler.ResourceLive:
			live = append(live, r.Name)
		case compiler.ResourceStale:
			found = append(found, fmt.Sprintf("%s can no longer be used here: %s.", r.Name, strings.TrimSuffix(r.Reason, ".")))
		}
	}
	if len(live) > 0 {
		return append(found, "What applies here, and did not finish the goal: "+strings.Join(live, ", ")+".")
	}
	return append(found, missingPiece(focus)...)
}

// missingPiece names what a goal with no live resource is waiting for.
func missingPiece(focus *goal.Goal) []string {
	var found []string
	for _, program := range focus.Programs {
		switch last := program.Frontier(); {
		case last == nil:
		case last.Callee() != nil:
			found = append(found, fmt.Sprintf("The call to %s has no specification in scope that applies here. A lemma about that procedure would let `call` pass it.", last.Callee()))
		case last.Kind == "while":
			found = append(found, fmt.Sprintf("The loop at statement %s needs an invariant, and none that was tried held.", last.Position))
		}
	}
	var games []string
	for pr := range focus.Conclusion.Tree.All(syntax.Pr) {
		games = append(games, pr.Path().String())
	}
	if games = slices.Compact(games); len(games) > 1 {
		found = append(found, fmt.Sprintf("No lemma in scope that applies here relates %s. Each game hop may need a lemma of its own.", strings.Join(games, " and ")))
	}
	return slices.Compact(found)
}

// lostVariables finds what a goal must show about a variable of which it assumes
// nothing. After an invariant or a cut, that is the mark of one that is too weak.
func lostVariables(focus *goal.Goal, script string) []string {
	cut := lastCut(script)
	if cut == "" || focus.Err != nil {
		return nil
	}
	u := unconstrained{lost: map[string]bool{}}
	var variables []string
	var premises []*syntax.Node
	for _, h := range focus.Hypotheses {
		switch h.Role {
		case goal.Variable:
			variables = append(variables, h.Name)
		case goal.Fact, goal.Definition:
			premises = append(premises, h.Formula)
		}
	}
	switch {
	case focus.Kind == goal.Plain:
		u.visit(focus.Conclusion.Tree, variables, premises)
	case len(focus.Programs) > 0:
		// Only what the postcondition quantifies is sure not to be set by the code before it.
		u.boundOnly = true
		u.visit(focus.Post.Tree, nil, nil)
	}
	if len(u.lost) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The goal depends on %s, and assumes nothing about that. The invariant in `%s` may have lost it.",
		strings.Join(slices.Sorted(maps.Keys(u.lost)), ", "), prose.Abridge(cut, 100))}
}

// lastCut is the last sentence of a script that states an invariant or an intermediate assertion.
func lastCut(script string) string {
	for _, sentence := range slices.Backward(task.Sentences(script)) {
		words := source.Spelled(sentence)
		has := func(word string) bool { return slices.Contains(words, word) }
		if has("while") || has("seq") || has("call") && has(":") {
			_, text := tactic.CutBullet(sentence)
			return text
		}
	}
	return ""
}

// unconstrained collects the variables of a formula's conclusions that none of their premises mentions.
type unconstrained struct {
	lost map[string]bool
	// boundOnly leaves program variables out.
	boundOnly bool
}

func (u unconstrained) visit(f *syntax.Node, variables []string, premises []*syntax.Node) {
	switch {
	case f.Is(syntax.Forall):
		for _, binder := range f.Binders().Items() {
			variables = append(slices.Clip(variables), binder.Text)
		}
		u.visit(f.Body(), variables, premises)
	case f.Is(syntax.Infix) && f.Text == "=>":
		u.visit(f.Right(), variables, append(slices.Clip(premises), f.Left()))
	case f.Is(syntax.Infix) && (f.Text == `/\` || f.Text == "&&"):
		u.visit(f.Left(), variables, premises)
		u.visit(f.Right(), variables, premises)
	case f.Is(syntax.Infix) && f.Left().String() == f.Right().String():
	case len(premises) == 0, f.Is(syntax.Prefix) && f.Text == "!":
		// With no premise there is no invariant to blame, and a negation is a premise in disguise.
	default:
		var known []string
		for _, premise := range premises {
			known = append(known, u.mentioned(premise, variables)...)
		}
		for _, name := range u.mentioned(f, variables) {
			if !slices.Contains(known, name) {
				u.lost[name] = true
			}
		}
	}
}

// mentioned lists the program variables of a formula, and those of the given logical ones that it has.
func (u unconstrained) mentioned(f *syntax.Node, variables []string) []string {
	var names []string
	for n := range f.All(syntax.Side, syntax.Name) {
		if n.Is(syntax.Side) && !u.boundOnly || n.Is(syntax.Name) && slices.Contains(variables, n.Text) {
			names = append(names, n.String())
		}
	}
	return names
}
