// Package text converts between the compiler's offsets, paths and words and those
// of the protocol. It holds no state, and touches nothing.
package text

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

// NegotiateEncoding takes the client's first choice that the server knows.
func NegotiateEncoding(offered []protocol.PositionEncodingKind) protocol.PositionEncodingKind {
	for _, encoding := range offered {
		if _, known := encodings[encoding]; known {
			return encoding
		}
	}
	return protocol.PositionEncodingKindUTF16
}

// A Mapper converts between the offsets of one text and the client's positions.
// Nothing else in the server counts columns.
type Mapper struct {
	Src  *compiler.Source
	Unit compiler.Unit
}

// NewMapper takes an encoding from NegotiateEncoding.
func NewMapper(src *compiler.Source, encoding protocol.PositionEncodingKind) Mapper {
	return Mapper{src, encodings[encoding]}
}

func (m Mapper) Offset(position protocol.Position) int {
	return m.Src.Lines().Offset(compiler.Position{Line: int(position.Line), Column: int(position.Character)}, m.Unit)
}

func (m Mapper) Position(offset int) protocol.Position {
	position := m.Src.Lines().Position(offset, m.Unit)
	return protocol.Position{Line: uint32(position.Line), Character: uint32(position.Column)}
}

// Walker is Position for offsets that come in order. It counts on from the last
// one, which is quicker for the many tokens of a whole file.
func (m Mapper) Walker() func(offset int) protocol.Position {
	var last protocol.Position
	at := 0
	return func(offset int) protocol.Position {
		if offset < at || strings.ContainsAny(m.Src.Text[at:offset], "\r\n") {
			last = m.Position(offset)
		} else {
			last.Character += m.Width(m.Src.Text[at:offset])
		}
		at = offset
		return last
	}
}

// Width counts the columns of a text without line breaks.
func (m Mapper) Width(text string) uint32 {
	switch m.Unit {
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

// Span accepts a range whose ends are swapped, as some clients send for a backward selection.
func (m Mapper) Span(r protocol.Range) compiler.Span {
	start, end := m.Offset(r.Start), m.Offset(r.End)
	return compiler.Span{Start: min(start, end), End: max(start, end)}
}

func (m Mapper) RangeOf(span compiler.Span) protocol.Range {
	return protocol.Range{Start: m.Position(span.Start), End: m.Position(span.End)}
}

func (m Mapper) TextEdits(edits []compiler.Edit) []protocol.TextEdit {
	return Each(edits, func(edit compiler.Edit) protocol.TextEdit {
		return protocol.TextEdit{Range: m.RangeOf(edit.Span), NewText: edit.Text}
	})
}

// Touches reports whether two spans overlap or meet, so that a cursor at either end counts as inside.
func Touches(a, b compiler.Span) bool { return a.Start <= b.End && b.Start <= a.End }

// Each converts a list, into an empty one rather than null.
func Each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

// UnlessEmpty converts a text for an optional field.
func UnlessEmpty(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}
