package rules

import (
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "doubtful", On: hopeless | refuted, Propose: (*site).doubtful})
	register(rule{Name: "let", On: logic, Propose: (*site).lets})
	register(rule{Name: "split", On: logic, Propose: (*site).splits})
	register(rule{Name: "lookup", On: logic, Propose: (*site).lookup})
}

// firstCall is the effort at which a goal has had its first solver call.
const firstCall = 450 * time.Millisecond

func (s *site) doubtful() []andor.Move {
	if s.layer == refuted {
		// A test can be wrong, as when an axiom contradicts a hypothesis.
		return []andor.Move{solver("doubtful/refuted", quickSolver, nil)}
	}
	// Only hypotheses that contradict each other can still close it.
	return []andor.Move{times(float64(min(len(s.facts), 4)+1), solver("doubtful/hopeless", quickSolver, nil))}
}

// isHopeless recognises what a wrong invariant leaves: `false`, or an equality between two
// variables, with no hypothesis that could bear on it.
func (s *site) isHopeless() bool {
	return slices.ContainsFunc(term.Claims(s.claim), func(part *syntax.Node) bool {
		if part.Label() == "false" {
			return len(s.facts) == 0
		}
		isFree := func(t *syntax.Node) bool {
			isVariable := t.Is(syntax.Side) || t.Is(syntax.Name) && s.has(t.Text)
			return isVariable && !slices.ContainsFunc(s.facts, func(fact *relevance.Fact) bool {
				return term.Contains(fact.Statement, t) && !term.IsOp(fact.Statement, `\in`)
			})
		}
		return term.IsOp(part, "=") && !term.Same(part.Left(), part.Right()) && s.isFromProgram() && (isFree(part.Left()) && isFree(part.Right()))
	})
}

func (s *site) lets() []andor.Move {
	if !s.claim.Is(syntax.Let) {
		return nil
	}
	return []andor.Move{tagged(tagIntro, step("let", "move=> /="))}
}

func (s *site) splits() []andor.Move {
	split := tagged(tagSplit, step("split/conjunction", "split"))
	if s.isTwoWay() {
		split = renamed("split/two-way", split)
	} else if !s.mayBeConjunction() {
		return nil
	}
	// Once the solvers have failed on a formula, its near copies get the cheap moves first.
	if !s.hasMetSolver() {
		split = after(firstCall*3/2, split)
	}
	return []andor.Move{split}
}

func (s *site) isTwoWay() bool { return term.IsOp(s.claim, "<=>") || s.claim.Is(syntax.Chain) }

func (s *site) isConjunction() bool { return term.IsOp(s.claim, `/\`, "&&") }

// mayBeConjunction allows for a final `if`: EasyCrypt prints it without parentheses, which can hide the conjunction around it.
func (s *site) mayBeConjunction() bool { return s.isConjunction() || term.Has(s.claim, syntax.If) }

// lookup stands for the rules that need the lemmas about the goal, which take time to find.
func (s *site) lookup() []andor.Move {
	wait := time.Duration(0)
	if s.triesBareFirst() {
		wait = firstCall
	}
	if s.isConjunction() {
		s.leave(odds("lookup/before-split"))
	}
	return []andor.Move{s.later(wait, func() []andor.Move {
		s.relevant = s.lookUp(false)
		return s.propose(lookedUp)
	})}
}

func (s *site) isFromProgram() bool {
	for node := s.node; node != nil; node = node.Parent {
		if strings.Contains(node.Text, "\npost =") {
			return true
		}
	}
	return false
}

// hasMetSolver reports whether the goal comes from a formula that the solvers were given.
func (s *site) hasMetSolver() bool {
	node := s.node
	for node.Parent != nil && (node.Via.Tag == tagIntro || node.Via.Tag == tagCrush) {
		node = node.Parent
	}
	return slices.Contains([]string{tagSplit, tagRewrite, tagApply, tagUnfold, tagInduction, tagCase, tagRestart}, node.Via.Tag)
}
