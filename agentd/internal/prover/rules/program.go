package rules

import (
	"slices"
	"strings"

	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func (s *site) readPrograms() {
	for _, printed := range s.goal.Programs {
		program := &flow.Program{Memory: "hr", IsVariable: func(name string) bool {
			if strings.Contains(name, ".") {
				return word(term.Named(name)) != "" && len(s.known.Definitions(name)) == 0
			}
			return slices.ContainsFunc(printed.Variables, func(v *syntax.Node) bool { return v.Text == name })
		}}
		if len(s.goal.Programs) == 2 {
			program.Memory = printed.Memory[1:]
		}
		for _, statement := range printed.Statements {
			program.Body = append(program.Body, s.oneName(term.Map(term.Normal(statement.Tree), unsided)))
		}
		s.programs = append(s.programs, program)
	}
	s.pre, s.post = s.readCondition(s.goal.Pre.Tree), s.readCondition(s.goal.Post.Tree)
}

// readCondition tags a printed condition. In it a logical variable hides a program's, which is then x{!hr}.
func (s *site) readCondition(condition *syntax.Node) *syntax.Node {
	condition = term.Map(s.oneName(term.Normal(condition)), func(part *syntax.Node) *syntax.Node {
		if part.Is(syntax.Side) {
			return syntax.New(syntax.Side, strings.TrimPrefix(part.Text, "!"), part.Operand())
		}
		return nil
	})
	if len(s.programs) == 2 {
		return condition
	}
	visible := *s.programs[0]
	visible.IsVariable = func(name string) bool { return !s.has(name) && s.programs[0].IsVariable(name) }
	return visible.Tag(condition)
}

// spell is the inverse of readCondition.
func (s *site) spell(t *syntax.Node) *syntax.Node {
	return term.Map(t, func(part *syntax.Node) *syntax.Node {
		if part.Is(syntax.Side) && s.has(part.Operand().Label()) {
			return syntax.New(syntax.Side, "!"+part.Text, part.Operand())
		}
		return nil
	})
}

// write spells a conjunction for a tactic.
func (s *site) write(conjuncts ...*syntax.Node) string {
	return flow.Write(s.spell(term.Group(conjuncts...)).Kids)
}

func unsided(part *syntax.Node) *syntax.Node {
	if part.Is(syntax.Side) {
		return part.Operand()
	}
	return nil
}

func (s *site) contains(kinds ...syntax.Kind) bool {
	return slices.ContainsFunc(s.programs, func(p *flow.Program) bool { return term.Has(term.Group(p.Body...), kinds...) })
}

func (s *site) endsIn(test func(*syntax.Node) bool) bool {
	return slices.ContainsFunc(s.programs, func(p *flow.Program) bool { return p.Last() != nil && test(p.Last()) })
}

// isStraight reports whether auto can consume the programs.
func (s *site) isStraight() bool {
	return !slices.ContainsFunc(s.programs, func(p *flow.Program) bool {
		return slices.ContainsFunc(p.Body, func(s *syntax.Node) bool { return !flow.IsPlain(s) && !s.Is(syntax.Sample) })
	})
}

func (s *site) endsInKind(kind syntax.Kind) bool {
	return s.endsIn(func(last *syntax.Node) bool { return last.Is(kind) })
}

func (s *site) endsInCall() bool { return s.endsInKind(syntax.Call) }

// frontier tells which of the last statements has to go first. The rules work backwards from there.
func (s *site) frontier() layer {
	switch {
	case s.isStraight():
		return straight
	case s.endsIn(flow.IsPlain):
		return atAssignment
	case s.endsInKind(syntax.IfStmt):
		return atIf
	case s.endsInKind(syntax.Sample):
		return atSampling
	case s.endsInKind(syntax.While):
		return atLoop
	case s.endsInCall():
		return atCall
	}
	return atMatch
}

func (s *site) isCoupled() bool { return len(s.programs) == 2 }

func (s *site) isSingle() bool { return len(s.programs) == 1 }

// sides yields each of two programs with the other.
func (s *site) sides(yield func(p, other *flow.Program) bool) {
	_ = yield(s.programs[0], s.programs[1]) && yield(s.programs[1], s.programs[0])
}
