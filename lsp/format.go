package lsp

import (
	"context"
	"strings"

	"ecls/compiler"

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

func (s *server) indent(_ context.Context, snap *snapshot, params indentParams) ([]protocol.TextEdit, error) {
	return snap.textEdits(compiler.Indent(snap.src, rangeParams{params.Range}.spanIn(snap), params.unit())), nil
}

// indentOnType indents a new line, and a line that has just closed a block. It
// leaves other lines alone: inside a proof, their indentation is the author's.
func (s *server) indentOnType(_ context.Context, here place, params indentParams) ([]protocol.TextEdit, error) {
	lines := here.src.Lines()
	typed := strings.TrimSpace(here.src.Text[lines.Span(lines.Line(here.at)).Start:here.at])
	sentence, _ := here.src.SentenceAt(here.at)
	closes := typed == "}" || typed == here.src.Slice(sentence.Span) && (sentence.Kind == compiler.SentenceProofEnd || sentence.Head == "end")
	if params.Typed != "\n" && !closes {
		return []protocol.TextEdit{}, nil
	}
	return here.textEdits(compiler.Indent(here.src, compiler.Span{Start: here.at, End: here.at}, params.unit())), nil
}
