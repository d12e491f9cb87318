package liveness

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic/table"
	"ecls/internal/logic/lemma"
	"ecls/internal/prose"
)

// Effect is what a move does to the resources of the goal that it works on.
type Effect struct {
	// Kept are those that still match one of the goals it leaves. Lost are those that match none and that it does not use.
	Kept, Lost []*proofir.Candidate
}

// EffectOf compares a goal's candidates with the goals that a tactic has put in its place. It makes no probe.
func EffectOf(before *proofir.IR, tactic string, created []string) Effect {
	sentence := chain.Parse(tactic, 0)
	after := outlines(before, created)
	// A fact that is applied stands for all that is below its procedures.
	applies := slices.ContainsFunc(before.Candidates, func(c *proofir.Candidate) bool { return c.Signature != nil && sentence.Names(c.Name) })
	mayLose := len(created) > 0 && (!applies || hasTactic(sentence, "inline"))
	var effect Effect
	for _, c := range before.Candidates[:min(len(before.Candidates), MaxProbed)] {
		switch site := c.Nearest(); {
		case site == nil || site.Role == proofir.Game && site.Parent != nil || IsHalf(c) || site.Role == proofir.Game && !c.IsDetermined():
		case slices.ContainsFunc(after, func(ir *proofir.IR) bool { return Survives(c, ir) }):
			effect.Kept = append(effect.Kept, c)
		case mayLose && !sentence.Names(c.Name) && (c.Signature != nil || !strings.Contains(c.Name, " ")):
			effect.Lost = append(effect.Lost, c)
		}
	}
	return effect
}

// outlines analyses goals that descend from another. Only a focus is printed with its context, so the others inherit one.
func outlines(parent *proofir.IR, goals []string) []*proofir.IR {
	var all []*proofir.IR
	for _, text := range goals {
		g := goal.Parse(text)
		if len(g.Hypotheses) == 0 {
			g.Hypotheses = parent.Goal.Hypotheses
		}
		all = append(all, proofir.Outline(parent.Scope, g))
	}
	return all
}

// IsHalf reports whether the goal has only one of an equivalence's two procedures.
func IsHalf(c *proofir.Candidate) bool {
	return c.Kind == view.Equivalence && slices.Contains(c.Sites, nil)
}

// Survives reports whether another goal still has the structure that a candidate needs.
func Survives(c *proofir.Candidate, in *proofir.IR) bool {
	if c.Kind == view.Invariant {
		return slices.ContainsFunc(in.Sites, func(s *proofir.Site) bool { return s.Abstract && s.Procedure.Name == c.Sites[0].Procedure.Name })
	}
	again := in.MatchSignature(c.Signature)
	return again != nil && !IsHalf(again)
}

func hasTactic(sentence chain.Sentence, names ...string) bool {
	return slices.ContainsFunc(sentence.Steps(), func(step chain.Step) bool { return slices.Contains(names, step.Tactic.Text) })
}

// MayConsume reports whether a tactic is of a kind that opens or removes calls, procedures or games.
func MayConsume(text string) bool { return slices.ContainsFunc(chain.Parse(text, 0).Steps(), consumes) }

func consumes(step chain.Step) bool { return table.Tactic(step.Tactic.Text).Has(table.Consumes) }

// Losses returns the analysis of the goal that a step worked on, and the candidates that the step lost.
func Losses(scope proofir.Scope, step *projection.Transition) (*proofir.IR, []*proofir.Candidate, error) {
	if len(step.From) == 0 || len(step.Created()) == 0 || !MayConsume(step.Text) {
		return nil, nil, nil
	}
	before, err := proofir.Build(scope, goal.Parse(step.From[0]))
	if err != nil {
		return nil, nil, err
	}
	return before, EffectOf(before, step.Text, step.Created()).Lost, before.Library.Err()
}

// findStale lists what the steps that led to the focus have lost, the latest loss first.
func findStale(ctx context.Context, snapshot *projection.Snapshot, ir *proofir.IR) ([]Resource, error) {
	ancestors, err := snapshot.Ancestors(ctx, StaleHistory, MayConsume)
	var stale []Resource
	for _, step := range ancestors {
		var lost []*proofir.Candidate
		if _, lost, err = Losses(ir.Open(ctx, step.Before), step); err != nil || len(stale) >= maxStale {
			break
		}
		for _, c := range lost {
			if ir.Candidate(c.Name) == nil && !slices.ContainsFunc(stale, func(r Resource) bool { return r.Name == c.Name }) {
				stale = append(stale, StaleResource(ir.Scope, step, c))
			}
		}
	}
	return stale, err
}

// StaleResource is a candidate of an earlier goal whose structure a step has consumed.
func StaleResource(scope proofir.Scope, step *projection.Transition, c *proofir.Candidate) Resource {
	return Resource{Candidate: c, Status: view.Stale, Reason: Consumed(scope, step, c), ConsumedBy: step}
}

// Consumed says which step took away what a candidate needs: "the `inline *` on line 12 consumed the call to M.f".
func Consumed(scope proofir.Scope, step *projection.Transition, c *proofir.Candidate) string {
	structure := "the call to "
	switch c.Nearest().Role {
	case proofir.Game:
		structure = "the probability of "
	case proofir.Subject:
		structure = "the judgement on "
	default:
	}
	return Cite(scope, step, c.Nearest().Role) + " consumed " + structure + Procedures(c)
}

// Culprit is the place of the tactic that Cite names. It is empty for a step that is not in the file.
func Culprit(step *projection.Transition, role proofir.Role) source.Span {
	if culprit, ok := Consuming(chain.Parse(step.Text, step.Span.Start), role); ok && step.Span.End > 0 {
		return culprit.Tactic.Span
	}
	return step.Span
}

// Cite names a step by the tactic in it that consumed a site of some role, and by its line if it is in the file.
func Cite(scope proofir.Scope, step *projection.Transition, role proofir.Role) string {
	const maxTactic = 40
	sentence := chain.Parse(step.Text, 0)
	text := step.Text
	if culprit, ok := Consuming(sentence, role); ok {
		text = sentence.Text(culprit.Tactic.Span)
	}
	if step.Span.End == 0 {
		return fmt.Sprintf("an earlier `%s`", prose.Abridge(text, maxTactic))
	}
	return fmt.Sprintf("the `%s` on line %d", prose.Abridge(text, maxTactic), scope.Source.Lines().Line(Culprit(step, role).Start)+1)
}

// Consumer finds the latest step of a history whose goal still had the structure that a fact needs.
// It returns the fact as it matched there, or nil if no goal on the way had it.
func Consumer(scope proofir.Scope, history []*projection.Transition, fact *lemma.Signature) (*projection.Transition, *proofir.Candidate) {
	for _, step := range history {
		if len(step.From) == 0 {
			continue
		}
		c := proofir.Outline(scope, goal.Parse(step.From[0])).MatchSignature(fact)
		if c != nil && c.Nearest() != nil && !IsHalf(c) {
			return step, c
		}
	}
	return nil, nil
}
