package lsp

import (
	"context"
	"slices"
	"time"

	"ecls/compiler"

	"go.lsp.dev/protocol"
)

var (
	// The hover of a name is useful without the checker, while that of a tactic is mostly its goals.
	namePatience   = patience{behind: 20 * time.Millisecond, settled: 2 * time.Second}
	tacticPatience = patience{behind: 200 * time.Millisecond, settled: 10 * time.Second}
)

func (s *server) hover(ctx context.Context, here place, _ none) (*protocol.Hover, error) {
	file := s.analysis(ctx, here.snapshot)
	description, described := file.Describe(here.at)
	onTactic, wait := isOnTactic(file, here.at), namePatience
	if onTactic {
		wait = tacticPatience
	}
	var note compiler.ProofNote
	noted := false
	inTime := s.consult(ctx, here, wait, func(ctx context.Context, states compiler.StateAt) {
		note, noted = compiler.ProofHover(ctx, file, here.at, states)
	})

	text, span := page{markdown: s.prefersMarkdown()}, description.Span
	switch {
	case noted && (onTactic || !described):
		text.note(note.Markdown)
		span = note.Span
	case described:
		text.code(description.Signature)
		text.note(note.Markdown)
		text.prose(description.Doc)
		text.prose(description.Origin)
		if onTactic && !inTime {
			text.prose("The goals here are still being checked.")
		}
	default:
		return nil, nil
	}
	return &protocol.Hover{Contents: text.content(), Range: new(here.rangeOf(span))}, nil
}

func (s *server) prefersMarkdown() bool {
	formats := s.client.TextDocument.Hover.ContentFormat
	return len(formats) > 0 && formats[0] == protocol.MarkupKindMarkdown
}

func isOnTactic(file *compiler.File, offset int) bool {
	return slices.ContainsFunc(file.SemanticTokens(compiler.Span{Start: offset, End: min(offset+1, len(file.Source.Text))}), func(token compiler.SemanticToken) bool {
		return token.Span.Contains(offset) && (token.Category == compiler.CategoryTactic || token.Category == compiler.CategoryKeyword)
	})
}
