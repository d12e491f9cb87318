package feature

import (
	"context"
	"strings"

	"ecls/compiler"
	"ecls/lsp/internal/session"

	"go.lsp.dev/protocol"
)

type indentParams struct {
	Range   *protocol.Range `json:"range"`
	Typed   string          `json:"ch"`
	Options struct {
		TabSize      int  `json:"tabSize"`
		InsertSpaces bool `json:"insertSpaces"`
	} `json:"options"`
}

// unit is one level of indentation.
func (p indentParams) unit() string {
	const usual, widest = 2, 16
	switch size := p.Options.TabSize; {
	case size < 1 || size > widest:
		return strings.Repeat(" ", usual)
	case p.Options.InsertSpaces:
		return strings.Repeat(" ", size)
	}
	return "\t"
}

func Indent(_ context.Context, snap *session.Snapshot, params indentParams) ([]protocol.TextEdit, error) {
	return snap.TextEdits(compiler.Indent(snap.Src, rangeParams{params.Range}.spanIn(snap), params.unit())), nil
}

// IndentOnType indents a new line, and a line that has just closed a block. It
// leaves other lines alone: inside a proof, their indentation is the author's.
func IndentOnType(_ context.Context, here session.Place, params indentParams) ([]protocol.TextEdit, error) {
	lines := here.Src.Lines()
	typed := strings.TrimSpace(here.Src.Text[lines.Span(lines.Line(here.At)).Start:here.At])
	sentence, _ := here.Src.SentenceAt(here.At)
	closes := typed == "}" || typed == here.Src.Slice(sentence.Span) && (sentence.Kind == compiler.SentenceProofEnd || sentence.Head == "end")
	if params.Typed != "\n" && !closes {
		return []protocol.TextEdit{}, nil
	}
	return here.TextEdits(compiler.Indent(here.Src, compiler.Span{Start: here.At, End: here.At}, params.unit())), nil
}
