package moves

import (
	"context"
	"slices"

	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
)

// shapeMoves goes by the connective at the top.
func (s *site) shapeMoves(ctx context.Context) []search.Move {
	var moves []search.Move
	switch left, right := s.claim.Kid(0), s.claim.Kid(1); {
	case s.claim.Is(term.Exists):
		moves = s.witnesses()
	case term.IsOp(s.claim, "="):
		if left.Kind == right.Kind && term.Head(left) == term.Head(right) && len(left.Kids) > 0 {
			odds := 0.3
			if term.IsOp(left, "+", "-", "*", "/", "%%", "%/") && !term.Same(left.Kid(0), right.Kid(0)) && !term.Same(left.Kid(1), right.Kid(1)) {
				odds = 0.06 // Equal sums seldom have equal parts.
			}
			moves = append(moves, tagged(tagApply, step(odds, "congr")))
		}
		if s.node.Since(tagApply) < 3 {
			moves = append(moves, s.extensionality(ctx)...)
		}
	case term.IsOp(s.claim, `\/`):
		moves = append(moves, tagged(tagApply, step(0.1, "left")), tagged(tagApply, step(0.1, "right")))
	}
	if s.node.Via.Tag != tagRewrite && s.node.Via.Tag != tagUnfold {
		moves = append(moves, tagged(tagUnfold, step(0.15, "move=> />")))
	}
	return moves
}

// extensionality proves two values equal by their parts. The checker refuses the principles of other types.
func (s *site) extensionality(ctx context.Context) []search.Move {
	moves := []search.Move{tagged(tagApply, step(0.6, "apply fun_ext"))}
	for _, lemma := range s.Library.Extensionality(ctx, s.subject()) {
		move := step(0.65, "apply/%s", lemma.Name)
		if slices.ContainsFunc(lemma.Binders, func(b *term.Term) bool { return !term.Mentions(lemma.Conclusion, b.Text) }) {
			move = step(0.12, "apply (%s witness)", lemma.Name)
		}
		move.Rivals = "extensionality"
		moves = append(moves, tagged(tagApply, move))
	}
	return moves
}

// witnesses offers the variables of the context, and the terms that the body equates with the unknown.
func (s *site) witnesses() []search.Move {
	binder := s.claim.Kid(0).Kid(0)
	unknown := term.Named(binder.Text)
	var candidates []*term.Term
	term.Walk(s.claim.Kid(1), func(part *term.Term) bool {
		if term.IsOp(part, "=") {
			term.Zip(part.Kid(0), part.Kid(1), func(a, b *term.Term) {
				if term.Same(b, unknown) {
					a, b = b, a
				}
				if term.Same(a, unknown) {
					candidates = append(candidates, b)
				}
			})
		}
		return true
	})
	solutions := len(term.Distinct(candidates))
	for _, variable := range s.variables {
		if term.Same(variable.Type, binder.Kid(0)) {
			candidates = append(candidates, term.Named(variable.Name))
		}
	}
	if binder.Kid(0).Label() == "int" {
		candidates = append(candidates, term.New(term.Number, "0"), term.New(term.Number, "1"))
	}
	var moves []search.Move
	for i, candidate := range firstOf(term.Distinct(append(candidates, term.Named("witness"))), 6) {
		odds := 0.3
		if i < solutions {
			odds = 0.8
		}
		moves = append(moves, tagged(tagApply, step(odds, "exists %s => /=", candidate.Argument())))
	}
	return fading(0.7, moves)
}
