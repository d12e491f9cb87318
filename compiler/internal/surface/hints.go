package surface

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/diagnosis"
	"ecls/compiler/internal/liveness"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/lemma"
	"ecls/internal/prose"
)

// Hint is a short label to be shown at an offset.
type Hint struct {
	Offset int
	Kind   HintKind
	Label  string
	// Tooltip is plain text, and may be empty.
	Tooltip string
}

// HintKind says which switch governs a hint.
type HintKind string

// The kinds of hint.
const (
	GoalsHint     HintKind = "goals"     // the goals left and the layer, where a sentence changes either
	LostHint      HintKind = "lost"      // the resources that a sentence loses
	ParameterHint HintKind = "parameter" // the name of a lemma's parameter, before its argument
)

// HintKinds chooses among the hints that need the checker.
type HintKinds struct{ Goals, Lost bool }

// Hints labels the sentences of one proof that end in a span, as far as EasyCrypt accepts them.
func Hints(ctx context.Context, place proofir.Place, proof *source.Proof, span source.Span, stateAt StateAt, kinds HintKinds) []Hint {
	var hints []Hint
	for _, sentence := range proof.Tactics() {
		if !span.Contains(sentence.End) || proof.Inline {
			continue
		}
		at, err := stateAt(ctx, sentence.End)
		if err != nil {
			break
		}
		goals, err := at.Goals(ctx)
		if err != nil {
			break
		}
		step, err := projection.Preceding(ctx, at, goals)
		if err != nil || step == nil || len(step.From) == 0 {
			continue
		}
		if label := progressLabel(step); kinds.Goals && label != "" {
			hints = append(hints, Hint{Offset: sentence.End, Kind: GoalsHint, Label: label})
		}
		if kinds.Lost {
			hints = append(hints, lostHint(place.Open(ctx, at), step, sentence.End)...)
		}
	}
	return hints
}

func progressLabel(step *projection.Transition) string {
	var parts []string
	if len(step.To) != len(step.From) {
		parts = append(parts, prose.Count(len(step.To), "goal"))
	}
	if len(step.To) > 0 {
		if layer := proofir.LayerOf(goal.Parse(step.To[0])); layer != proofir.LayerOf(goal.Parse(step.From[0])) {
			parts = append(parts, "→ "+string(layer))
		}
	}
	return strings.Join(parts, " ")
}

func lostHint(scope proofir.Scope, step *projection.Transition, offset int) []Hint {
	const shown = 2
	_, lost, _ := liveness.Losses(scope, step)
	if len(lost) == 0 {
		return nil
	}
	label := "loses " + strings.Join(names(lost[:min(len(lost), shown)]), ", ")
	if len(lost) > shown {
		label += fmt.Sprintf(" and %d more", len(lost)-shown)
	}
	var lines []string
	for _, c := range lost {
		lines = append(lines, c.Name+" needs "+liveness.Procedures(c))
	}
	return []Hint{{offset, LostHint, label, strings.Join(lines, "\n")}}
}

// ParameterHints names the arguments of the lemmas that one proof applies in a span. It needs no checker.
func ParameterHints(place proofir.Place, proof *source.Proof, span source.Span) []Hint {
	var hints []Hint
	implicit := place.HasImplicits()
	for use, d := range diagnosis.Lemmas(place, proof) {
		signature := place.Index.Signature(d)
		if signature == nil || implicit && !use.Term.Has(syntax.Explicit) {
			continue
		}
		for i, argument := range use.Arguments()[:min(len(use.Arguments()), len(signature.Parameters))] {
			p := signature.Parameters[i]
			start := use.ArgumentSpan(place.Source.Tokens(use.Term.Span), i).Start
			if p.Kind != lemma.PremiseParameter && p.Name != "_" && p.Name != argument.String() && span.Contains(start) {
				hints = append(hints, Hint{start, ParameterHint, p.Name + ":", p.Node.Declaration()})
			}
		}
	}
	return hints
}

// CodeLowering is the code of the diagnostics that Lowerings returns.
const CodeLowering = "lowering"

// Lowerings marks each step on the way to a state that lost a resource which was live just before it.
func Lowerings(ctx context.Context, place proofir.Place, last checker.Prober) []diag.Diagnostic {
	goals, err := last.Goals(ctx)
	if err != nil {
		return nil
	}
	var found []diag.Diagnostic
	step, err := projection.Preceding(ctx, last, goals)
	for ; step != nil && err == nil; step, err = projection.Preceding(ctx, step.Before, step.From) {
		if _, lost, _ := liveness.Losses(place.Open(ctx, step.Before), step); len(lost) > 0 && step.Span.End > 0 {
			found = append(found, lowering(ctx, place, step, lost)...)
		}
	}
	slices.Reverse(found)
	return found
}

// lowering probes the lost resources just before the step of the sentence that consumed the nearest of them.
func lowering(ctx context.Context, place proofir.Place, step *projection.Transition, lost []*proofir.Candidate) []diag.Diagnostic {
	sentence := chain.Parse(place.Source.Slice(step.Span), step.Span.Start)
	culprit, _ := liveness.Consuming(sentence, lost[0].Nearest().Role)
	d := diag.Diagnostic{Span: culprit.Span, Severity: diag.Hint, Code: CodeLowering}
	var live, details []string
	for at := range projection.Inputs(ctx, step.Before, sentence, culprit) {
		ir := proofir.OutlineFocus(ctx, place, at)
		if ir == nil {
			break
		}
		for _, c := range lost {
			if c.Signature != nil {
				c = ir.MatchSignature(c.Signature)
			}
			if c == nil || slices.Contains(live, c.Name) {
				continue
			}
			if r, err := liveness.Probe(ctx, at, ir, c); err == nil && r.Status == view.Live {
				live, details = append(live, c.Name), append(details, "`"+r.Move.Tactic+"`")
				d.Related = append(d.Related, diagnosis.DeclaredAt(ir.Scope, c.Name)...)
			}
		}
	}
	if len(live) == 0 {
		return nil
	}
	d.Message = fmt.Sprintf("this step loses %s. Before it, EasyCrypt accepts %s", strings.Join(live, ", "), strings.Join(details, " and "))
	return []diag.Diagnostic{d}
}
