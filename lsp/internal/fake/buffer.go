package fake

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

// A Buffer is an open document. Only the test's goroutine and the editor's
// hooks may edit it.
type Buffer struct {
	URI string

	editor  *Editor
	text    string
	version int
	sent    time.Time
}

// Open opens a document with the given text.
func (e *Editor) Open(uri, text string) *Buffer {
	e.editing.Lock()
	defer e.editing.Unlock()
	b := &Buffer{URI: uri, editor: e, text: text, version: 1}
	e.update(func(s *State) {
		// As in Neovim, versions go on from where they were when a file is opened again.
		b.version += e.lastVersions[uri]
		s.Buffers[uri] = b
	})
	e.Notify("textDocument/didOpen", Object{
		"textDocument": Object{"uri": uri, "languageId": "easycrypt", "version": b.Version(), "text": text},
	})
	return b
}

// Close closes the document.
func (b *Buffer) Close() {
	b.editor.editing.Lock()
	defer b.editor.editing.Unlock()
	b.editor.update(func(s *State) {
		delete(s.Buffers, b.URI)
		b.version++ // An edit that is on its way is now stale.
		b.editor.lastVersions[b.URI] = b.version
	})
	b.editor.Notify("textDocument/didClose", b.Whole())
}

// Text is the buffer's content.
func (b *Buffer) Text() (text string) {
	b.editor.Inspect(func(*State) { text = b.text })
	return text
}

// TextInAwait is Text for a condition of [Editor.Await], which holds the lock.
func (b *Buffer) TextInAwait() string { return b.text }

// Version is 1 more than the number of edits, the server's included.
func (b *Buffer) Version() (version int) {
	b.editor.Inspect(func(*State) { version = b.version })
	return version
}

// LastEdit is when the last change was sent.
func (b *Buffer) LastEdit() (sent time.Time) {
	b.editor.Inspect(func(*State) { sent = b.sent })
	return sent
}

// Find returns the offset of the first occurrence of the text.
func (b *Buffer) Find(text string) int {
	b.editor.t.Helper()
	offset := strings.Index(b.Text(), text)
	if offset < 0 {
		b.editor.t.Fatalf("%q is not in the buffer:\n%s", text, b.Text())
	}
	return offset
}

// After returns the offset just after the first occurrence of the text.
func (b *Buffer) After(text string) int {
	b.editor.t.Helper()
	return b.Find(text) + len(text)
}

// Replace replaces the first occurrence of a text.
func (b *Buffer) Replace(old, replacement string) {
	b.editor.t.Helper()
	b.Edit(b.Find(old), b.After(old), replacement)
}

// Edit replaces the text between two offsets.
func (b *Buffer) Edit(start, end int, text string) {
	_ = b.change(func(string) ([]edit, error) { return []edit{{start, end, text}}, nil })
}

// Rewrite replaces the whole text by a function of it, with no edit from the server in between.
func (b *Buffer) Rewrite(rewrite func(text string) string) {
	_ = b.change(func(text string) ([]edit, error) { return []edit{{0, len(text), rewrite(text)}}, nil })
}

// Whole is the parameters of a request about the document.
func (b *Buffer) Whole() Object { return Object{"textDocument": Object{"uri": b.URI}} }

// At is the parameters of a request about an offset.
func (b *Buffer) At(offset int) Object {
	return Object{"textDocument": Object{"uri": b.URI}, "position": b.Position(offset)}
}

// Place is the argument of a command about an offset.
func (b *Buffer) Place(offset int) Object {
	return Object{"uri": b.URI, "position": b.Position(offset)}
}

// Diagnostics waits for the final diagnostics of the current version.
func (b *Buffer) Diagnostics() (diagnostics []protocol.Diagnostic) {
	b.editor.t.Helper()
	b.editor.Call("textDocument/waitForDiagnostics", Object{"uri": b.URI, "version": b.Version()}, nil)
	b.editor.Inspect(func(s *State) { diagnostics = s.Diagnostics[b.URI].Diagnostics })
	return diagnostics
}

// Position converts an offset in the current text.
func (b *Buffer) Position(offset int) protocol.Position { return b.editor.position(b.Text(), offset) }

// Offset converts a position in the current text.
func (b *Buffer) Offset(position protocol.Position) int { return b.editor.Offset(b.Text(), position) }

// Covered is the text that a range covers.
func (b *Buffer) Covered(r protocol.Range) string {
	return b.Text()[b.Offset(r.Start):b.Offset(r.End)]
}

func (e *Editor) position(text string, offset int) protocol.Position {
	before := text[:offset]
	position := protocol.Position{Line: uint32(strings.Count(before, "\n"))}
	for _, char := range before[strings.LastIndexByte(before, '\n')+1:] {
		position.Character += e.width(char)
	}
	return position
}

// Offset converts a position in any text. One that is not exactly on a character fails the test.
func (e *Editor) Offset(text string, position protocol.Position) int {
	var at protocol.Position
	for offset, char := range text + "\n" {
		if at == position {
			return offset
		}
		at.Character += e.width(char)
		if char == '\n' {
			at = protocol.Position{Line: at.Line + 1}
		}
	}
	e.t.Errorf("there is no position %v", position)
	return len(text)
}

func (e *Editor) width(char rune) uint32 {
	switch e.config.Encoding {
	case "utf-8":
		return uint32(utf8.RuneLen(char))
	case "utf-32":
		return 1
	}
	return uint32(utf16.RuneLen(char))
}

type edit struct {
	start, end int
	text       string
}

// change makes one new version. The edits are in order, and refer to the old text.
func (b *Buffer) change(plan func(text string) ([]edit, error)) error {
	b.editor.editing.Lock()
	defer b.editor.editing.Unlock()
	text := b.Text()
	edits, err := plan(text)
	if err != nil {
		return err
	}
	var changes []Object
	for _, change := range slices.Backward(edits) {
		span := protocol.Range{Start: b.editor.position(text, change.start), End: b.editor.position(text, change.end)}
		changes = append(changes, Object{"range": span, "text": change.text})
		text = text[:change.start] + change.text + text[change.end:]
	}
	version, sent := b.Version()+1, time.Now()
	b.editor.Notify("textDocument/didChange", Object{
		"textDocument": Object{"uri": b.URI, "version": version}, "contentChanges": changes,
	})
	b.editor.update(func(*State) { b.text, b.version, b.sent = text, version, sent })
	return nil
}

var errStale = errors.New("the edit is for another version")

func (b *Buffer) applyAt(version *int32, textEdits []protocol.TextEdit) error {
	return b.change(func(text string) ([]edit, error) {
		if version != nil && int(*version) != b.Version() {
			return nil, errStale
		}
		return b.editor.locate(text, textEdits)
	})
}

func (e *Editor) locate(text string, textEdits []protocol.TextEdit) ([]edit, error) {
	var edits []edit
	for _, te := range textEdits {
		edits = append(edits, edit{e.Offset(text, te.Range.Start), e.Offset(text, te.Range.End), te.NewText})
	}
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(a.start, b.start) })
	for i := 1; i < len(edits); i++ {
		if edits[i].start < edits[i-1].end {
			return nil, fmt.Errorf("edits overlap: %v", edits)
		}
	}
	return edits, nil
}

// Edited returns a text as it would be after the edits.
func (e *Editor) Edited(text string, textEdits []protocol.TextEdit) string {
	e.t.Helper()
	edits, err := e.locate(text, textEdits)
	if err != nil {
		e.t.Fatal(err)
	}
	for _, change := range slices.Backward(edits) {
		text = text[:change.start] + change.text + text[change.end:]
	}
	return text
}
