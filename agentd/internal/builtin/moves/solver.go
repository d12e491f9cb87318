package moves

import (
	"context"
	"strings"
	"time"

	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/script"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
)

// How long a solver call may take. All are well inside EasyCrypt's default timeout of 3 s, so a
// proof that is found also passes on a slower day.
const (
	quickSolver = 350 * time.Millisecond
	usualSolver = 500 * time.Millisecond
	longSolver  = 1500 * time.Millisecond
)

func solver(odds float64, limit time.Duration, lemmas []string) search.Move {
	move := closer(odds, "%s", script.CallSolver(lemmas))
	move.Solver, move.Items, move.With, move.Uses = limit, lemmas, script.CallSolver, []string{}
	return move
}

// namesOf names the first lemmas that can tell the solvers something.
func namesOf(lemmas []*library.Lemma, count int) []string {
	var names []string
	for _, lemma := range lemmas {
		if len(names) < count && !lemma.IsRoutine() {
			names = append(names, lemma.Name)
		}
	}
	return names
}

func (s *site) subject() library.Subject {
	subject := library.Subject{At: s.node.At, Conclusion: s.claim, Variables: map[string]*term.Term{}}
	for _, fact := range s.facts {
		subject.Facts = append(subject.Facts, fact.Statement)
	}
	for _, hypothesis := range s.goal.Hypotheses {
		subject.Variables[hypothesis.Name] = hypothesis.Type
	}
	return subject
}

// solverMoves calls the solvers with more and more lemmas, for longer and longer.
func (s *site) solverMoves(relevant []*library.Lemma) []search.Move {
	// A statement deserves EasyCrypt's own choice of lemmas sooner than what a guess has left.
	selection := 6 * time.Second
	if s.isStatement() {
		selection = 2500 * time.Millisecond
	}
	return []search.Move{
		solver(0.85, usualSolver, namesOf(relevant, 8)),
		solver(0.5, usualSolver, namesOf(relevant, 22)),
		solver(0.25, longSolver, namesOf(relevant, 56)),
		solver(0.2, usualSolver, namesOf(relevant, 3)),
		solver(0.15, longSolver, nil),
		later(3*time.Second, func(ctx context.Context) []search.Move {
			wide := s.Library.Relevant(ctx, s.subject(), true)
			moves := []search.Move{solver(0.3, usualSolver, namesOf(wide, 14)), solver(0.25, longSolver, namesOf(wide, 40))}
			return append(scaled(s.solverFaith(), moves), scaled(0.5, s.lemmaMoves(wide))...)
		}),
		later(selection, s.solverSelection),
	}
}

// isStatement reports whether the goal is the one that was asked for, but for introductions.
func (s *site) isStatement() bool { return s.beforeIntroductions().Parent == nil }

// solverSelection lets EasyCrypt choose the lemmas, as a bare `smt` does, and then names them.
func (s *site) solverSelection(ctx context.Context) []search.Move {
	limit := longSolver
	if s.isStatement() {
		limit = scriptSolver
	}
	s.Search.Charge(longSolver)
	outcome, err := s.Checker.Try(ctx, s.node.At, "smt selected", limit)
	if err != nil || !outcome.Accepted {
		return nil
	}
	ordered := s.Library.Sorted(ctx, s.subject(), Selected(outcome.Messages))
	// The goal is known to follow from these, so nothing else is worth trying first.
	var moves []search.Move
	for count := 8; len(moves) == 0 || count < 4*len(ordered); count *= 4 {
		move := solver(1, outcome.Elapsed+usualSolver, firstOf(ordered, count))
		if count >= len(ordered) {
			move.Solver = max(move.Solver, scriptSolver)
		}
		move.Wait = -move.Solver
		moves = append(moves, move)
	}
	return moves
}

// Selected reads the lemmas that `smt selected` lists.
func Selected(messages []string) []string {
	var names []string
	for _, message := range messages {
		if _, list, found := strings.Cut(message, "selected lemmas:"); found {
			names = strings.Fields(list)
		}
	}
	return names
}
