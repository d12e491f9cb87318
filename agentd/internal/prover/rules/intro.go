package rules

import (
	"slices"
	"strconv"
	"strings"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "intro", On: quantified, Propose: (*site).introductions})
}

// introductions moves the binders and the premises of the goal into the context.
func (s *site) introductions() []andor.Move {
	names := s.namer()
	var patterns []string
	canCrush := false
	t := s.claim
	for ; t.Is(syntax.Forall) || term.IsOp(t, "=>"); t = t.Last() {
		if t.Is(syntax.Forall) {
			for _, binder := range t.Binders().Items() {
				patterns = append(patterns, binderPattern(names, binder, t.Body()))
			}
			continue
		}
		premise := t.Left()
		patterns = append(patterns, s.premisePattern(names, premise))
		canCrush = canCrush || premise.Is(syntax.Exists) || term.IsOp(premise, `/\`, "&&") || definesVariable(premise)
	}
	tactic := "move=> " + strings.Join(patterns, " ")
	if !term.AboutPrograms(t) {
		tactic += " /="
	}
	moves := []andor.Move{tagged(tagIntro, step("intro/named", "%s", tactic))}
	if canCrush && s.node.Via.Tag != tagCrush {
		crush := tagged(tagCrush, step("intro/crush", "move=> />"))
		if term.Any(s.claim, func(t *syntax.Node) bool { return t.Is(syntax.Side) }) && !term.AboutPrograms(s.claim) {
			// What is left of a program is mostly equalities to substitute.
			crush, moves[0] = renamed("intro/crush-program", crush), renamed("intro/named-program", moves[0])
			if s.node.Via.Tag == tagSplit {
				moves[0] = renamed("intro/named-after-split", moves[0])
			}
		}
		moves = append(moves, crush)
	}
	// The printed binders are no guide where a name is hidden or the printer renames it.
	return append(moves, tagged(tagIntro, step("intro/unnamed", "move=> *")))
}

func definesVariable(premise *syntax.Node) bool {
	return term.IsOp(premise, "=") && (premise.Left().Is(syntax.Name, syntax.Side) || premise.Right().Is(syntax.Name, syntax.Side))
}

func binderPattern(names namer, binder, body *syntax.Node) string {
	name := binder.Text
	switch {
	case name == "_" || binder.Is(syntax.Binder) && !term.Uses(body, name):
		return "_"
	case strings.HasPrefix(name, "_'"):
		name = "x"
	case name == "&1" || name == "&2":
		if names[name] || term.AboutPrograms(body) {
			name = "&m"
		}
	}
	if tuple := binder.Type(); tuple.Is(syntax.TypeTuple) && isTakenApart(body, binder.Text) {
		var parts []string
		for i := range tuple.Kids {
			parts = append(parts, names.fresh(name+strconv.Itoa(i+1)))
		}
		return "[" + strings.Join(parts, " ") + "]"
	}
	return names.fresh(name)
}

func isTakenApart(t *syntax.Node, variable string) bool {
	return term.Any(t, func(part *syntax.Node) bool {
		return part.Is(syntax.Let) && part.Pattern().Is(syntax.Tuple) && term.Same(part.Value(), term.Named(variable))
	})
}

func (s *site) premisePattern(names namer, premise *syntax.Node) string {
	switch {
	case term.IsTrue(premise):
		return "_"
	case s.node.Via.Tag == tagInduction && !strings.Contains(s.node.Via.Tactic, "ih]") && resembles(premise, s.claim):
		return names.fresh("ih")
	case s.node.Via.Tag == tagInduction && term.IsOp(premise, `/\`):
		return "[" + names.fresh(factName(premise.Left())) + " " + names.fresh(factName(premise.Right())) + "]"
	}
	return names.fresh(factName(premise))
}

// resembles reports whether two formulas end in the same relation over the same operator.
func resembles(a, b *syntax.Node) bool {
	a, b = lemma.Printed("", a).Conclusion, lemma.Printed("", b).Conclusion
	return term.Head(a) == term.Head(b) && slices.ContainsFunc(term.Symbols(a), func(symbol string) bool {
		return !relevance.IsBasic(symbol) && term.Any(a, func(t *syntax.Node) bool { return len(t.Kids) > 0 && term.Head(t) == symbol }) && slices.Contains(term.Symbols(b), symbol)
	})
}
