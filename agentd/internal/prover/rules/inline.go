package rules

import (
	"slices"
	"strings"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/logic/match"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
)

func init() {
	register(rule{Name: "inline", On: atAssignment | atStatement, When: (*site).canInline, Yields: []string{"bound"}, Propose: (*site).inlinings})
}

func (s *site) canInline() bool { return s.contains(syntax.Call) && s.try("inline *") != nil }

// inlinings opens calls. A lemma about a callee is a reason to keep it.
func (s *site) inlinings() []andor.Move {
	var unspecified []string
	all, some, others := "inline/all", "inline/some", "inline/others"
	for _, p := range s.programs {
		for _, call := range term.Collect(term.Group(p.Body...), syntax.Call) {
			if s.isSpecified(call.Path()) {
				all, some, others = "inline/all-specified", "inline/unspecified", "inline/others-specified"
			} else if name := call.Path().String(); s.try("inline "+name) != nil && !slices.Contains(unspecified, name) {
				unspecified = append(unspecified, name)
			}
		}
	}
	s.leave(odds(others))
	moves := []andor.Move{tagged(tagInline, step(all, "inline *"))}
	if len(unspecified) > 0 {
		moves = append(moves, tagged(tagInline, step(some, "inline %s", strings.Join(unspecified, " "))))
	}
	return moves
}

// isSpecified reports whether a lemma says more of a procedure than that it terminates.
func (s *site) isSpecified(procedure *syntax.Node) bool {
	return slices.ContainsFunc(s.programLemmas(procedure), func(f *relevance.Fact) bool {
		return f.Conclusion.Is(syntax.Equiv, syntax.Hoare, syntax.PHoare) && slices.ContainsFunc(f.Conclusion.Procedures(), func(p *syntax.Node) bool {
			_, ok := f.Matcher().Procedure(p, lemma.ProcedureOf(procedure), match.Bindings{})
			return ok
		})
	})
}
