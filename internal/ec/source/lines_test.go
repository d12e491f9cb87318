package source

import (
	"strings"
	"testing"
	"unicode/utf16"
)

func TestColumnsOfLongLines(t *testing.T) {
	line := strings.Repeat("a é 😀 \xff", 400)
	lines := NewLines(line + "\r\n" + line)
	for at := range line {
		characters := []rune(line[:at])
		for unit, want := range map[Unit]int{UTF8: at, UTF16: len(utf16.Encode(characters)), UTF32: len(characters)} {
			if got := lines.Position(len(line)+2+at, unit); got != (Position{1, want}) {
				t.Fatalf("byte %d in unit %d is at %v, want column %d", at, unit, got, want)
			}
		}
	}
}
