// Package moves proposes tactics, the way an expert works down the tactic pyramid.
//
// There is a generator for each layer of goal: probabilities, judgements about procedures, open
// programs and plain logic. Each uses the lemmas at hand before it lowers the goal, and gives every
// move its odds. The generators know EasyCrypt's tactics and a few principles of its standard
// library, and nothing about any development.
package moves

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/script"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// The tags by which a generator tells how a goal was reached.
const (
	tagIntro     = "intro"
	tagCrush     = "crush"
	tagSplit     = "split"
	tagRewrite   = "rewrite"
	tagApply     = "apply"
	tagUnfold    = "unfold"
	tagInduction = "induction"
	tagCase      = "case"
	tagRestart   = "restart"
	tagLemma     = "lemma"
	tagFacts     = "facts"
	tagHop       = "hop"
	tagCut       = "cut"
	tagSwap      = "swap"
	tagConseq    = "conseq"
	tagInline    = "inline"
)

// Mover generates the moves of one search.
type Mover struct {
	File    *compiler.File
	Offset  int
	Library *library.Library
	Checker *script.Checker
	// Search answers the mover's own conjectures, such as that a loop keeps a candidate invariant.
	Search *search.Search
}

// site is a goal that has been read.
type site struct {
	*Mover
	node *search.Goal
	goal *compiler.ParsedGoal
	// claim is the conclusion. It is nil for a goal with open programs.
	claim     *term.Term
	facts     []*library.Lemma
	variables []compiler.Hypothesis
}

// Moves is a [search.Generator].
func (m *Mover) Moves(ctx context.Context, node *search.Goal) []search.Move {
	s := &site{Mover: m, node: node, goal: compiler.ParseGoal(node.Text)}
	s.claim = term.Normal(s.goal.Judgement())
	for _, hypothesis := range s.goal.Hypotheses {
		switch {
		case strings.HasPrefix(hypothesis.Name, "_"):
		case hypothesis.Role == compiler.RoleFact && hypothesis.Formula != nil:
			s.facts = append(s.facts, m.Library.Hypothesis(ctx, node.At, hypothesis.Name, term.Normal(hypothesis.Formula)))
		case hypothesis.Role == compiler.RoleVariable:
			s.variables = append(s.variables, hypothesis)
		}
	}
	return append(s.byLayer(ctx), follow(node)...)
}

func (s *site) byLayer(ctx context.Context) []search.Move {
	done := closer(1, "done")
	if s.isPastTrivial() {
		done = after(time.Second, done)
	}
	switch {
	case s.goal.Err != nil:
		return []search.Move{done, step(0.5, "move=> />"), step(0.5, "auto"), step(0.3, "proc"), solver(0.5, quickSolver, nil)}
	case len(s.goal.Programs) > 0:
		return s.programMoves(ctx)
	case term.IsJudgement(s.claim):
		return append(s.judgementMoves(ctx), done)
	case s.claim.Is(term.Forall) || term.IsOp(s.claim, "=>"):
		return append(s.introductions(), after(firstCall, done))
	case term.AboutPrograms(s.claim) && s.node.Since(tagFacts) == 0:
		return append([]search.Move{done}, s.probabilityMoves(ctx)...)
	}
	return append([]search.Move{done}, s.logicMoves(ctx)...)
}

// isPastTrivial reports whether the move before the introductions has closed what was trivial.
func (s *site) isPastTrivial() bool {
	via := s.beforeIntroductions().Via.Tactic
	return strings.HasSuffix(via, "//") || strings.HasSuffix(via, "//=") || via == "auto => />"
}

func (s *site) beforeIntroductions() *search.Goal {
	node := s.node
	for node.Parent != nil && node.Via.Tag == tagIntro {
		node = node.Parent
	}
	return node
}

func step(odds float64, format string, arguments ...any) search.Move {
	return search.Move{Odds: odds, Tactic: fmt.Sprintf(format, arguments...)}
}

func closer(odds float64, format string, arguments ...any) search.Move {
	move := step(odds, format, arguments...)
	move.Closes = true
	return move
}

func tagged(tag string, move search.Move) search.Move {
	move.Tag = tag
	move.Optional = tag == tagIntro || tag == tagRewrite || tag == tagUnfold || tag == tagCrush
	if move.Optional || tag == tagSplit {
		move.Uses = []string{}
	}
	return move
}

// after holds a move back until the goal has been given that much effort.
func after(effort time.Duration, move search.Move) search.Move {
	move.Wait = time.Duration(float64(effort) * move.Odds)
	return move
}

// later stands for moves that take work to find.
func later(effort time.Duration, more func(context.Context) []search.Move) search.Move {
	return after(effort, search.Move{Odds: 1, More: more})
}

// scaled multiplies the odds of the moves.
func scaled(factor float64, moves []search.Move) []search.Move {
	for i := range moves {
		moves[i].Odds *= factor
	}
	return moves
}

// fading lowers the odds of each move by a further factor, for a list in which one at most is right.
func fading(factor float64, moves []search.Move) []search.Move {
	weight := 1.0
	for i := range moves {
		moves[i].Odds, weight = moves[i].Odds*weight, weight*factor
	}
	return moves
}

// try returns the state after a tactic, or nil if it is refused or leaves the goal as it was.
func (s *site) try(ctx context.Context, tactic string) *compiler.Outcome {
	outcome, err := s.Checker.Try(ctx, s.node.At, tactic, 0)
	if err != nil || !outcome.Accepted || len(outcome.Goals) == s.node.Count && outcome.Goals[0] == s.node.Text {
		return nil
	}
	return &outcome
}

// accepted keeps the moves that the checker takes, so that they can count against others.
func (s *site) accepted(ctx context.Context, moves []search.Move) []search.Move {
	return slices.DeleteFunc(moves, func(move search.Move) bool { return s.try(ctx, move.Tactic) == nil })
}

// has reports whether the context has an entry of that name.
func (s *site) has(name string) bool { return s.goal.Hypothesis(name) != nil }
