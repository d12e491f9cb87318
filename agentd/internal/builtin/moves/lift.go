package moves

import (
	"context"
	"slices"

	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
)

// liftings states as probabilities what is known of the games as judgements, where a chain of
// facts needs it as a link.
func (s *site) liftings(ctx context.Context, facts []fact) []search.Move {
	games, stated := slices.Concat(term.Collect(s.claim, term.Pr), s.known()), []*term.Term{s.claim}
	for _, hypothesis := range s.facts {
		stated = append(stated, hypothesis.Statement)
	}
	for _, f := range facts {
		if stated = append(stated, f.statement); f.connected {
			games = append(games, term.Collect(f.statement, term.Pr)...)
		}
	}
	var moves []search.Move
	for _, lemma := range s.programLemmas(ctx, games) {
		for _, game := range term.Distinct(games) {
			statement, tactic, bindings := s.lift(lemma, game)
			if statement == nil || among(stated, statement) || len(moves) == maxHops {
				continue
			}
			stated = append(stated, statement)
			move := step(0.7, "have %s : %s by %s %s", s.namer().fresh("h_"+term.Base(lemma.Name)), statement, tactic, s.instances(ctx, lemma, bindings)[0])
			move.Optional, move.Rivals = true, "lifting"
			moves = append(moves, move)
		}
	}
	return moves
}

// lift returns what a judgement about a game's procedure says of the game, and the tactic that shows it.
func (s *site) lift(lemma *library.Lemma, game *term.Term) (statement *term.Term, tactic string, bindings term.Bindings) {
	if !lemma.Conclusion.Is(term.PHoare, term.Equiv) {
		return nil, "", nil
	}
	for _, procedure := range lemma.Conclusion.Procedures() {
		if bindings = lemma.Open().Match(procedure, game.Kid(0)); bindings == nil {
			continue
		}
		bindings = s.complete(lemma, bindings)
		judgement := bindings.Apply(lemma.Conclusion)
		if judgement.Is(term.PHoare) {
			return term.Op(game, judgement.Text, judgement.Kid(3)), "byphoare", bindings
		}
		of := func(procedure *term.Term) *term.Term {
			return term.New(term.Pr, "", procedure, game.Kid(1), game.Kid(2), game.Kid(3))
		}
		return term.Op(of(judgement.Kid(0)), "=", of(judgement.Kid(1))), "byequiv", bindings
	}
	return nil, "", nil
}
