package rules

import (
	"context"
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/flow"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/relevance"
)

// questionLimit bounds one print or search.
const questionLimit = 4 * time.Second

// site is a goal that has been read.
type site struct {
	*Mover
	node *andor.Goal
	goal *goal.Goal
	// claim is the conclusion. It is nil for a goal with open programs.
	claim     *syntax.Node
	subject   relevance.Subject
	facts     []*relevance.Fact
	variables []goal.Hypothesis
	// programs are those that are open. They, pre and post are tagged: see package flow.
	programs  []*flow.Program
	pre, post *syntax.Node

	// ctx ends the questions to the checker, also those that library and known ask.
	ctx     context.Context
	library *lemma.Library
	known   relevance.View

	// relevant is set for the rules on lookedUp, and chain for those on probabilities.
	relevant []*relevance.Fact
	chain    chain

	round
}

func (m *Mover) read(ctx context.Context, node *andor.Goal) *site {
	s := &site{Mover: m, node: node, goal: goal.Parse(node.Text)}
	s.open(ctx)
	s.subject = relevance.SubjectOf(s.goal)
	s.claim = s.subject.Conclusion
	for _, hypothesis := range s.goal.Hypotheses {
		switch {
		case strings.HasPrefix(hypothesis.Name, "_"):
		case hypothesis.Role == goal.Fact && hypothesis.Formula != nil:
			s.facts = append(s.facts, s.known.Hypothesis(hypothesis.Name, hypothesis.Formula))
		case hypothesis.Role == goal.Variable:
			s.variables = append(s.variables, hypothesis)
		}
	}
	return s
}

func (s *site) open(ctx context.Context) {
	s.ctx, s.library = ctx, lemma.Open(checker.WithLimit(ctx, questionLimit), &s.printed, s.node.At, nil)
	s.known = relevance.View{Pool: s.pool, Source: s.library}
}

// later stands for moves that take work to find. They are found once the goal deserves that effort.
func (s *site) later(effort time.Duration, more func() []andor.Move) andor.Move {
	return after(effort, andor.Move{Odds: 1, More: func(ctx context.Context) []andor.Move {
		s.open(ctx)
		return more()
	}})
}

// try returns the state after a tactic, or nil if it is refused or leaves the goal as it was.
func (s *site) try(tactic string) *checker.Outcome {
	outcome, err := s.Checker.Try(s.ctx, s.node.At, tactic, 0)
	if err != nil || !outcome.Accepted || len(outcome.Goals) == s.node.Count && outcome.Goals[0] == s.node.Text {
		return nil
	}
	return &outcome
}

// accepted keeps the moves that the checker takes, so that they can count against others.
func (s *site) accepted(moves []andor.Move) []andor.Move {
	return slices.DeleteFunc(moves, func(move andor.Move) bool { return s.try(move.Tactic) == nil })
}

// has reports whether the context has an entry of that name.
func (s *site) has(name string) bool { return s.goal.Hypothesis(name) != nil }

func (s *site) beforeIntroductions() *andor.Goal {
	node := s.node
	for node.Parent != nil && node.Via.Tag == tagIntro {
		node = node.Parent
	}
	return node
}
