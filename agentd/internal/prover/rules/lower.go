package rules

import (
	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "lower", On: probabilities, Propose: (*site).lowerings})
	register(rule{Name: "event", On: probabilities, Propose: (*site).eventRules})
}

// lowerings turns a comparison of probabilities into a judgement.
func (s *site) lowerings() []andor.Move {
	left, right := s.claim.Left(), s.claim.Right()
	games := term.Collect(s.claim, syntax.Pr)
	var moves []andor.Move
	switch {
	case !term.IsOp(s.claim, "=", "<="):
	case len(games) == 1 && (left.Is(syntax.Pr) || right.Is(syntax.Pr)):
		moves = s.byPHoare(games[0])
	case left.Is(syntax.Pr) && (right.Is(syntax.Pr) || term.IsOp(right, "+") && right.Left().Is(syntax.Pr) && right.Right().Is(syntax.Pr)):
		moves = append(s.byEquiv(left, term.Collect(right, syntax.Pr)[0]), closer("lower/upto", "byupto"))
	case left.Is(syntax.Abs) && right.Is(syntax.Pr):
		moves = append(moves, step("lower/difference", "byequiv : %s => //", right.Event().Argument()), closer("lower/upto", "byupto"))
	case s.claim.Text == "=" && left.Kind == right.Kind && left.Text == right.Text:
		moves = append(moves, step("lower/congr", "congr"))
	}
	if s.chain.isComplete {
		return scaled(odds("lower/beside-links"), moves)
	}
	return moves
}

func (s *site) byEquiv(left, right *syntax.Node) []andor.Move {
	var moves []andor.Move
	for _, instance := range s.specifications(syntax.Equiv, left.Path(), right.Path()) {
		moves = append(moves, step("lower/equiv-lemma", "byequiv %s => //", instance))
	}
	for _, instance := range s.specifications(syntax.Equiv, right.Path(), left.Path()) {
		moves = append(moves, step("lower/equiv-lemma-reversed", "rewrite eq_sym; byequiv %s => //", instance))
	}
	if moves = s.accepted(moves); len(moves) > 0 {
		return append(moves, step("lower/equiv-beside-lemma", "byequiv => //"))
	}
	return []andor.Move{step("lower/equiv", "byequiv => //")}
}

func (s *site) byPHoare(game *syntax.Node) []andor.Move {
	var moves []andor.Move
	for _, instance := range s.specifications(syntax.PHoare, game.Path()) {
		moves = append(moves, step("lower/phoare-lemma", "byphoare %s => //", instance))
	}
	arguments := game.Arguments()
	if len(arguments) == 0 {
		return append(moves, step("lower/phoare", "byphoare => //"))
	}
	pre := term.Op(term.Named("arg"), "=", term.Tupled(arguments))
	return append(moves, step("lower/phoare-arguments", "byphoare (_ : %s ==> %s) => //", pre, game.Event()), step("lower/phoare-without-arguments", "byphoare => //"))
}

// eventRules are the laws of probability, by the connectives of the events.
func (s *site) eventRules() []andor.Move {
	var moves []andor.Move
	games := term.Collect(s.claim, syntax.Pr)
	for _, game := range games {
		switch event := game.Event(); {
		case term.IsOp(event, `\/`):
			moves = append(moves, step("event/or", "rewrite Pr[mu_or]"))
		case event.Is(syntax.Prefix):
			moves = append(moves, step("event/not", "rewrite Pr[mu_not]"))
		case event.Label() == "false":
			moves = append(moves, step("event/false", "rewrite Pr[mu_false]"))
		}
	}
	if len(games) == 2 && term.Same(games[0].Path(), games[1].Path()) {
		moves = append(moves, step("event/sub", "rewrite Pr[mu_sub]"), step("event/eq", "rewrite Pr[mu_eq]"))
	}
	return append(moves, closer("event/ge0", "rewrite Pr[mu_ge0]"), closer("event/le1", "rewrite Pr[mu_le1]"))
}
