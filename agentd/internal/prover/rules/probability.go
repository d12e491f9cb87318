package rules

import (
	"strings"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/agentd/internal/prover/script"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "compound", On: compound, Propose: (*site).compoundMoves})
	register(rule{Name: "links", On: probabilities, Propose: (*site).arithmetic})
	register(rule{Name: "hop", On: probabilities, Propose: (*site).hops})
}

const maxHops = 4

func (s *site) compoundMoves() []andor.Move {
	return []andor.Move{step("compound/split", "split"), step("compound/simplify", "move=> /="), solver("compound/smt", quickSolver, nil)}
}

// arithmetic puts the links together and leaves the rest to the solvers.
func (s *site) arithmetic() []andor.Move {
	var instances []string
	var moves []andor.Move
	for _, l := range s.chain.links {
		switch {
		case !l.conditional:
			instances = append(instances, l.instance)
		case len(moves) < 3:
			move := step("links/conditional", "have %s := %s", s.namer().fresh("h_"+term.Base(l.name)), bare(l.instance))
			move.Optional = true
			moves = append(moves, move)
		}
	}
	faith := 1.0
	if moves = fading(odds("links/next-conditional"), moves); len(moves) > 0 {
		faith = odds("links/without-conditional")
	}
	if s.claim.Text != "=" {
		// The solvers do not know that a probability is at most 1 and never negative.
		moves = append(moves, times(faith, combination("links/smt-bounded", instances, "mu_bounded")))
	}
	logic := step("links/simplify", "move=> /=")
	if len(instances) > 0 {
		logic = step("links/assume", "move: %s", strings.Join(instances, " "))
	}
	moves = append(moves, times(faith, combination("links/smt", instances)), tagged(tagFacts, after(time.Second, times(faith, logic))))
	return scaled(s.chain.faith, moves)
}

// combination gives the solvers some proof terms as premises.
func combination(name string, instances []string, lemmas ...string) andor.Move {
	move := solver(name, usualSolver, instances)
	move.With = func(instances []string) string {
		if len(instances) == 0 {
			return script.CallSolver(lemmas)
		}
		return "move: " + strings.Join(instances, " ") + "; " + script.CallSolver(lemmas)
	}
	move.Tactic, move.Uses = move.With(instances), nil
	return move
}

// bare drops the parentheses around a proof term, which `have` does not take.
func bare(instance string) string {
	if strings.HasPrefix(instance, "(") {
		return instance[1 : len(instance)-1]
	}
	return instance
}

// hops rewrites one game into another: by a lemma, or by an equality that is yet to be proved.
func (s *site) hops() []andor.Move {
	if s.node.Since(tagHop) >= maxHops {
		return nil
	}
	games := term.Collect(s.claim, syntax.Pr)
	var moves []andor.Move
	var related []*syntax.Node
	for _, f := range s.chain.links {
		if f.connected {
			related = append(related, term.Collect(f.statement, syntax.Pr)...)
		}
		if term.Same(f.statement, s.claim) {
			moves = append(moves, step("hop/apply", "apply %s", f.instance))
		}
		if !term.IsOp(f.statement, "=") {
			continue
		}
		if term.Contains(s.claim, f.statement.Left()) {
			moves = append(moves, tagged(tagHop, step("hop/rewrite", "rewrite %s", f.instance)))
		}
		if f.statement.Right().Is(syntax.Pr) && term.Among(games, f.statement.Right()) {
			moves = append(moves, tagged(tagHop, step("hop/reverse", "rewrite -%s", f.instance)))
		}
	}
	related = append(related, s.statedGames()...)
	for _, game := range games {
		for _, other := range term.Distinct(related) {
			if !term.Among(related, game) && !term.Among(games, other) && term.Same(game.Event(), other.Event()) && s.node.Since(tagCut) < 2 {
				moves = append(moves, tagged(tagCut, step("hop/cut", "have -> : %s = %s", game, other)))
			}
		}
	}
	for i := range moves {
		moves[i].Rivals = moves[i].Tag
	}
	return scaled(max(s.chain.faith, odds("hop/least-faith")), moves)
}
