package rules

import (
	"strings"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "done", On: anyGoal, Propose: (*site).trivial})
	register(rule{Name: "unread", On: unread, Propose: (*site).blindMoves})
}

func (s *site) trivial() []andor.Move {
	done := closer("done", "done")
	switch {
	case s.layer&programs != 0:
		// Programs are seldom trivial, and finding that out can take as long as a solver call.
		if len(s.programs[0].Body) > 0 && !term.IsTrue(s.post) && s.pre.Label() != "false" {
			done = after(time.Second, done)
		}
	case s.layer == quantified:
		done = after(firstCall, done)
	case s.isPastTrivial():
		done = after(time.Second, done)
	}
	return []andor.Move{done}
}

// isPastTrivial reports whether the move before the introductions has closed what was trivial.
func (s *site) isPastTrivial() bool {
	via := s.beforeIntroductions().Via.Tactic
	return strings.HasSuffix(via, "//") || strings.HasSuffix(via, "//=") || via == "auto => />"
}

// blindMoves may make a goal readable.
func (s *site) blindMoves() []andor.Move {
	return []andor.Move{
		step("unread/crush", "move=> />"), step("unread/auto", "auto"), step("unread/proc", "proc"),
		solver("unread/smt", quickSolver, nil),
	}
}
