package rules

import (
	"slices"
	"strings"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "call", On: atStatement, When: (*site).endsInCall, Yields: []string{"bound"}, Propose: (*site).specifiedCalls})
	register(rule{Name: "align", On: atLoop | atCall, When: (*site).isCoupled, Yields: stepwise, Propose: (*site).unalignedCalls})
}

// specifiedCalls takes a last call by a lemma about its procedure.
func (s *site) specifiedCalls() []andor.Move {
	switch s.goal.Kind {
	case goal.Equiv:
		moves := s.callsOf("call/equiv", "call", syntax.Equiv, s.programs...)
		for _, p := range s.programs {
			moves = append(moves, s.callsOf("call/one-sided", p.Tactic("call"), syntax.PHoare, p)...)
		}
		return moves
	case goal.Hoare:
		return s.callsOf("call/hoare", "call", syntax.Hoare, s.programs...)
	case goal.PHoare:
		return s.callsOf("call/phoare", "call", syntax.PHoare, s.programs...)
	default:
		return nil
	}
}

func (s *site) callsOf(name, tactic string, kind syntax.Kind, programs ...*flow.Program) (moves []andor.Move) {
	var procedures []*syntax.Node
	for _, p := range programs {
		if !p.Last().Is(syntax.Call) {
			return nil
		}
		procedures = append(procedures, p.Last().Path())
	}
	for _, spec := range s.matching(kind, procedures...) {
		b, isSnapshot := s.snapshots(spec, programs)
		for _, instance := range s.instances(spec.fact, s.complete(spec.fact, b)) {
			move := step(name, "%s %s", tactic, instance)
			if isSnapshot {
				move.Tactic = "e" + move.Tactic
			}
			if spec.fact.Conclusion.Is(syntax.Lossless) && s.goal.Kind == goal.Equiv {
				move = renamed("call/termination", move)
			}
			moves = append(moves, move)
		}
	}
	return moves
}

// snapshots binds a lemma's logical variables to what its precondition says they name, and reports whether there are any.
func (s *site) snapshots(spec specification, programs []*flow.Program) (b match.Bindings, found bool) {
	b = spec.bindings
	for _, part := range term.Claims(s.atCall(spec, programs)) {
		for _, sides := range [][2]*syntax.Node{{part.Left(), part.Right()}, {part.Right(), part.Left()}} {
			logical, actual := sides[0], sides[1]
			isOpen := logical.Is(syntax.Name) && spec.fact.Takes(logical.Text) && b.Value(logical.Text) == nil
			if term.IsOp(part, "=") && isOpen && !slices.ContainsFunc(term.Symbols(actual), spec.fact.Takes) {
				b, found = b.WithValue(logical.Text, flow.Untag(s.spell(actual))), true
			}
		}
	}
	return b, found
}

// atCall restates a lemma's precondition in the terms of the programs that end in its calls.
func (s *site) atCall(spec specification, programs []*flow.Program) *syntax.Node {
	return term.Normal(term.Map(spec.fact.Instance(spec.fact.Conclusion.Pre(), spec.bindings), func(part *syntax.Node) *syntax.Node {
		p := programs[0]
		switch {
		case part.Is(syntax.Side):
			if strings.TrimPrefix(part.Text, "!") == "2" {
				p = programs[len(programs)-1]
			}
			part = part.Operand()
		case len(programs) == 2 || !part.Is(syntax.Name, syntax.Glob) || spec.fact.Takes(part.Text):
			return nil
		}
		return p.Tag(s.library.Under(s.goal).Passed(part, lemma.ProcedureOf(p.Last().Path()), p.Last().Arguments()))
	}))
}

// unalignedCalls lines a last call up with its partner. One that has none only has to terminate.
func (s *site) unalignedCalls() (moves []andor.Move) {
	for p, other := range s.sides {
		if !p.Last().Is(syntax.Call) {
			continue
		}
		alone := step("align/alone", "%s (_ : true ==> true)", p.Tactic("call"))
		switch partners, _ := flow.Partners(p, other, s.post); {
		case s.layer == atLoop:
			moves = append(moves, renamed("align/alone-beside-loop", alone))
		case len(partners) == 0:
			moves = append(moves, alone)
		case partners[0] < len(other.Body)-1:
			moves = append(moves, s.alignment("align/swap", p, other, partners[0])...)
			moves = append(moves, renamed("align/alone-despite-partner", alone))
		}
	}
	if s.areCallsAligned() {
		return scaled(odds("align/beside-oracles"), moves)
	}
	return fading(odds("align/next"), moves)
}

func (s *site) areCallsAligned() bool {
	if s.isSingle() {
		return false
	}
	for p, other := range s.sides {
		if partners, _ := flow.Partners(p, other, s.post); p.Last().Is(syntax.Call) && len(partners) > 0 && partners[0] == len(other.Body)-1 {
			return true
		}
	}
	return false
}
