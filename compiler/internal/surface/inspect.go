package surface

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"ecls/compiler/internal/liveness"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/syntax"
	"ecls/internal/prose"
)

// Inspect says what a name stands for at a place and, for a fact about programs, what its status and bindings are there.
func Inspect(ctx context.Context, place proofir.Place, at checker.Prober, name string) (string, error) {
	name = strings.TrimSpace(name)
	if !isName(name) {
		return "", fmt.Errorf("%q is not a name: give that of a hypothesis, lemma, operator, type, module or procedure", name)
	}
	snapshot, err := projection.Take(ctx, place.Source, place.Offset, at)
	if err != nil {
		return "", err
	}
	ir, err := proofir.Build(place.Open(ctx, snapshot.Prober), cmp.Or(snapshot.Focus(), &goal.Goal{}))
	if err != nil {
		return "", err
	}
	text := definitionOf(ir, name)
	resource, found, err := statusOf(ctx, snapshot.Prober, ir, name, func() ([]*projection.Transition, error) {
		return snapshot.Ancestors(ctx, liveness.StaleHistory, liveness.MayConsume)
	})
	if found {
		text += "\n\n" + describe(resource, func(code string) string { return code })
	}
	return text, err
}

func isName(text string) bool {
	formula, notFormula := syntax.ParseFormula(text)
	_, notPath := syntax.ParsePath(text)
	return notPath == nil || notFormula == nil && formula.Is(syntax.Name)
}

func definitionOf(ir *proofir.IR, name string) string {
	if h := ir.Goal.Hypothesis(name); h != nil {
		return h.Name + h.Parameters + ": " + h.Text
	}
	// EasyCrypt prints neither a procedure nor an applied functor, so those come from their source.
	if path, err := syntax.ParsePath(name); err == nil && len(path.Kids) > 1 || strings.Contains(name, "(") {
		if d := ir.Index.LookupPath(path); d != nil {
			return d.File.Source.Slice(d.Extent)
		}
	}
	if text := strings.TrimSpace(ir.Library.Print(name)); text != "" {
		return text
	}
	return "Nothing in scope is named " + name + "."
}

// history lists the steps that led to a goal. It is a function because that can move the checker.
type history func() ([]*projection.Transition, error)

// statusOf assesses one fact, whether or not it made the list. It is not found if it has no bearing on this proof.
func statusOf(ctx context.Context, at checker.Prober, ir *proofir.IR, name string, history history) (view.Resource, bool, error) {
	c := ir.Candidate(name)
	if c == nil {
		c = ir.Match(name)
	}
	if c != nil {
		r, err := liveness.Probe(ctx, at, ir, c)
		return resourceOf(ir.Scope, r), err == nil, err
	}
	fact := ir.Library.Lemma(name)
	if fact == nil || !proofir.IsAboutPrograms(fact) {
		return view.Resource{}, false, ir.Library.Err()
	}
	steps, err := history()
	if step, c := liveness.Consumer(ir.Scope, steps, fact); c != nil {
		return resourceOf(ir.Scope, liveness.StaleResource(ir.Scope, step, c)), true, nil
	}
	return view.Resource{}, false, err
}

// describe gives a resource's status and bindings, one line each. Source text goes through code.
func describe(r view.Resource, code func(string) string) string {
	lines := []string{fmt.Sprintf("%s is %s here: %s", code(r.Name), r.Status, code(r.Reason))}
	if r.Tactic != "" {
		lines = append(lines, fmt.Sprintf("- EasyCrypt accepts %s, which leaves %s", code(r.Tactic), prose.Count(*r.Subgoals, "goal")))
	}
	for _, b := range r.Bindings {
		line := "- " + code(b.Name)
		if b.Type != "" {
			line += " : " + code(b.Type)
		}
		switch {
		case b.Value != "":
			line += " is " + code(b.Value)
		case len(b.Fits) > 0:
			line += " is open, and can be " + code(strings.Join(b.Fits, ", "))
		default:
			line += " is open"
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}
