package rules

import (
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "sim", On: atAssignment | atStatement, Propose: (*site).similarPrograms})
	register(rule{Name: "auto", On: straight, Yields: []string{"bound"}, Propose: (*site).automatic})
	register(rule{Name: "finish", On: straight, When: (*site).hasSamplingsToChoose, Yields: []string{"bound"}, Propose: (*site).finish})
}

func (s *site) similarPrograms() []andor.Move {
	if s.goal.Kind != goal.Equiv {
		return nil
	}
	return []andor.Move{closer("sim/closing", "sim"), closer("sim/crush", "sim => />"), s.similarity()}
}

// similarity lets sim work where the postcondition is more than equalities, or needs more than sim can show.
func (s *site) similarity() andor.Move {
	return s.later(300*time.Millisecond, func() []andor.Move {
		var equalities []*syntax.Node
		flow.Mismatches(s.post, func(a, b *syntax.Node) {
			if a.Is(syntax.Side) && b.Is(syntax.Side) && a.Text != b.Text {
				equalities = append(equalities, term.Op(a, "=", b))
			}
		})
		moves := []andor.Move{step("sim/open", "sim")}
		if len(equalities) > 0 && s.node.Since(tagConseq) == 0 {
			moves = append(moves, tagged(tagConseq, step("sim/conseq", "conseq (_ : _ ==> %s); last by sim", s.write(equalities...))))
		}
		return moves
	})
}

// hasSamplingsToChoose reports whether auto could couple or measure a sampling wrongly.
func (s *site) hasSamplingsToChoose() bool {
	return s.contains(syntax.Sample) && s.goal.Kind != goal.Hoare
}

// automatic consumes programs of assignments and samplings.
func (s *site) automatic() []andor.Move {
	crush, auto := tagged(tagCrush, step("auto/crush", "auto => />")), step("auto/plain", "auto")
	if crush.Optional = false; !s.hasSamplingsToChoose() {
		return []andor.Move{crush, auto}
	}
	moves := []andor.Move{renamed("auto/crush-coupled", crush), auto}
	if s.isSingle() {
		moves[0] = renamed("auto/crush-measured", crush)
	}
	if s.endsIn(flow.IsPlain) {
		return append(moves, step("auto/wp", "wp"))
	} else if s.isSingle() {
		return append(moves, step("auto/rnd", "rnd"))
	}
	return moves
}

// finish takes at once what auto closes by itself. Its failures are dear, so they wait.
func (s *site) finish() []andor.Move { return []andor.Move{closer("finish", "auto => />")} }
