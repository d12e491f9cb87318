package lsp

import (
	"context"
	"slices"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"

	"go.lsp.dev/protocol"
)

var (
	// The hover of a name is useful without the checker, while that of a tactic is mostly its goals.
	namePatience   = patience{far: 20 * time.Millisecond, near: 20 * time.Millisecond, settled: 2 * time.Second}
	tacticPatience = patience{far: 100 * time.Millisecond, near: 200 * time.Millisecond, settled: 10 * time.Second}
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
		text.prose(s.verdictAt(here))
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

// verdictAt says what the checker knows of the lemma that is declared at a place.
func (s *server) verdictAt(here place) string {
	proof := here.src.ProofAt(here.at)
	if proof == nil || !proof.NameSpan.Contains(here.at) {
		return ""
	}
	switch known := (lemma{here.src, proof}).verdict(s.report(here.snapshot)); known.Status {
	case ecbridge.Proved:
		return "Proved." + restsOn(known.Assumes)
	case ecbridge.Failed:
		return "Not proved: it has an error. If its statement is well formed, the rest of the file assumes it."
	default:
		return ""
	}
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
