package rules

import (
	"slices"
	"strings"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "unfold", On: lookedUp, Yields: beforeSplit, Propose: (*site).unfoldings})
}

// unfoldings opens definitions: the predicate that the goal states, and the file's own operators.
func (s *site) unfoldings() []andor.Move {
	var own []string
	var moves []andor.Move
	for _, symbol := range term.Symbols(s.claim) {
		if s.has(symbol) {
			if s.goal.Hypothesis(symbol).Formula != nil {
				own = append(own, "/"+symbol)
			}
			continue
		}
		definitions := s.known.Definitions(symbol)
		at := slices.IndexFunc(definitions, func(d *relevance.Definition) bool { return d.Body != nil && !d.Recursive && !d.Notation })
		if at < 0 || symbol[0] == '"' || symbol[0] == '[' || symbol[0] == '%' || relevance.IsBasic(symbol) && !definitions[at].Own {
			continue
		}
		name := "unfold/library"
		switch definition := definitions[at]; {
		case symbol == term.Head(s.claim) && definition.Body.Is(syntax.Forall):
			moves = append(moves, tagged(tagIntro, step("unfold/predicate", "rewrite /%s", symbol)))
			continue
		case definition.Own:
			own, name = append(own, "/"+symbol), "unfold/own"
		case term.Size(definition.Body) < 8:
			name = "unfold/short"
		}
		moves = append(moves, rivalling(tagUnfold, tagged(tagUnfold, step(name, "rewrite /%s /=", symbol))))
	}
	if len(own) > 0 {
		moves = append(moves, tagged(tagUnfold, step("unfold/all-own", "rewrite %s /=", strings.Join(own, " "))))
	}
	return moves
}
