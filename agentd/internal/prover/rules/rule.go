// Package rules proposes tactics, the way an expert works down the tactic pyramid.
//
// A [rule] has a name, the goals that it applies to, and a function that proposes moves. Each
// family has a file and registers itself there, and odds.txt has all of the numbers. The rules know
// EasyCrypt's tactics and a few principles of its standard library, and nothing about any development.
package rules

import (
	"context"
	"slices"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/script"
	"ecls/compiler"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

// rule is one way to go on from some goals.
type rule struct {
	Name string
	// On is the layers of goal that the rule is for, and When, if set, a further condition.
	On   layer
	When func(*site) bool
	// Yields names earlier rules that lower the odds of this one where they have a better idea: see [site.leave].
	Yields  []string
	Propose func(*site) []andor.Move
}

// layer is a set of kinds of goal. Each goal is of one kind.
type layer uint

const (
	unread        layer = 1 << iota // The parser could not read it.
	quantified                      // It has binders or premises to introduce.
	compound                        // It is a conjunction or a let over probabilities.
	probabilities                   // It is any other formula over probabilities.
	judgement                       // It is a judgement about procedures.
	straight                        // Its programs only assign and sample.
	atAssignment                    // This and the next tell how other programs end: see [site.frontier].
	atIf
	atSampling
	atLoop
	atCall
	atMatch
	hopeless // It looks like what a wrong invariant leaves.
	refuted  // Small values show it to be false.
	logic    // It is any other formula.
	lookedUp // It is logic, once the lemmas about it have been looked up.

	atStatement = atIf | atSampling | atLoop | atCall | atMatch
	programs    = straight | atAssignment | atStatement
	anyGoal     = ^lookedUp
)

// What rules often yield to.
var (
	stepwise    = []string{"bound", "inline"}
	beforeSplit = []string{"lookup"}
)

// table has every rule, in the order of odds.txt.
var table []rule

func register(r rule) {
	table = append(table, r)
	slices.SortStableFunc(table, func(a, b rule) int { return places[a.Name] - places[b.Name] })
}

// Mover proposes the moves of one search.
type Mover struct {
	Checker *script.Checker
	// Search answers the rules' own conjectures, such as that a loop keeps a candidate invariant.
	Search *andor.Search

	*scope
	offset  int
	printed lemma.Cache
	pool    *relevance.Pool
	hasOwn  bool
}

// NewMover returns the mover for the proof whose statement ends at offset.
func NewMover(file *compiler.File, offset int, checker *script.Checker) *Mover {
	scope := newScope(file, offset)
	return &Mover{Checker: checker, scope: scope, offset: offset, pool: relevance.NewPool(scope.isOwnOperator)}
}

// Moves is an [andor.Generator].
func (m *Mover) Moves(ctx context.Context, node *andor.Goal) []andor.Move {
	s := m.read(ctx, node)
	s.left = map[string]float64{}
	return s.propose(s.classify())
}

// classify finds the goal's layer, and reads what the rules of that layer share.
func (s *site) classify() layer {
	switch isAboutGames := term.AboutPrograms(s.claim) && s.node.Since(tagFacts) == 0; {
	case s.goal.Err != nil:
		return unread
	case len(s.goal.Programs) > 0:
		s.readPrograms()
		return s.frontier()
	case term.IsJudgement(s.claim):
		return judgement
	case s.claim.Is(syntax.Forall) || term.IsOp(s.claim, "=>"):
		return quantified
	case isAboutGames && (s.isConjunction() || s.claim.Is(syntax.Let)):
		return compound
	case isAboutGames:
		s.readChain()
		return probabilities
	case s.isHopeless():
		return hopeless
	case s.isRefuted():
		return refuted
	}
	return logic
}

// round is a pass over the table.
type round struct {
	layer layer
	// rule is the one that is proposing, and proposed has the moves of those before it.
	rule     string
	proposed []andor.Move
	left     map[string]float64
}

func (s *site) propose(l layer) []andor.Move {
	s.layer, s.proposed = l, nil
	for _, r := range table {
		if s.rule = r.Name; r.On&l == 0 || r.When != nil && !r.When(s) {
			continue
		}
		moves := r.Propose(s)
		for _, other := range r.Yields {
			if share, isTaken := s.left[other]; isTaken {
				scaled(share, moves)
			}
		}
		s.proposed = append(s.proposed, moves...)
	}
	return s.proposed
}

// leave says what share of their odds the rules keep that yield to the one which is proposing.
func (s *site) leave(share float64) { s.left[s.rule] = share }
