package moves

import (
	"context"
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
)

// generalisations serve an induction that does not go through as it is stated.
func (s *site) generalisations(ctx context.Context) []search.Move {
	switch {
	case s.node.Via.Tag == tagRestart:
		return s.inductionsOnTerms(ctx)
	case s.node.Since(tagInduction) > 0:
		return s.restarts()
	case s.node.Since(tagLemma) > 0 || s.node.Since(tagRewrite) > 0 || s.isFromProgram():
		return nil
	}
	moves := slices.Concat(s.accumulations(ctx), s.signs(ctx))
	for i := range moves {
		moves[i].Tag = tagLemma
	}
	return moves
}

func (s *site) hypothesesOfInduction() []*library.Lemma {
	return slices.DeleteFunc(slices.Clone(s.facts), func(fact *library.Lemma) bool { return strings.TrimRight(fact.Name, "0123456789") != "ih" })
}

// restarts uses the hypotheses of an induction up. What is left is often a lemma with an induction of its own.
func (s *site) restarts() []search.Move {
	hypotheses := s.hypothesesOfInduction()
	if s.node.Since(tagRestart) > 1 || s.node.Since(tagCase) > 0 || s.node.Via.Tag == tagRewrite {
		return nil
	}
	var moves []search.Move
	for _, reversed := range []bool{false, true} {
		var rules, names []string
		for _, use := range library.Rewrites(hypotheses, s.claim, s.subject().Facts) {
			if use.Reversed == reversed && term.IsOp(use.Lemma.Conclusion, "=") {
				rules, names = append(rules, map[bool]string{true: "-"}[reversed]+use.Lemma.Name), append(names, use.Lemma.Name)
			}
		}
		if len(rules) > 0 {
			moves = append(moves, after(firstCall, tagged(tagRestart, step(0.6, "rewrite %s //; clear %s", strings.Join(rules, " "), strings.Join(names, " ")))))
		}
	}
	return moves
}

// inductionsOnTerms forgets what a term is that both sides share, and inducts on it.
func (s *site) inductionsOnTerms(ctx context.Context) []search.Move {
	var moves []search.Move
	for _, part := range term.Collect(s.claim.Kid(0), term.Apply, term.Infix) {
		if term.Contains(s.claim.Kid(1), part) && s.isScrutinised(ctx, part) {
			moves = append(moves, tagged(tagInduction, step(0.9, "elim: (%s) => /=", part)))
		}
	}
	return fading(0.6, moves)
}

// accumulations states an equation for any value of an accumulator that the goal starts at 0, 1 or [].
func (s *site) accumulations(ctx context.Context) []search.Move {
	if !term.IsOp(s.claim, "=") {
		return nil
	}
	names := s.namer()
	accumulator, name := term.Named(names.fresh("acc")), names.fresh("general")
	var moves []search.Move
	for i, call := range s.claim.Kids {
		at := slices.IndexFunc(call.Kids, isNeutral)
		if !call.Is(term.Apply) || at < 1 || !s.recurses(ctx, term.Head(call), 1) {
			continue
		}
		open := term.New(term.Apply, "", slices.Replace(slices.Clone(call.Kids), at, at+1, accumulator)...)
		for _, joined := range s.joins(ctx, call.Kid(at), s.claim.Kid(1-i), accumulator) {
			moves = append(moves, step(0.9, "have %s : forall %s, %s", name, accumulator, term.Op(open, "=", joined)))
		}
	}
	return fading(0.6, s.accepted(ctx, moves))
}

func isNeutral(t *term.Term) bool {
	return t.Is(term.List) && len(t.Kids) == 0 || t.Is(term.Number) && (t.Text == "0" || t.Text == "1")
}

// joins guesses how a result depends on an accumulator whose neutral value is start.
func (s *site) joins(ctx context.Context, start, result, accumulator *term.Term) []*term.Term {
	if start.Is(term.Number) {
		return []*term.Term{term.Op(accumulator, map[string]string{"0": "+", "1": "*"}[start.Text], result)}
	}
	// A development with an append of its own has its lemmas about that one.
	var joins []*term.Term
	for _, definition := range s.Library.Definitions(ctx, s.node.At, term.Head(result)) {
		for _, symbol := range term.Symbols(definition.Body) {
			if symbol != term.Head(result) && slices.ContainsFunc(s.Library.Definitions(ctx, s.node.At, symbol), isOwnJoin) {
				joins = append(joins, term.Applied(symbol, result, accumulator), term.Applied(symbol, accumulator, result))
			}
		}
	}
	return append(joins, term.Op(result, "++", accumulator), term.Op(accumulator, "++", result))
}

func isOwnJoin(d *library.Definition) bool { return d.Own && d.Recursive && len(d.Parameters) == 2 }

// signs states that a recursive measure is never negative, which a proof of an inequality tends to need.
func (s *site) signs(ctx context.Context) []search.Move {
	if !term.IsOp(s.claim, "<=", "<") || s.claim.Kid(0).Is(term.Number) {
		return nil
	}
	var moves []search.Move
	for _, call := range term.Collect(s.claim, term.Apply) {
		head, argument := term.Head(call), call.Kid(1)
		if len(call.Kids) == 2 && argument.Is(term.Name) && s.has(argument.Text) && s.recurses(ctx, head, 0) {
			binder := argument.Text + " : " + s.goal.Hypothesis(argument.Text).Type.String()
			moves = append(moves, after(2*time.Second, step(0.5, "have %s : forall (%s), 0 <= %s", s.namer().fresh(term.Base(head)+"_ge0"), binder, call)))
		}
	}
	return moves
}
