package lsp

import (
	"cmp"
	"context"
	"slices"

	"ecls/compiler"

	"go.lsp.dev/protocol"
)

// foldingRanges are whole lines, which every client takes.
func (s *server) foldingRanges(ctx context.Context, snap *snapshot, _ none) ([]protocol.FoldingRange, error) {
	ranges := each(s.analysis(ctx, snap).Folds(), func(fold compiler.Fold) protocol.FoldingRange {
		lines := snap.rangeOf(fold.Span)
		folded := protocol.FoldingRange{StartLine: lines.Start.Line, EndLine: lines.End.Line}
		switch fold.Kind {
		case compiler.FoldComment:
			folded.Kind = protocol.FoldingRangeKindComment
		case compiler.FoldRequires:
			folded.Kind = protocol.FoldingRangeKindImports
		}
		return folded
	})
	if limit := s.client.TextDocument.FoldingRange.RangeLimit; 0 < limit && limit < len(ranges) {
		slices.SortStableFunc(ranges, func(a, b protocol.FoldingRange) int { return cmp.Compare(b.EndLine-b.StartLine, a.EndLine-a.StartLine) })
		ranges = ranges[:limit]
	}
	return ranges, nil
}

type selectionParams struct {
	Positions []protocol.Position `json:"positions"`
}

func (s *server) selectionRanges(ctx context.Context, snap *snapshot, params selectionParams) ([]protocol.SelectionRange, error) {
	file := s.analysis(ctx, snap)
	return each(params.Positions, func(position protocol.Position) protocol.SelectionRange {
		selection := protocol.SelectionRange{Range: protocol.Range{Start: position, End: position}}
		var parent *protocol.SelectionRange
		for _, span := range slices.Backward(file.Selections(snap.offset(position))) {
			selection = protocol.SelectionRange{Range: snap.rangeOf(span), Parent: parent}
			parent = new(selection)
		}
		return selection
	}), nil
}
