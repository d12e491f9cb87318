package feature

import (
	"context"
	"slices"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/runs"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

var (
	// The hover of a name is useful without the checker, while that of a tactic is mostly its goals.
	namePatience   = session.Patience{Far: 20 * time.Millisecond, Near: 20 * time.Millisecond, Settled: 2 * time.Second}
	tacticPatience = session.Patience{Far: 100 * time.Millisecond, Near: 200 * time.Millisecond, Settled: 10 * time.Second}
)

func Hover(ctx context.Context, here session.Place, _ struct{}) (*protocol.Hover, error) {
	file := here.Analysis(ctx)
	description, described := file.Describe(here.At)
	onTactic, wait := isOnTactic(file, here.At), namePatience
	if onTactic {
		wait = tacticPatience
	}
	var note compiler.ProofNote
	noted := false
	inTime := here.Consult(ctx, wait, func(ctx context.Context, states compiler.StateAt) {
		note, noted = compiler.ProofHover(ctx, file, here.At, states)
	})

	card, span := text.Page{Markdown: prefersMarkdown(here.Client)}, description.Span
	switch {
	case noted && (onTactic || !described):
		card.Note(note.Markdown)
		span = note.Span
	case described:
		card.Code(description.Signature)
		card.Note(note.Markdown)
		card.Prose(verdictAt(ctx, here))
		card.Prose(description.Doc)
		card.Prose(description.Origin)
		if onTactic && !inTime {
			card.Prose("The goals here are still being checked.")
		}
	default:
		return nil, nil
	}
	return &protocol.Hover{Contents: card.Content(), Range: new(here.RangeOf(span))}, nil
}

// verdictAt says what the checker knows of the lemma that is declared at a place.
func verdictAt(ctx context.Context, here session.Place) string {
	proof := here.Src.ProofAt(here.At)
	if proof == nil || !proof.NameSpan.Contains(here.At) {
		return ""
	}
	switch known := (runs.Lemma{Src: here.Src, Proof: proof}).Verdict(here.Report()); known.Status {
	case ecbridge.Proved:
		return "Proved." + runs.RestsOn(known.AllAssumed(here.Analysis(ctx)))
	case ecbridge.Failed:
		return "Not proved: it has an error. If its statement is well formed, the rest of the file assumes it."
	default:
		return ""
	}
}

func prefersMarkdown(editor *client.Client) bool {
	formats := editor.TextDocument.Hover.ContentFormat
	return len(formats) > 0 && formats[0] == protocol.MarkupKindMarkdown
}

func isOnTactic(file *compiler.File, offset int) bool {
	return slices.ContainsFunc(file.SemanticTokens(compiler.Span{Start: offset, End: min(offset+1, len(file.Source.Text))}), func(token compiler.SemanticToken) bool {
		return token.Span.Contains(offset) && (token.Category == compiler.CategoryTactic || token.Category == compiler.CategoryKeyword)
	})
}
