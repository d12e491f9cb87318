package surface

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/goal"
	"ecls/internal/ec/source"
	"ecls/internal/prose"
)

// StateAt returns the checker after the sentences that end at or before an offset.
// Its error is a *checker.Rejection if a step of that proof fails on the way.
type StateAt func(ctx context.Context, offset int) (checker.Prober, error)

// Note is what there is to say about a span of a proof.
type Note struct {
	Span source.Span
	// Markdown has all source text inside code spans and fenced blocks.
	Markdown string
}

// maxHoverLines bounds each goal in a hover.
const maxHoverLines = 60

// Hover gives the status and bindings of the fact that is named at a place, or the goals around the tactic there.
func Hover(ctx context.Context, place proofir.Place, stateAt StateAt) (Note, bool) {
	sentence, ok := chain.At(place.Source, place.Offset)
	step, inStep := sentence.StepAt(place.Offset)
	if !ok || !inStep {
		return Note{}, false
	}
	before, err := stateAt(ctx, sentence.Start)
	if err != nil {
		return Note{}, false
	}
	for _, use := range step.Uses() {
		if use.Name.Contains(place.Offset) {
			text := hoverFact(ctx, place, before, sentence, use)
			return Note{use.Name.Span, text}, text != ""
		}
	}
	if !step.Keyword().Contains(place.Offset) {
		return Note{}, false
	}
	text, err := hoverStep(ctx, before, sentence, step, stateAt)
	return Note{step.Span, text}, err == nil
}

func hoverFact(ctx context.Context, place proofir.Place, before checker.Prober, sentence chain.Sentence, use chain.Use) string {
	history := func() ([]*projection.Transition, error) { return projection.History(ctx, before, sentence, use.Step) }
	var best view.Resource
	for at := range projection.Inputs(ctx, before, sentence, use.Step) {
		ir := proofir.OutlineFocus(ctx, place, at)
		if ir == nil {
			break
		}
		r, found, _ := statusOf(ctx, at, ir, use.Name.Text, history)
		if found && (best.Name == "" || r.Status != view.Stale) {
			best = r
		}
		if best.Status == view.Live {
			break
		}
	}
	if best.Name == "" {
		return ""
	}
	return describe(best, inlineCode)
}

func hoverStep(ctx context.Context, start checker.Prober, sentence chain.Sentence, step chain.Step, stateAt StateAt) (string, error) {
	before, err := projection.Run(ctx, start, sentence.Before(step.Start))
	if before == nil {
		return "", errors.Join(err, errors.New("an earlier step of the chain is refused"))
	}
	from, err := before.Goals(ctx)
	if err != nil {
		return "", err
	}
	text := goalsSection("Before", from)
	to, refusal, err := goalsAfter(ctx, start, sentence, step, stateAt)
	if refusal != "" {
		return text + "\n\n**Rejected**\n" + fenced("text", refusal), nil
	}
	return text + "\n\n" + goalsSection("After", to), err
}

// goalsAfter runs a sentence up to and including a step. For a lone step it asks for the state that checking the file reaches anyway.
func goalsAfter(ctx context.Context, start checker.Prober, sentence chain.Sentence, step chain.Step, stateAt StateAt) (goals []string, refusal string, err error) {
	if len(sentence.Steps()) > 1 {
		outcome, err := start.Try(ctx, sentence.Through(step))
		return outcome.Goals, outcome.Error, err
	}
	after, err := stateAt(ctx, sentence.End)
	if rejection, ok := errors.AsType[*checker.Rejection](err); ok {
		return nil, rejection.Message, nil
	} else if err != nil {
		return nil, "", err
	}
	goals, err = after.Goals(ctx)
	return goals, "", err
}

func goalsSection(title string, goals []string) string {
	text := fmt.Sprintf("**%s**: %s", title, prose.Count(len(goals), "goal"))
	if len(goals) == 0 {
		return text
	}
	lines := strings.Split(goal.Trim(goals[0]), "\n")
	if extra := len(lines) - maxHoverLines; extra > 0 { // the conclusion is at the end
		lines = append([]string{fmt.Sprintf("… %d lines", extra)}, lines[extra:]...)
	}
	return fmt.Sprintf("%s, layer %s\n%s", text, proofir.LayerOf(goal.Parse(goals[0])), fenced("easycrypt", strings.Join(lines, "\n")))
}

// fence is a run of backticks, at least so long, that text does not contain.
func fence(text string, length int) string {
	for strings.Contains(text, strings.Repeat("`", length)) {
		length++
	}
	return strings.Repeat("`", length)
}

func fenced(language, text string) string {
	const shortest = 3
	f := fence(text, shortest)
	return f + language + "\n" + text + "\n" + f
}

func inlineCode(text string) string {
	text = prose.OneLine(text)
	if f := fence(text, 1); len(f) > 1 {
		return f + " " + text + " " + f
	}
	return "`" + text + "`"
}
