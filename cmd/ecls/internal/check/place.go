package check

import (
	"strings"

	"github.com/rivo/uniseg"

	"ecls/internal/ec/source"
	"ecls/internal/terminal"
)

// Place is a range of a file. Lines and columns start at 1, and columns count characters.
type Place struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`

	line excerpt
}

// excerpt is a line, cut in two where a place starts. Its parts share the memory of the source.
type excerpt struct{ before, rest string }

// excerptBytes is more of a line than any terminal shows.
const excerptBytes = 2000

func placeOf(path string, src *source.Source, span source.Span) Place {
	lines := src.Lines()
	start, end := lines.Position(span.Start, source.UTF32), lines.Position(span.End, source.UTF32)
	line := lines.Span(start.Line)
	at := min(max(span.Start, line.Start), line.End)
	before, rest := src.Text[max(line.Start, at-excerptBytes):at], src.Text[at:min(line.End, at+excerptBytes)]
	return Place{path, start.Line + 1, start.Column + 1, end.Line + 1, end.Column + 1, excerpt{before, rest}}
}

// fit cuts the line to fit around the first characters of its rest. It returns the columns before and under those.
func (e excerpt) fit(length, room int) (shown string, indent, width int) {
	printable := func(text string) []rune { return []rune(terminal.Safe(strings.ReplaceAll(text, "\t", " "))) }
	before := printable(e.before)
	characters, start := append(before, printable(e.rest)...), len(before)
	room = max(room, 20)
	from := 0
	if len(characters) > room {
		from = min(max(start-room/4, 0), len(characters)-room)
	}
	to := min(from+room, len(characters))
	end := min(start+max(length, 0), to)
	if from > 0 {
		characters[from] = '…'
	}
	if to < len(characters) {
		characters[to-1] = '…'
	}
	return string(characters[from:to]), uniseg.StringWidth(string(characters[from:start])), max(uniseg.StringWidth(string(characters[start:end])), 1)
}
