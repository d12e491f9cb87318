package lsp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"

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

// inlayHints fails with ContentModified rather than answer for an older version of the buffer.
func (s *server) inlayHints(ctx context.Context, snap *snapshot, params rangeParams) ([]protocol.InlayHint, error) {
	ctx, cancel := snap.whileFresh(ctx)
	defer cancel()
	if err := s.awaitSettings(ctx); err != nil {
		return nil, err
	}
	settings, span, file := s.currentSettings(), params.spanIn(snap), s.analysis(ctx, snap)
	var hints []compiler.Hint
	if settings.hints.parameterNames {
		hints = file.ParameterHints(span)
	}
	if s.canCheck(snap, s.report(snap)) {
		hints = append(hints, s.checkerHints(ctx, snap, file, span, settings)...)
	}
	slices.SortStableFunc(hints, func(a, b compiler.Hint) int { return cmp.Compare(a.Offset, b.Offset) })
	return each(hints, snap.inlayHint), context.Cause(ctx)
}

func (s *server) checkerHints(ctx context.Context, snap *snapshot, file *compiler.File, span compiler.Span, settings editorSettings) (hints []compiler.Hint) {
	ctx, cancel := context.WithTimeout(ctx, hintPatience)
	defer cancel()
	checker, err := s.checkerOf(ctx, snap.doc)
	if err != nil {
		return nil
	}
	if span.End-span.Start < len(snap.src.Text) {
		checker.Visible(span) // The protocol has no other way to learn what is on the screen.
	}
	pause(ctx, hintPause-time.Since(snap.made))
	if !s.client.Workspace.InlayHint.RefreshSupport {
		waiting, stop := context.WithTimeout(ctx, hintPatience/2)
		_, _ = checker.Wait(waiting) // If time runs out, the proofs that are checked by then get their hints.
		stop()
	}
	report := s.report(snap)
	if report == nil {
		return nil
	}
	if kinds := (compiler.HintKinds{Goals: settings.hints.goals, Lost: settings.hints.lostResources}); kinds.Goals || kinds.Lost {
		span.End = s.withinLimit(place{snap, span.End}).at
		for _, part := range partsToHint(report, span, int(snap.doc.cursor.Load())) {
			hints = append(hints, compiler.ProofHints(ctx, file, part, snap.states(checker.Browse), kinds)...)
		}
	}
	if errors.Is(ctx.Err(), context.DeadlineExceeded) && snap.hintRetries.Add(1) <= maxHintRetries {
		s.refreshSoon() // The checker remembers how far it got.
	}
	if settings.hints.timings {
		hints = append(hints, timingHints(report.Timings(settings.slowStep), span)...)
	}
	return hints
}

// partsToHint returns the parts of span in the checked proofs that are nearest to the cursor.
func partsToHint(report *ecbridge.Report, span compiler.Span, cursor int) (parts []compiler.Span) {
	for i := range report.Source.Proofs {
		if proof := &report.Source.Proofs[i]; touches(proof.Span, span) && !isBeingChecked(report, proof) {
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

func (m mapper) inlayHint(hint compiler.Hint) protocol.InlayHint {
	converted := protocol.InlayHint{Position: m.position(hint.Offset), Label: protocol.String(hint.Label)}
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
