package feature

import (
	"cmp"
	"context"
	"slices"

	"ecls/compiler"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

// FoldingRanges are whole lines, which every client takes.
func FoldingRanges(ctx context.Context, snap *session.Snapshot, _ struct{}) ([]protocol.FoldingRange, error) {
	ranges := text.Each(snap.Analysis(ctx).Folds(), func(fold compiler.Fold) protocol.FoldingRange {
		lines := snap.RangeOf(fold.Span)
		folded := protocol.FoldingRange{StartLine: lines.Start.Line, EndLine: lines.End.Line}
		switch fold.Kind {
		case compiler.FoldComment:
			folded.Kind = protocol.FoldingRangeKindComment
		case compiler.FoldRequires:
			folded.Kind = protocol.FoldingRangeKindImports
		}
		return folded
	})
	if limit := snap.Client.TextDocument.FoldingRange.RangeLimit; 0 < limit && limit < len(ranges) {
		slices.SortStableFunc(ranges, func(a, b protocol.FoldingRange) int { return cmp.Compare(b.EndLine-b.StartLine, a.EndLine-a.StartLine) })
		ranges = ranges[:limit]
	}
	return ranges, nil
}

func SelectionRanges(ctx context.Context, snap *session.Snapshot, params protocol.SelectionRangeParams) ([]protocol.SelectionRange, error) {
	file := snap.Analysis(ctx)
	return text.Each(params.Positions, func(position protocol.Position) protocol.SelectionRange {
		selection := protocol.SelectionRange{Range: protocol.Range{Start: position, End: position}}
		var parent *protocol.SelectionRange
		for _, span := range slices.Backward(file.Selections(snap.Offset(position))) {
			selection = protocol.SelectionRange{Range: snap.RangeOf(span), Parent: parent}
			parent = new(selection)
		}
		return selection
	}), nil
}
