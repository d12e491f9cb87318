package text

import (
	"unicode/utf8"

	"ecls/compiler"

	"go.lsp.dev/protocol"
)

// A Change without a range replaces the whole text.
type Change struct {
	Range *protocol.Range `json:"range"`
	Text  string          `json:"text"`
}

// ApplyChanges returns the new text.
func (m Mapper) ApplyChanges(changes []Change) string {
	for _, change := range changes {
		text := change.Text
		if change.Range != nil {
			span := m.Span(*change.Range)
			text = m.Src.Text[:span.Start] + text + m.Src.Text[span.End:]
		}
		m.Src = &compiler.Source{Text: text} // Not split into sentences: it only maps the next change.
	}
	return m.Src.Text
}

// Revise returns the version with text, and the length of the part at its start that stayed as it was.
// However many changes there were, only the stretch that differs in the end is lexed, and only once.
func Revise(old *compiler.Source, text string) (src *compiler.Source, unchanged int) {
	if text == old.Text {
		return old, len(old.Text)
	}
	edit := Narrow(old.Text, compiler.Edit{Span: compiler.Span{End: len(old.Text)}, Text: text})
	return old.Edit(edit.Span, edit.Text), edit.Span.Start
}

// Narrow drops from an edit the text that it leaves as it is. The lexer then has
// less to do, and the editor keeps its marks and its cursor in that text.
func Narrow(text string, edit compiler.Edit) compiler.Edit {
	old, shorter := text[edit.Span.Start:edit.Span.End], min(edit.Span.End-edit.Span.Start, len(edit.Text))
	head := 0
	for head < shorter && old[head] == edit.Text[head] {
		head++
	}
	for head > 0 && !isBoundary(text, edit.Span.Start+head) {
		head--
	}
	tail := 0
	for head+tail < shorter && old[len(old)-1-tail] == edit.Text[len(edit.Text)-1-tail] {
		tail++
	}
	for tail > 0 && !isBoundary(text, edit.Span.End-tail) {
		tail--
	}
	return compiler.Edit{
		Span: compiler.Span{Start: edit.Span.Start + head, End: edit.Span.End - tail},
		Text: edit.Text[head : len(edit.Text)-tail],
	}
}

// isBoundary reports whether a position can name the offset: it is inside neither a character nor a CRLF.
func isBoundary(text string, offset int) bool {
	return offset == 0 || offset == len(text) || utf8.RuneStart(text[offset]) && text[offset-1:offset+1] != "\r\n"
}
