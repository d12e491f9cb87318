package rules

import (
	"slices"
	"strconv"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "wp", On: atAssignment, Yields: stepwise, Propose: (*site).assignments})
	register(rule{Name: "if", On: atIf, Yields: stepwise, Propose: (*site).lastIf})
	register(rule{Name: "match", On: atMatch, Yields: stepwise, Propose: (*site).matchMoves})
}

// assignments consumes what wp can, but would rather keep an `if` that faces one which it cannot.
func (s *site) assignments() []andor.Move {
	l, r, isFacing := s.facingIfs()
	switch {
	case !isFacing:
		return []andor.Move{step("wp/all", "wp")}
	case l < len(s.programs[0].Body) || r < len(s.programs[1].Body):
		return []andor.Move{step("wp/up-to-ifs", "wp %d %d", l, r), step("wp/past-ifs", "wp")}
	}
	return append(s.conditionals(s.programs[0], s.programs[1]), step("wp/one-if", "wp"))
}

// facingIfs finds an `if` before the last assignments of each program, where wp can take only one of them.
func (s *site) facingIfs() (l, r int, found bool) {
	if s.isSingle() {
		return 0, 0, false
	}
	l, r = s.programs[0].BeforeAssignments(), s.programs[1].BeforeAssignments()
	left, right := term.Group(s.programs[0].Body[:l]...).Last(), term.Group(s.programs[1].Body[:r]...).Last()
	return l, r, left.Is(syntax.IfStmt) && right.Is(syntax.IfStmt) && flow.IsPlain(left) != flow.IsPlain(right)
}

func (s *site) matchMoves() []andor.Move {
	if s.isSingle() {
		return []andor.Move{step("match/single", "sp; match")}
	}
	return []andor.Move{step("match/coupled", "sp; match = => //")}
}

func (s *site) lastIf() []andor.Move {
	switch first := s.programs[0]; {
	case s.isSingle():
		return s.conditionals(first, nil)
	case first.Last().Is(syntax.IfStmt):
		return s.conditionals(first, s.programs[1])
	default:
		return s.conditionals(s.programs[1], first)
	}
}

// conditionals takes a last `if` that wp cannot: it cuts the programs before it and goes in.
func (s *site) conditionals(p, other *flow.Program) []andor.Move {
	position := len(p.Body)
	moves := []andor.Move{step("if/true", "%s %d", p.Tactic("rcondt"), position), step("if/false", "%s %d", p.Tactic("rcondf"), position)}
	if other == nil {
		return append(moves, s.enter("if/single", "if", len(p.Before()))...)
	}
	cuts := func(own, others int) []int {
		if p.Memory == "1" {
			return []int{own, others}
		}
		return []int{others, own}
	}
	alone := "if/one-sided"
	if other.Last().Is(syntax.IfStmt) {
		alone, moves = "if/one-of-two", append(moves, s.enter("if/both", "if", cuts(len(p.Before()), len(other.Before()))...)...)
	}
	return append(moves, s.enter(alone, p.Tactic("if"), cuts(len(p.Before()), other.After(flow.Events(p.Before())))...)...)
}

// enter consumes that many leading statements of each program, and then runs the tactic.
func (s *site) enter(name, tactic string, counts ...int) []andor.Move {
	machine := flow.Start(term.Claims(s.pre))
	variables, positions := flow.Variables(s.post), ""
	var prefix, written []*syntax.Node
	for i, p := range s.programs {
		machine.Run(p, p.Body[:counts[i]])
		variables, prefix = append(p.Used(p.Body[counts[i]:]...), variables...), append(prefix, p.Body[:counts[i]]...)
		written = append(written, p.Written(p.Body[:counts[i]]...)...)
		positions += " " + strconv.Itoa(counts[i])
	}
	switch {
	case len(prefix) == 0:
		return []andor.Move{step(name, "%s => //", tactic)}
	case flow.Events(prefix) == 0:
		return []andor.Move{step(name, "sp%s; %s => //", positions, tactic)}
	}
	summary := machine.Summary(term.Claims(s.pre), variables)
	seq := func(assertion string) string { return "seq" + positions + " : (" + assertion + ")" }
	if s.goal.Kind == goal.PHoare {
		seq = func(assertion string) string {
			return "seq" + positions + " : true 1%r " + s.goal.Bound.Tree.Argument() + " 0%r _ (" + assertion + ") => //"
		}
	}
	// What a call returns may equal what the other program computes, for a reason that only a lemma knows.
	hoped := slices.DeleteFunc(flow.Namesakes(flow.OfMemory(written, "1"), flow.OfMemory(written, "2")), func(pair *syntax.Node) bool {
		return !term.Among(variables, pair.Left()) || !term.Among(variables, pair.Right())
	})
	return s.guesses(seq, []proposal{guess(name, summary), guess(name, slices.Concat(summary, hoped)).times(odds("if/hoped"))})
}
