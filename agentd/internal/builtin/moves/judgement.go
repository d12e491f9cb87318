package moves

import (
	"context"
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/builtin/flow"
	"ecls/agentd/internal/builtin/library"
	"ecls/agentd/internal/builtin/search"
	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// judgementMoves works on a judgement about procedures: by a lemma, or by opening them.
func (s *site) judgementMoves(ctx context.Context) []search.Move {
	var moves []search.Move
	for _, instance := range s.specifications(ctx, s.claim.Kind, s.claim.Procedures()...) {
		moves = append(moves, step(1, "apply %s", instance), step(0.8, "conseq %s => //", instance))
	}
	faith := 1.0
	if moves = s.accepted(ctx, moves); len(moves) > 0 {
		faith = 0.4
	}
	var opening []search.Move
	switch {
	case s.claim.Is(term.Equiv):
		opening = []search.Move{closer(1, "sim"), closer(0.6, "sim => />"), step(0.03, "proc *")}
	case s.isLossless():
		moves, faith = append(moves, step(faith, "islossless")), faith/4
	case s.claim.Is(term.PHoare):
		opening = s.splitProcedure(ctx)
	}
	if s.try(ctx, "proc") != nil {
		opening = append(opening, step(0.95, "proc"))
	} else {
		opening = append(opening, s.abstractProcedure()...)
	}
	return slices.Concat(moves, scaled(faith, opening), []search.Move{s.resources(0.8)})
}

func (s *site) isLossless() bool {
	c := s.claim
	return c.Is(term.Lossless) || c.Is(term.PHoare) && term.IsTrue(c.Kid(2)) && c.Kid(3).String() == "1%r"
}

// splitProcedure proves that a result is certain from a Hoare lemma and termination.
func (s *site) splitProcedure(ctx context.Context) []search.Move {
	var moves []search.Move
	for _, instance := range s.specifications(ctx, term.Hoare, s.claim.Kid(0)) {
		moves = append(moves, step(0.8, "conseq (_ : true ==> true) %s => //", instance))
	}
	for _, instance := range s.specifications(ctx, term.Lossless, s.claim.Kid(0)) {
		moves = append(moves, step(0.5, "conseq %s (_ : _ ==> %s) => //", instance, s.claim.Kid(2)))
	}
	return moves
}

// abstractProcedure proposes the invariant of an adversary's oracles: the precondition, but for
// the arguments and the adversary's own memory.
func (s *site) abstractProcedure() []search.Move {
	pre := s.claim.Kid(len(s.claim.Procedures()))
	adversary := s.claim.Kid(0).Kid(0).Label()
	invariant := slices.DeleteFunc(term.Conjuncts(pre), func(c *term.Term) bool {
		return term.Mentions(c, "arg") || slices.ContainsFunc(flow.Variables(c), func(v *term.Term) bool {
			return !flow.IsGlobal(v) || v.Kid(0).Is(term.Glob) && v.Kid(0).Kid(0).String() == adversary
		})
	})
	moves := []search.Move{step(0.8, "proc (%s) => //", flow.Write(invariant))}
	if s.claim.Is(term.Equiv) {
		moves = append(moves, step(0.5, "proc *"))
	}
	return moves
}

// programLemmas returns the hypotheses and the lemmas that may be about these games or procedures.
func (s *site) programLemmas(ctx context.Context, subjects []*term.Term) []*library.Lemma {
	hypotheses := slices.Clone(s.facts)
	slices.Reverse(hypotheses)
	lemmas := slices.Concat(hypotheses, s.Library.AboutModules(ctx, s.node.At, subjects))
	return slices.DeleteFunc(lemmas, func(l *library.Lemma) bool { return !l.AboutPrograms() })
}

// specification is a lemma that is about certain procedures.
type specification struct {
	lemma    *library.Lemma
	bindings term.Bindings
}

func (s *site) matching(ctx context.Context, kind term.Kind, procedures ...*term.Term) []specification {
	var found, aliased []specification
	for _, lemma := range s.programLemmas(ctx, procedures) {
		c := lemma.Conclusion
		if c.Kind != kind && (kind != term.PHoare || !c.Is(term.Lossless)) {
			continue
		}
		bindings := lemma.Open().Match(term.New(term.Group, "", c.Procedures()...), term.New(term.Group, "", procedures...))
		if bindings == nil {
			// A module alias can hide that the procedures are the same. The checker will tell.
			if lemma.Own && slices.EqualFunc(c.Procedures(), procedures, sameProcedureName) {
				aliased = append(aliased, specification{lemma, lemma.Open()})
			}
			continue
		}
		if exact := bindings.Match(c, s.claim); exact != nil {
			bindings = exact
		}
		found = append(found, specification{lemma, bindings})
	}
	return append(firstOf(found, 4), firstOf(aliased, 4)...)
}

func sameProcedureName(a, b *term.Term) bool {
	return a.Kid(len(a.Kids)-1).Label() == b.Kid(len(b.Kids)-1).Label()
}

// specifications returns proof terms for the judgements of one kind that are known about the procedures.
func (s *site) specifications(ctx context.Context, kind term.Kind, procedures ...*term.Term) []string {
	var instances []string
	for _, spec := range s.matching(ctx, kind, procedures...) {
		instances = append(instances, s.instances(ctx, spec.lemma, s.complete(spec.lemma, spec.bindings))...)
	}
	return instances
}

// instances writes a lemma with its arguments. A premise that is known word for word is given too.
// Under `pragma +implicits` only the second spelling, with @, takes every argument.
func (s *site) instances(ctx context.Context, lemma *library.Lemma, bindings term.Bindings) []string {
	known := slices.Concat(s.facts, s.Library.Own(ctx, s.node.At))
	instance := lemma.Instance(bindings, func(premise *term.Term) string {
		for _, other := range known {
			if (term.Bindings{}).Match(other.Statement, premise) != nil && !hasRestriction(premise, other) {
				return other.Name
			}
		}
		return "_"
	})
	if !slices.ContainsFunc(lemma.Binders, func(b *term.Term) bool { return b.Is(term.Binder) }) || len(lemma.Premises) == 0 {
		return []string{instance}
	}
	return []string{instance, "(@" + strings.TrimPrefix(instance, "(")}
}

// hasRestriction reports whether two statements that read alike quantify over different modules.
func hasRestriction(premise *term.Term, known *library.Lemma) bool {
	wanted := library.NewLemma("", premise).Binders
	return !slices.EqualFunc(wanted, known.Binders, func(a, b *term.Term) bool {
		return !a.Is(term.ModuleBinder) || term.Base(a.Kid(0).Label()) == term.Base(b.Kid(0).Label()) && term.Same(a.Kid(1), b.Kid(1))
	})
}

// resources asks the proof-state compiler for the lemmas that apply here, or would after a call is
// opened. It sees through module aliases and clones, which the matching of printed paths does not.
// The lemmas that are already used are left out.
func (s *site) resources(odds float64, used ...string) search.Move {
	return later(150*time.Millisecond, func(ctx context.Context) []search.Move {
		candidates, _ := compiler.Candidates(ctx, s.File, s.Offset, s.node.At) // A fault shows again at the next tactic.
		var moves []search.Move
		for _, candidate := range candidates {
			if slices.Contains(used, candidate.Name) || s.has(candidate.Name) && !term.IsJudgement(s.claim) && s.claim != nil {
				continue
			}
			weight := odds
			if candidate.Kind == "losslessness" && s.goal.Kind == compiler.GoalEquiv {
				weight /= 10
			}
			for _, tactic := range firstOf(candidate.Tactics, 3) {
				move := step(weight, "%s", strings.TrimSuffix(tactic, "."))
				move.Rivals = "resource"
				if strings.Contains(tactic, "rewrite ") || strings.HasPrefix(tactic, "have") || strings.Contains(tactic, "_trans") {
					move.Tag, move.Odds = tagHop, 0.15
				}
				if move.Tag == "" || s.node.Since(tagHop) < maxHops {
					moves = append(moves, move)
				}
			}
			if candidate.Depth > 0 && candidate.Position != "" && candidate.Kind != "losslessness" {
				side := map[int]string{1: "{1}", 2: "{2}"}[candidate.Side]
				move := tagged(tagInline, step(0.4, "inline%s %s", side, candidate.Position))
				move.Rivals = tagInline
				moves = append(moves, move)
			}
		}
		return moves
	})
}
