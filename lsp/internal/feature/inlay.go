package feature

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

const (
	// hintPatience bounds the checker's work for one request, and the wait of a client that cannot be told to ask again.
	hintPatience = 3 * time.Second
	// hintedProofs is how many proofs around the cursor get the hints that need the checker.
	// Some clients ask about the whole file, and each proof has to be replayed.
	hintedProofs   = 12
	maxHintRetries = 5
	// hintPause keeps that replay from starting between two keystrokes.
	hintPause = 250 * time.Millisecond
)

// InlayHints fails with ContentModified rather than answer for an older version of the buffer.
func InlayHints(ctx context.Context, snap *session.Snapshot, params rangeParams) ([]protocol.InlayHint, error) {
	ctx, cancel := snap.WhileFresh(ctx)
	defer cancel()
	wanted, err := snap.Settings(ctx)
	if err != nil {
		return nil, err
	}
	span, file := params.spanIn(snap), snap.Analysis(ctx)
	var hints []compiler.Hint
	if wanted.Hints.ParameterNames {
		hints = file.ParameterHints(span)
	}
	if snap.CanCheck(snap.Report()) {
		hints = append(hints, checkerHints(ctx, snap, file, span, wanted)...)
	}
	slices.SortStableFunc(hints, func(a, b compiler.Hint) int { return cmp.Compare(a.Offset, b.Offset) })
	return text.Each(hints, func(hint compiler.Hint) protocol.InlayHint { return inlayHint(snap, hint) }), context.Cause(ctx)
}

func checkerHints(ctx context.Context, snap *session.Snapshot, file *compiler.File, span compiler.Span, wanted client.Settings) (hints []compiler.Hint) {
	ctx, cancel := context.WithTimeout(ctx, hintPatience)
	defer cancel()
	checker, err := snap.Doc.Checker(ctx)
	if err != nil {
		return nil
	}
	if span.End-span.Start < len(snap.Src.Text) {
		checker.Visible(span) // The protocol has no other way to learn what is on the screen.
	}
	snap.AwaitRest(ctx, hintPause)
	if !snap.Client.Workspace.InlayHint.RefreshSupport {
		waiting, stop := context.WithTimeout(ctx, hintPatience/2)
		_, _ = checker.Wait(waiting) // If time runs out, the proofs that are checked by then get their hints.
		stop()
	}
	report := snap.Report()
	if report == nil {
		return nil
	}
	if kinds := (compiler.HintKinds{Goals: wanted.Hints.Goals, Lost: wanted.Hints.LostResources}); kinds.Goals || kinds.Lost {
		span.End = snap.Place(span.End).WithinLimit().At
		for _, part := range partsToHint(report, span, snap.Doc.Cursor()) {
			hints = append(hints, compiler.ProofHints(ctx, file, part, snap.States(checker.Browse), kinds)...)
		}
	}
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		snap.AskAgain(maxHintRetries) // The checker remembers how far it got.
	}
	if wanted.Hints.Timings {
		hints = append(hints, timingHints(report.Timings(wanted.SlowStep), span)...)
	}
	return hints
}

// partsToHint returns the parts of span in the checked proofs that are nearest to the cursor.
func partsToHint(report *ecbridge.Report, span compiler.Span, cursor int) (parts []compiler.Span) {
	for i := range report.Source.Proofs {
		if proof := &report.Source.Proofs[i]; text.Touches(proof.Span, span) && !session.IsBeingChecked(report, proof) {
			parts = append(parts, compiler.Span{Start: max(proof.Start, span.Start), End: min(proof.End, span.End)})
		}
	}
	distance := func(part compiler.Span) int { return max(part.Start-cursor, cursor-part.End, 0) }
	slices.SortStableFunc(parts, func(a, b compiler.Span) int { return cmp.Compare(distance(a), distance(b)) })
	parts = parts[:min(len(parts), hintedProofs)]
	// The checker moves through a file fastest from the top down.
	slices.SortFunc(parts, func(a, b compiler.Span) int { return cmp.Compare(a.Start, b.Start) })
	return parts
}

func timingHints(timings []ecbridge.Timing, span compiler.Span) (hints []compiler.Hint) {
	for _, timing := range timings {
		if span.Contains(timing.Span.End) {
			label := fmt.Sprintf("%.1f s", timing.Elapsed.Seconds())
			hints = append(hints, compiler.Hint{Offset: timing.Span.End, Label: label, Tooltip: "EasyCrypt's time for this sentence"})
		}
	}
	return hints
}

func inlayHint(snap *session.Snapshot, hint compiler.Hint) protocol.InlayHint {
	converted := protocol.InlayHint{Position: snap.Position(hint.Offset), Label: protocol.String(hint.Label)}
	if hint.Kind == compiler.HintParameter {
		converted.Kind, converted.PaddingRight = protocol.InlayHintKindParameter, new(true)
	} else {
		converted.PaddingLeft = new(true)
	}
	if hint.Tooltip != "" {
		converted.Tooltip = protocol.String(hint.Tooltip)
	}
	return converted
}
