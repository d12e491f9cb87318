package rules

import (
	"fmt"
	"slices"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "lockstep", On: atLoop, When: (*site).areBothLoops, Yields: stepwise, Propose: (*site).coupledLoops})
	register(rule{Name: "loop", On: atLoop, Yields: stepwise, Propose: (*site).singleLoop})
}

func whileWith(invariant string) string { return "while (" + invariant + ")" }

func (s *site) areBothLoops() bool {
	return s.isCoupled() && s.programs[0].Last().Is(syntax.While) && s.programs[1].Last().Is(syntax.While)
}

func (s *site) coupledLoops() []andor.Move {
	left, right := s.programs[0], s.programs[1]
	guesses := flow.Lockstep(left, right, term.Claims(s.pre), s.demands())
	s.tested(guesses, left, right)
	proposals := []proposal{
		guess("lockstep/likely", guesses[0]), guess("lockstep/inductive", guesses[1]), guess("lockstep/wanted", guesses[2]),
		guess("lockstep/namesakes", guesses[3]), guess("lockstep/bounded", guesses[4]),
	}
	var peelings []andor.Move
	// A loop whose guard lets it run once more does in its first round what the other program did before.
	for p, other := range s.sides {
		if term.IsOp(p.Last().Condition(), "<=") && flow.Events(p.Before()) < flow.Events(other.Before()) {
			peelings = append(peelings, step("lockstep/peel", "%s %d", p.Tactic("rcondt"), len(p.Body)))
		}
	}
	moves := append(s.guesses(whileWith, proposals), s.refinement("lockstep/refined", whileWith, guesses[len(guesses)-1], s.beforeLoops()))
	if len(peelings) > 0 {
		moves = scaled(odds("lockstep/beside-peel"), moves)
	}
	return append(peelings, moves...)
}

// singleLoop takes a loop by itself. Unless only partial correctness is asked, it needs a variant.
func (s *site) singleLoop() []andor.Move {
	if s.areBothLoops() {
		return nil
	}
	p := s.programs[slices.IndexFunc(s.programs, func(p *flow.Program) bool { return p.Last().Is(syntax.While) })]
	enters, isCounted := flow.Verdict(p, term.Claims(s.pre))
	if !isCounted {
		return s.loopRules(p)
	}
	tactic := "rcondf"
	if enters {
		tactic = "rcondt"
	}
	return append(scaled(odds("loop/beside-unroll"), s.loopRules(p)), step("loop/unroll", "%s %d", p.Tactic(tactic), len(p.Body)))
}

func (s *site) loopRules(p *flow.Program) []andor.Move {
	guesses := flow.Invariants(p, term.Claims(s.pre), s.demands())
	isTested := s.tested(guesses, p)
	proposals := []proposal{
		guess("loop/general", guesses[0]), guess("loop/closed-forms", guesses[1]), guess("loop/post", guesses[2]),
		guess("loop/remainders", guesses[3]), guess("loop/lenient", guesses[4]), guess("loop/true", nil),
	}
	if isTested {
		proposals = append(proposals, guess("loop/tested", guesses[len(guesses)-1]))
	}
	if s.goal.Kind == goal.Hoare {
		return append(s.guesses(whileWith, proposals), s.refinement("loop/refined", whileWith, guesses[len(guesses)-1], s.beforeLoops()))
	}
	if !slices.ContainsFunc(p.Written(p.Last()), func(v *syntax.Node) bool { return term.Contains(s.post, v) }) {
		proposals = []proposal{
			guess("loop/idle-true", nil), guess("loop/idle-post", guesses[2]), guess("loop/idle-general", guesses[0]),
			guess("loop/idle-remainders", guesses[3]),
		}
	}
	var moves []andor.Move
	for _, variant := range flow.Variants(p) {
		measure := s.write(variant)
		moves = append(moves, s.guesses(func(invariant string) string {
			return fmt.Sprintf("%s (%s) (%s)", p.Tactic("while"), invariant, measure)
		}, proposals)...)
	}
	return moves
}

// beforeLoops returns the tactic that asks whether a formula holds where the last loops begin.
func (s *site) beforeLoops() func(string) string {
	positions := ""
	for _, p := range s.programs {
		positions += fmt.Sprintf(" %d", len(p.Before()))
	}
	return func(formula string) string { return "seq" + positions + " : (" + formula + ")" }
}
