package surface

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ecls/compiler/internal/chain"
	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/projection"
	"ecls/compiler/internal/proofir"
	"ecls/compiler/internal/view"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
)

// Actions returns the edits that insert each live resource at a place, and the one that gives each new subgoal a bullet.
func Actions(ctx context.Context, place proofir.Place, at checker.Prober) ([]diag.Fix, error) {
	state, err := Compile(ctx, place, at, nil, Options{Resources: true})
	if err != nil || state.Failure != nil {
		return nil, err
	}
	var fixes []diag.Fix
	for _, r := range state.Resources {
		if edit, ok := Insertion(place.Source, place.Offset, r.Tactic); ok && r.Status == view.Live && fitsChain(ctx, place, at, r.Tactic) {
			fixes = append(fixes, diag.Fix{Title: fmt.Sprintf("Use %s: %s", r.Name, r.Tactic), Edits: []source.Edit{edit}, Checked: true})
		}
	}
	if fix, ok := bullets(ctx, place, at, state); ok {
		fixes = append(fixes, fix)
	}
	return fixes, nil
}

// fitsChain reports whether a tactic that suits the focus also suits the other goals that a chain would give it.
func fitsChain(ctx context.Context, place proofir.Place, at checker.Prober, tactic string) bool {
	sentence, ok := chain.At(place.Source, place.Offset)
	if _, inside := sentence.Done(place.Offset); !ok || !inside {
		return true
	}
	edit, _ := Insertion(place.Source, place.Offset, tactic)
	longer := chain.Parse(sentence.Text(source.Span{Start: sentence.Start, End: min(edit.Span.Start, sentence.End)})+" "+edit.Text, sentence.Start)
	steps := longer.Steps()
	after, _ := projection.Run(ctx, at, longer.Through(steps[len(steps)-1]))
	return after != nil
}

// Insertion returns the edit that puts a tactic where the state at offset holds. It fails outside a proof.
func Insertion(src *source.Source, offset int, tactic string) (source.Edit, bool) {
	proof := src.ProofAt(offset)
	if proof == nil || offset < proof.Statement.End || proof.Statement.Unterminated && !proof.Inline || proof.Ending != source.Unfinished && offset >= proof.End {
		return source.Edit{}, false
	}
	step := strings.TrimSuffix(strings.TrimSpace(tactic), ".")
	if sentence, ok := chain.At(src, offset); ok {
		if edit, ok := insertionInChain(sentence, offset, step, proof.Inline); ok {
			return edit, true
		}
	}
	if proof.Inline {
		return source.Edit{}, false
	}
	previous := src.Sentences[src.CountBefore(offset)-1]
	indent := indentAfter(src, previous)
	if line := src.Lines().Span(src.Lines().Line(offset)); strings.TrimSpace(src.Slice(line)) == "" && len(src.Comments(source.Span{Start: previous.End, End: line.End})) == 0 {
		if line.End > line.Start {
			indent = src.Slice(line)
		}
		return source.Edit{Span: line, Text: indent + step + "."}, true
	}
	return after(src, previous, indent, step+"."), true
}

// insertionInChain inserts a step before the one at offset, or reports that it is the first and a sentence will do.
func insertionInChain(sentence chain.Sentence, offset int, step string, always bool) (source.Edit, bool) {
	done, inside := sentence.Done(offset)
	steps := sentence.Steps()
	if !inside && !always && sentence.Bullet() == "" || len(steps) == 0 {
		return source.Edit{}, false
	}
	i := slices.IndexFunc(steps, func(s chain.Step) bool { return s.Start >= done.End && s.End > s.Start })
	if i < 0 { // the chain is being typed, and ends in a semicolon
		return source.Insertion(offset, step), true
	}
	start := steps[i].Start
	if !inside && !always {
		start = sentence.Body().Start
		return source.Insertion(start, step+". "), true
	}
	return source.Insertion(start, step+"; "), true
}

// indentAfter is the indentation of a sentence that continues another: that of its text after any bullet.
func indentAfter(src *source.Source, previous source.Sentence) string {
	indent := src.IndentAt(previous.Start)
	if bullet := chain.In(src, previous).Bullet(); bullet != "" {
		indent += strings.Repeat(" ", len(bullet)+1)
	}
	return indent
}

// after puts lines behind a sentence. A comment that trails the sentence stays with it.
func after(src *source.Source, previous source.Sentence, indent string, lines ...string) source.Edit {
	margin := src.NewlineAt(previous.End) + indent
	return source.Insertion(src.PastComments(previous.End), margin+strings.Join(lines, margin))
}

// bullets opens one bullet, with an admit to be replaced, for each goal that the last sentence made.
func bullets(ctx context.Context, place proofir.Place, at checker.Prober, state view.State) (diag.Fix, bool) {
	src := place.Source
	done := src.CountBefore(place.Offset)
	if _, inside := chain.At(src, place.Offset); state.LastStep == nil || inside || done == 0 {
		return diag.Fix{}, false
	}
	count := len(state.Goals) - state.LastStep.GoalsBefore + 1
	if count < 2 || done < len(src.Sentences) && chain.In(src, src.Sentences[done]).Bullet() != "" {
		return diag.Fix{}, false
	}
	previous := src.Sentences[done-1]
	indent := indentAfter(src, previous)
	lines := slices.Repeat([]string{freeBullet(src, previous, indent) + " admit."}, count)
	if accepted, _ := projection.Run(ctx, at, strings.Join(lines, " ")); accepted == nil {
		return diag.Fix{}, false
	}
	title := fmt.Sprintf("Add a bullet for each of the %d subgoals", count)
	return diag.Fix{Title: title, Edits: []source.Edit{after(src, previous, indent, lines...)}, Checked: true}, true
}

// freeBullet returns a bullet that none of the bullets around a sentence uses.
func freeBullet(src *source.Source, sentence source.Sentence, indent string) string {
	var taken []string
	margin := len(indent)
	for _, earlier := range slices.Backward(src.ProofAt(sentence.Start).Tactics()) {
		if width := len(src.IndentAt(earlier.Start)); earlier.Start <= sentence.Start && width < margin {
			margin, taken = width, append(taken, tactic.Bullet(src.Slice(earlier.Span)))
		}
	}
	return tactic.FreeBullet(taken)
}
