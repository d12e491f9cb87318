package text

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"ecls/compiler"

	"go.lsp.dev/protocol"
	"pgregory.net/rapid"
)

var pieces = rapid.SampledFrom([]string{"a", "é", "è", "𝔽", "∀", " ", ".", "\n", "\r\n", "\r", "(*", "*)", "lemma l : t. ", "qed."})

func anyText(t *rapid.T, name string) string {
	return strings.Join(rapid.SliceOfN(pieces, 0, 12).Draw(t, name), "")
}

// anyPosition draws a boundary of the text, and counts its position without the server's help.
func anyPosition(t *rapid.T, text string, unit compiler.Unit) (int, protocol.Position) {
	var boundaries []int
	for offset := range text + " " {
		if !strings.HasSuffix(text[:offset], "\r") || !strings.HasPrefix(text[offset:], "\n") {
			boundaries = append(boundaries, offset)
		}
	}
	offset := rapid.SampledFrom(boundaries).Draw(t, "offset")
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text[:offset]), "\n")
	last := lines[len(lines)-1]
	columns := map[compiler.Unit]int{compiler.UTF8: len(last), compiler.UTF16: len(utf16.Encode([]rune(last))), compiler.UTF32: len([]rune(last))}
	return offset, protocol.Position{Line: uint32(len(lines) - 1), Character: uint32(columns[unit])}
}

func TestChangesGiveTheTextThatTheEditorHas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		unit := rapid.SampledFrom([]compiler.Unit{compiler.UTF8, compiler.UTF16, compiler.UTF32}).Draw(t, "unit")
		old := anyText(t, "old")
		text := old
		var changes []Change
		for range rapid.IntRange(0, 4).Draw(t, "changes") {
			inserted := anyText(t, "inserted")
			if rapid.IntRange(0, 5).Draw(t, "whole") == 0 {
				text, changes = inserted, append(changes, Change{Text: inserted})
				continue
			}
			from, start := anyPosition(t, text, unit)
			to, end := anyPosition(t, text, unit)
			changes = append(changes, Change{&protocol.Range{Start: start, End: end}, inserted})
			text = text[:min(from, to)] + inserted + text[max(from, to):]
		}
		src := compiler.NewSource(old)
		got, unchanged := Revise(src, Mapper{src, unit}.ApplyChanges(changes))
		if got.Text != text || !slices.Equal(got.Sentences, compiler.NewSource(text).Sentences) || text[:unchanged] != old[:unchanged] {
			t.Fatalf("got %q with %d bytes unchanged, want %q", got.Text, unchanged, text)
		}
	})
}

func TestANarrowedEditDoesTheSameAndHasPositions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		old, wanted := anyText(t, "old"), anyText(t, "new")
		m := Mapper{compiler.NewSource(old), compiler.UTF16}
		edit := m.Src.Narrow(compiler.Edit{Span: compiler.Span{End: len(old)}, Text: wanted})
		if got := m.Src.Apply(edit).Text; got != wanted || m.Span(m.RangeOf(edit.Span)) != edit.Span {
			t.Fatalf("%+v gives %q", edit, got)
		}
	})
}
