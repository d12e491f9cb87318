package lsp

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"ecls/compiler"

	"go.lsp.dev/protocol"
)

var encodings = map[protocol.PositionEncodingKind]compiler.Unit{
	protocol.PositionEncodingKindUTF8:  compiler.UTF8,
	protocol.PositionEncodingKindUTF16: compiler.UTF16,
	protocol.PositionEncodingKindUTF32: compiler.UTF32,
}

// negotiateEncoding takes the client's first choice that the server knows.
func negotiateEncoding(offered []protocol.PositionEncodingKind) protocol.PositionEncodingKind {
	for _, encoding := range offered {
		if _, known := encodings[encoding]; known {
			return encoding
		}
	}
	return protocol.PositionEncodingKindUTF16
}

// A mapper converts between the offsets of one text and the client's positions.
// Nothing else in the server counts columns.
type mapper struct {
	src  *compiler.Source
	unit compiler.Unit
}

func (m mapper) offset(position protocol.Position) int {
	return m.src.Lines().Offset(compiler.Position{Line: int(position.Line), Column: int(position.Character)}, m.unit)
}

func (m mapper) position(offset int) protocol.Position {
	position := m.src.Lines().Position(offset, m.unit)
	return protocol.Position{Line: uint32(position.Line), Character: uint32(position.Column)}
}

// walker is position for offsets that come in order. It counts on from the last
// one, so that a file of one very long line does not take quadratic time.
func (m mapper) walker() func(offset int) protocol.Position {
	var last protocol.Position
	at := 0
	return func(offset int) protocol.Position {
		if offset < at || strings.ContainsAny(m.src.Text[at:offset], "\r\n") {
			last = m.position(offset)
		} else {
			last.Character += m.width(m.src.Text[at:offset])
		}
		at = offset
		return last
	}
}

// width counts the columns of a text without line breaks.
func (m mapper) width(text string) uint32 {
	switch m.unit {
	case compiler.UTF8:
		return uint32(len(text))
	case compiler.UTF32:
		return uint32(utf8.RuneCountInString(text))
	default:
		units := 0
		for _, char := range text {
			units += utf16.RuneLen(char)
		}
		return uint32(units)
	}
}

// span accepts a range whose ends are swapped, as some clients send for a backward selection.
func (m mapper) span(r protocol.Range) compiler.Span {
	start, end := m.offset(r.Start), m.offset(r.End)
	return compiler.Span{Start: min(start, end), End: max(start, end)}
}

func (m mapper) rangeOf(span compiler.Span) protocol.Range {
	return protocol.Range{Start: m.position(span.Start), End: m.position(span.End)}
}

func (m mapper) textEdits(edits []compiler.Edit) []protocol.TextEdit {
	return each(edits, func(edit compiler.Edit) protocol.TextEdit {
		return protocol.TextEdit{Range: m.rangeOf(edit.Span), NewText: edit.Text}
	})
}

// touches reports whether two spans overlap or meet, so that a cursor at either end counts as inside.
func touches(a, b compiler.Span) bool { return a.Start <= b.End && b.Start <= a.End }
