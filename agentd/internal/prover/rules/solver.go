package rules

import (
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/script"
	"ecls/internal/ec/reply"
	"ecls/internal/logic/relevance"
)

func init() {
	register(rule{Name: "bare", On: logic, When: (*site).triesBareFirst, Propose: (*site).bareSolver})
	register(rule{Name: "smt", On: lookedUp, Propose: (*site).solving})
}

// How long a solver call may take. All are well inside EasyCrypt's default timeout of 3 s, so a
// proof that is found also passes on a slower day.
const (
	quickSolver = 350 * time.Millisecond
	usualSolver = 500 * time.Millisecond
	longSolver  = 1500 * time.Millisecond
)

func solver(name string, limit time.Duration, lemmas []string) andor.Move {
	move := closer(name, "%s", script.CallSolver(lemmas))
	move.Solver, move.Items, move.With, move.Uses = limit, lemmas, script.CallSolver, []string{}
	return move
}

// triesBareFirst reports whether the solvers get the goal before any lemma is looked up.
func (s *site) triesBareFirst() bool { return !s.subject.NeedsLemmas() && !s.hasMetSolver() }

func (s *site) bareSolver() []andor.Move {
	name := "bare/basic"
	if s.subject.NeedsLemmas() {
		if name = "bare/needs-lemmas"; s.node.Since(tagInduction) > 0 {
			name = "bare/in-induction" // The induction hypothesis may be all that is needed.
		}
	}
	return []andor.Move{solver(name, quickSolver, nil)}
}

// solverFaith is the chance that the last move has made a difference to the solvers.
func (s *site) solverFaith() float64 {
	switch tag := s.node.Via.Tag; {
	case tag == tagUnfold || tag == tagRestart:
		return odds("smt/after-unfolding")
	case !s.isTwoWay() && s.mayBeConjunction() && s.node.Since(tagSplit) > 0 && strings.Contains(s.node.Text[strings.LastIndex(s.node.Text, "---"):], `/\`):
		return odds("smt/between-splits")
	case tag == tagRewrite && s.node.IsLast:
		return odds("smt/after-rewriting")
	}
	return 1
}

// likelyInduction is the odds above which an induction counts against the solvers, which do none.
const likelyInduction = 0.8

func (s *site) solving() []andor.Move {
	faith := 1.0
	if s.hasMetSolver() {
		faith = s.solverFaith()
	}
	if slices.ContainsFunc(s.proposed, func(m andor.Move) bool { return m.Rule == goingOn || m.Tag == tagInduction && m.Odds > likelyInduction }) {
		faith *= odds("smt/beside-better")
	}
	return scaled(faith, append(s.solverMoves(), s.bareSolver()...))
}

// solverMoves calls the solvers with more and more lemmas, for longer and longer.
func (s *site) solverMoves() []andor.Move {
	// A statement deserves EasyCrypt's own choice of lemmas sooner than what a guess has left.
	selection := 6 * time.Second
	if s.isStatement() {
		selection = 2500 * time.Millisecond
	}
	return []andor.Move{
		solver("smt/few", usualSolver, relevance.Hints(s.relevant, 8)),
		solver("smt/some", usualSolver, relevance.Hints(s.relevant, 22)),
		solver("smt/many", longSolver, relevance.Hints(s.relevant, 56)),
		solver("smt/best", usualSolver, relevance.Hints(s.relevant, 3)),
		solver("smt/long", longSolver, nil),
		s.later(3*time.Second, func() []andor.Move {
			wide := s.lookUp(true)
			moves := []andor.Move{solver("smt/wide-some", usualSolver, relevance.Hints(wide, 14)), solver("smt/wide-many", longSolver, relevance.Hints(wide, 40))}
			return append(scaled(s.solverFaith(), moves), scaled(odds("smt/wide-steps"), append(s.applications(wide), s.rewriteMoves(wide)...))...)
		}),
		s.later(selection, s.solverSelection),
	}
}

// isStatement reports whether the goal is the one that was asked for, but for introductions.
func (s *site) isStatement() bool { return s.beforeIntroductions().Parent == nil }

// solverSelection lets EasyCrypt choose the lemmas, as a bare `smt` does, and then names them.
func (s *site) solverSelection() []andor.Move {
	limit := longSolver
	if s.isStatement() {
		limit = scriptSolver
	}
	s.Search.Charge(longSolver)
	outcome, err := s.Checker.Try(s.ctx, s.node.At, "smt selected", limit)
	if err != nil || !outcome.Accepted {
		return nil
	}
	ordered := s.byRelevance(reply.SelectedLemmas(outcome.Messages))
	// The goal is known to follow from these, so nothing else is worth trying first.
	var moves []andor.Move
	for count := 8; len(moves) == 0 || count < 4*len(ordered); count *= 4 {
		move := solver("smt/selected", outcome.Elapsed+usualSolver, firstOf(ordered, count))
		if count >= len(ordered) {
			move.Solver = max(move.Solver, scriptSolver)
		}
		move.Wait = -move.Solver
		moves = append(moves, move)
	}
	return moves
}

// byRelevance orders the lemmas that EasyCrypt has selected. It leaves out those that their names do not reach.
func (s *site) byRelevance(selected []string) (names []string) {
	var facts []*relevance.Fact
	// EasyCrypt lists the lemmas that it chose first at the end.
	for _, name := range slices.Backward(selected) {
		if fact := s.named(name); fact != nil {
			facts = append(facts, fact)
		}
	}
	s.known.Sort(facts, s.subject)
	for _, fact := range facts {
		names = append(names, fact.Name)
	}
	return names
}
