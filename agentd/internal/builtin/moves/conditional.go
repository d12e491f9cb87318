package moves

import (
	"slices"
	"strconv"

	"ecls/agentd/internal/builtin/flow"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// assignments consumes what wp can, but would rather keep an `if` that faces one which it cannot.
func (c *code) assignments() []search.Move {
	if len(c.programs) == 1 {
		return []search.Move{step(1, "wp")}
	}
	left, right := c.programs[0], c.programs[1]
	l, r := left.BeforeAssignments(), right.BeforeAssignments()
	if l == 0 || r == 0 || !left.Body[l-1].Is(term.IfStmt) || !right.Body[r-1].Is(term.IfStmt) || flow.IsPlain(left.Body[l-1]) == flow.IsPlain(right.Body[r-1]) {
		return []search.Move{step(1, "wp")}
	}
	if l < len(left.Body) || r < len(right.Body) {
		return []search.Move{step(0.9, "wp %d %d", l, r), step(0.5, "wp")}
	}
	return append(c.conditionals(left, right), step(0.4, "wp"))
}

// conditionals takes a last `if` that wp cannot: it cuts the programs before it and goes in.
func (c *code) conditionals(p, other *flow.Program) []search.Move {
	position := len(p.Body)
	moves := []search.Move{step(0.12, "%s %d", p.Tactic("rcondt"), position), step(0.12, "%s %d", p.Tactic("rcondf"), position)}
	if other == nil {
		return append(moves, c.enter(0.9, "if", len(p.Before()))...)
	}
	cuts := func(own, others int) []int {
		if p.Memory == "1" {
			return []int{own, others}
		}
		return []int{others, own}
	}
	alone := 0.7
	if other.Last().Is(term.IfStmt) {
		alone, moves = 0.15, append(moves, c.enter(0.9, "if", cuts(len(p.Before()), len(other.Before()))...)...)
	}
	return append(moves, c.enter(alone, p.Tactic("if"), cuts(len(p.Before()), other.After(flow.Events(p.Before())))...)...)
}

// enter consumes that many leading statements of each program, and then runs the tactic.
func (c *code) enter(odds float64, tactic string, counts ...int) []search.Move {
	machine := flow.Start(term.Conjuncts(c.pre))
	variables, positions := flow.Variables(c.post), ""
	var prefix, written []*term.Term
	for i, p := range c.programs {
		machine.Run(p, p.Body[:counts[i]])
		variables, prefix = append(p.Used(p.Body[counts[i]:]...), variables...), append(prefix, p.Body[:counts[i]]...)
		written = append(written, p.Written(p.Body[:counts[i]]...)...)
		positions += " " + strconv.Itoa(counts[i])
	}
	switch {
	case len(prefix) == 0:
		return []search.Move{step(odds, "%s => //", tactic)}
	case flow.Events(prefix) == 0:
		return []search.Move{step(odds, "sp%s; %s => //", positions, tactic)}
	}
	summary := machine.Summary(term.Conjuncts(c.pre), variables)
	seq := func(assertion string) string { return "seq" + positions + " : (" + assertion + ")" }
	if c.goal.Kind == compiler.GoalPHoare {
		seq = func(assertion string) string {
			return "seq" + positions + " : true 1%r " + c.goal.Bound.Tree.Argument() + " 0%r _ (" + assertion + ") => //"
		}
	}
	// What a call returns may equal what the other program computes, for a reason that only a lemma knows.
	hoped := slices.DeleteFunc(flow.Namesakes(flow.OfMemory(written, "1"), flow.OfMemory(written, "2")), func(pair *term.Term) bool {
		return !among(variables, pair.Kid(0)) || !among(variables, pair.Kid(1))
	})
	return c.propose(seq, []proposal{{odds, summary}, {odds * 0.7, slices.Concat(summary, hoped)}})
}
