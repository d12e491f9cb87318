package rules

import (
	"slices"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "lift", On: probabilities, Propose: (*site).lateLiftings})
}

// liftingWait is the effort that the links get first, if they are complete.
const liftingWait = 700 * time.Millisecond

func (s *site) lateLiftings() []andor.Move {
	return []andor.Move{s.later(time.Duration(s.chain.faith*float64(liftingWait)), s.liftings)}
}

// liftings states as probabilities what is known of the games as judgements, where a chain of
// facts needs it as a link.
func (s *site) liftings() []andor.Move {
	games, stated := slices.Concat(term.Collect(s.claim, syntax.Pr), s.statedGames()), append([]*syntax.Node{s.claim}, s.subject.Facts...)
	for _, f := range s.chain.links {
		if stated = append(stated, f.statement); f.connected {
			games = append(games, term.Collect(f.statement, syntax.Pr)...)
		}
	}
	var moves []andor.Move
	for _, fact := range s.programLemmas(games...) {
		for _, game := range term.Distinct(games) {
			statement, tactic, bindings := s.lift(fact, game)
			if statement == nil || term.Among(stated, statement) || len(moves) == maxHops {
				continue
			}
			stated = append(stated, statement)
			move := step("lift", "have %s : %s by %s %s", s.namer().fresh("h_"+term.Base(fact.Name)), statement, tactic, s.instances(fact, bindings)[0])
			move.Optional, move.Rivals = true, "lifting"
			moves = append(moves, move)
		}
	}
	return moves
}

// lift returns what a judgement about a game's procedure says of the game, and the tactic that shows it.
func (s *site) lift(fact *relevance.Fact, game *syntax.Node) (statement *syntax.Node, tactic string, bindings match.Bindings) {
	if !fact.Conclusion.Is(syntax.PHoare, syntax.Equiv) {
		return nil, "", bindings
	}
	for _, procedure := range fact.Conclusion.Procedures() {
		var ok bool
		if bindings, ok = fact.Matcher().Procedure(procedure, lemma.ProcedureOf(game.Path()), match.Bindings{}); !ok {
			continue
		}
		bindings = s.complete(fact, bindings)
		judgement := fact.Instance(fact.Conclusion, bindings)
		if judgement.Is(syntax.PHoare) {
			return term.Op(game, judgement.Text, judgement.Bound()), "byphoare", bindings
		}
		of := func(procedure *syntax.Node) *syntax.Node {
			return syntax.New(syntax.Pr, "", procedure, game.ArgumentGroup(), game.Memory(), game.Event())
		}
		return term.Op(of(judgement.Left()), "=", of(judgement.Right())), "byequiv", bindings
	}
	return nil, "", bindings
}
