package rules

import (
	"slices"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "shape", On: lookedUp, Yields: beforeSplit, Propose: (*site).shapeMoves})
}

// shapeMoves goes by the connective at the top.
func (s *site) shapeMoves() []andor.Move {
	var moves []andor.Move
	switch left, right := s.claim.Left(), s.claim.Right(); {
	case s.claim.Is(syntax.Exists):
		moves = s.witnesses()
	case term.IsOp(s.claim, "="):
		if left.Kind == right.Kind && term.Head(left) == term.Head(right) && len(left.Kids) > 0 {
			name := "shape/congr"
			if term.IsOp(left, "+", "-", "*", "/", "%%", "%/") && !term.Same(left.Left(), right.Left()) && !term.Same(left.Right(), right.Right()) {
				name = "shape/congr-of-sums" // Equal sums seldom have equal parts.
			}
			moves = append(moves, tagged(tagApply, step(name, "congr")))
		}
		if s.node.Since(tagApply) < 3 {
			moves = append(moves, s.extensionality()...)
		}
	case term.IsOp(s.claim, `\/`):
		moves = append(moves, tagged(tagApply, step("shape/left", "left")), tagged(tagApply, step("shape/right", "right")))
	}
	if s.node.Via.Tag != tagRewrite && s.node.Via.Tag != tagUnfold {
		moves = append(moves, tagged(tagUnfold, step("shape/crush", "move=> />")))
	}
	return moves
}

// extensionality proves two values equal by their parts. The checker refuses the principles of other types.
func (s *site) extensionality() []andor.Move {
	moves := []andor.Move{tagged(tagApply, step("shape/fun-ext", "apply fun_ext"))}
	for _, fact := range s.extensionalLemmas() {
		move := step("shape/extensionality", "apply/%s", fact.Name)
		if slices.ContainsFunc(fact.Binders(), func(b *syntax.Node) bool { return !term.Uses(fact.Conclusion, b.Text) }) {
			move = step("shape/extensionality-at-witness", "apply (%s witness)", fact.Name)
		}
		moves = append(moves, rivalling("extensionality", tagged(tagApply, move)))
	}
	return moves
}

// equated returns the equality of variables that a lemma proves, and on what conditions.
func equated(signature *lemma.Signature) (equality *syntax.Node, conditions []*syntax.Node) {
	switch c := signature.Conclusion; {
	case !term.IsOp(c, "<=>"):
		return c, signature.Premises()
	case term.IsOp(c.Left(), "="):
		return c.Left(), []*syntax.Node{c.Right()}
	default:
		return c.Right(), []*syntax.Node{c.Left()}
	}
}

// isExtensional recognises a lemma that makes two variables equal if they agree everywhere.
func isExtensional(statement *syntax.Node) bool {
	equality, conditions := equated(lemma.Written(nil, statement))
	return term.IsOp(equality, "=") && equality.Left().Is(syntax.Name) && equality.Right().Is(syntax.Name) &&
		slices.ContainsFunc(conditions, func(c *syntax.Node) bool { return c.Is(syntax.Forall) })
}

// extensionalLemmas returns those for the types of the goal.
func (s *site) extensionalLemmas() (facts []*relevance.Fact) {
	types := s.known.Types(s.subject)
	for _, v := range s.extensional() {
		if fact := s.named(v.Name); fact != nil {
			equality, _ := equated(fact.Signature)
			if p := fact.Parameter(equality.Left().Label()); p != nil && p.Type.Is(syntax.TypeName) && types[term.Base(p.Type.Text)] {
				facts = append(facts, fact)
			}
		}
	}
	return firstOf(facts, 5)
}

// witnesses offers the variables of the context, and the terms that the body equates with the unknown.
func (s *site) witnesses() []andor.Move {
	binder := s.claim.Binders().First()
	unknown := term.Named(binder.Text)
	var candidates []*syntax.Node
	term.Walk(s.claim.Body(), func(part *syntax.Node) bool {
		if term.IsOp(part, "=") {
			term.Zip(part.Left(), part.Right(), func(a, b *syntax.Node) {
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
		if term.Same(variable.Type, binder.Type()) {
			candidates = append(candidates, term.Named(variable.Name))
		}
	}
	if binder.Type().Label() == "int" {
		candidates = append(candidates, syntax.New(syntax.Number, "0"), syntax.New(syntax.Number, "1"))
	}
	var moves []andor.Move
	for i, candidate := range firstOf(term.Distinct(append(candidates, term.Named("witness"))), 6) {
		name := "shape/witness"
		if i < solutions {
			name = "shape/solution"
		}
		moves = append(moves, tagged(tagApply, step(name, "exists %s => /=", candidate.Argument())))
	}
	return fading(odds("shape/next-witness"), moves)
}
