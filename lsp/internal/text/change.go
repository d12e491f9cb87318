package text

import (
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
	edit := old.Narrow(compiler.Edit{Span: compiler.Span{End: len(old.Text)}, Text: text})
	return old.Edit(edit.Span, edit.Text), edit.Span.Start
}
