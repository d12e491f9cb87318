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
	register(rule{Name: "generalise", On: lookedUp, Yields: beforeSplit, Propose: (*site).generalisations})
}

// generalisations serve an induction that does not go through as it is stated.
func (s *site) generalisations() []andor.Move {
	switch {
	case s.node.Via.Tag == tagRestart:
		return s.inductionsOnTerms()
	case s.node.Since(tagInduction) > 0:
		return s.restarts()
	case s.node.Since(tagLemma) > 0 || s.node.Since(tagRewrite) > 0 || s.isFromProgram():
		return nil
	}
	moves := slices.Concat(s.accumulations(), s.signs())
	for i := range moves {
		moves[i].Tag = tagLemma
	}
	return moves
}

func (s *site) hypothesesOfInduction() []*relevance.Fact {
	return slices.DeleteFunc(slices.Clone(s.facts), func(fact *relevance.Fact) bool { return strings.TrimRight(fact.Name, "0123456789") != "ih" })
}

// restarts uses the hypotheses of an induction up. What is left is often a lemma with an induction of its own.
func (s *site) restarts() []andor.Move {
	hypotheses := s.hypothesesOfInduction()
	if s.node.Since(tagRestart) > 1 || s.node.Since(tagCase) > 0 || s.node.Via.Tag == tagRewrite {
		return nil
	}
	var moves []andor.Move
	for _, reversed := range []bool{false, true} {
		var rules, names []string
		for _, u := range s.rewrites(hypotheses) {
			if u.reversed == reversed && term.IsOp(u.fact.Conclusion, "=") {
				rules, names = append(rules, u.String()), append(names, u.fact.Name)
			}
		}
		if len(rules) > 0 {
			moves = append(moves, after(firstCall, tagged(tagRestart, step("generalise/restart", "rewrite %s //; clear %s", strings.Join(rules, " "), strings.Join(names, " ")))))
		}
	}
	return moves
}

// inductionsOnTerms forgets what a term is that both sides share, and inducts on it.
func (s *site) inductionsOnTerms() []andor.Move {
	var moves []andor.Move
	for _, part := range term.Collect(s.claim.Left(), syntax.Apply, syntax.Infix) {
		if term.Contains(s.claim.Right(), part) && s.isScrutinised(part) {
			moves = append(moves, tagged(tagInduction, step("generalise/term", "elim: (%s) => /=", part)))
		}
	}
	return fading(odds("generalise/next-term"), moves)
}

// accumulations states an equation for any value of an accumulator that the goal starts at 0, 1 or [].
func (s *site) accumulations() []andor.Move {
	if !term.IsOp(s.claim, "=") {
		return nil
	}
	names := s.namer()
	accumulator, name := term.Named(names.fresh("acc")), names.fresh("general")
	var moves []andor.Move
	for i, call := range s.claim.Kids {
		at := slices.IndexFunc(call.Kids, isNeutral)
		if !call.Is(syntax.Apply) || at < 1 || !s.recurses(term.Head(call), 1) {
			continue
		}
		open := syntax.New(syntax.Apply, "", slices.Replace(slices.Clone(call.Kids), at, at+1, accumulator)...)
		for _, joined := range s.joins(call.Kid(at), s.claim.Kid(1-i), accumulator) {
			moves = append(moves, step("generalise/accumulator", "have %s : forall %s, %s", name, accumulator, term.Op(open, "=", joined)))
		}
	}
	return fading(odds("generalise/next-accumulator"), s.accepted(moves))
}

func isNeutral(t *syntax.Node) bool {
	return t.Is(syntax.List) && len(t.Kids) == 0 || t.Is(syntax.Number) && (t.Text == "0" || t.Text == "1")
}

// joins guesses how a result depends on an accumulator whose neutral value is start.
func (s *site) joins(start, result, accumulator *syntax.Node) []*syntax.Node {
	if start.Is(syntax.Number) {
		return []*syntax.Node{term.Op(accumulator, map[string]string{"0": "+", "1": "*"}[start.Text], result)}
	}
	// A development with an append of its own has its lemmas about that one.
	var joins []*syntax.Node
	for _, definition := range s.known.Definitions(term.Head(result)) {
		for _, symbol := range term.Symbols(definition.Body) {
			if symbol != term.Head(result) && slices.ContainsFunc(s.known.Definitions(symbol), isOwnJoin) {
				joins = append(joins, term.Applied(symbol, result, accumulator), term.Applied(symbol, accumulator, result))
			}
		}
	}
	return append(joins, term.Op(result, "++", accumulator), term.Op(accumulator, "++", result))
}

func isOwnJoin(d *relevance.Definition) bool { return d.Own && d.Recursive && len(d.Parameters) == 2 }

// signs states that a recursive measure is never negative, which a proof of an inequality tends to need.
func (s *site) signs() []andor.Move {
	if !term.IsOp(s.claim, "<=", "<") || s.claim.Left().Is(syntax.Number) {
		return nil
	}
	var moves []andor.Move
	for _, call := range term.Collect(s.claim, syntax.Apply) {
		head, argument := term.Head(call), term.FirstArgument(call)
		if len(call.Kids) == 2 && argument.Is(syntax.Name) && s.has(argument.Text) && s.recurses(head, 0) {
			binder := argument.Text + " : " + s.goal.Hypothesis(argument.Text).Type.String()
			moves = append(moves, after(2*time.Second, step("generalise/sign", "have %s : forall (%s), 0 <= %s", s.namer().fresh(term.Base(head)+"_ge0"), binder, call)))
		}
	}
	return moves
}
