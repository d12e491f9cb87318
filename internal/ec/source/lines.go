package source

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"
)

// Unit is what a column counts.
type Unit uint8

// The units of a column. UTF32 counts characters.
const (
	UTF8 Unit = iota
	UTF16
	UTF32
)

// Position is a line and a column, both from 0.
type Position struct{ Line, Column int }

// Lines is the one place that converts between offsets and positions.
// As in the Language Server Protocol, a line ends in LF, CRLF or CR.
type Lines struct {
	text   string
	starts []int

	// Milestones are made only for a text with a long line, so that a column costs the same anywhere in it.
	survey     sync.Once
	milestones []milestone
}

// milestone is the start of a character, with the length of the text before it in each unit.
type milestone [3]int

const milestoneGap = 1024

// NewLines finds the lines of text.
func NewLines(text string) *Lines {
	starts := make([]int, 1, strings.Count(text, "\n")+1)
	lineEnds := "\n" // A single byte is much quicker to find.
	if strings.Contains(text, "\r") {
		lineEnds = "\r\n"
	}
	for at := 0; ; {
		size := strings.IndexAny(text[at:], lineEnds)
		if size < 0 {
			return &Lines{text: text, starts: starts}
		}
		if at += size + 1; text[at-1] == '\r' && strings.HasPrefix(text[at:], "\n") {
			at++
		}
		starts = append(starts, at)
	}
}

// Count returns the number of lines. An empty text has one.
func (l *Lines) Count() int { return len(l.starts) }

// Line returns the line of offset, from 0.
func (l *Lines) Line(offset int) int { return max(sort.SearchInts(l.starts, offset+1)-1, 0) }

// Span returns a line without its line end. Past the last line it is empty, at the end of the text.
func (l *Lines) Span(line int) Span {
	if line >= len(l.starts) {
		return Span{len(l.text), len(l.text)}
	}
	line = max(line, 0)
	start, end := l.starts[line], len(l.text)
	if line+1 < len(l.starts) {
		end = l.starts[line+1]
	}
	return Span{start, start + len(strings.TrimRight(l.text[start:end], "\r\n"))}
}

// Position converts an offset, which is clamped to the text.
func (l *Lines) Position(offset int, unit Unit) Position {
	offset = min(max(offset, 0), len(l.text))
	line := l.Line(offset)
	start := l.starts[line]
	if offset-start > milestoneGap {
		return Position{line, l.lengthBefore(offset)[unit] - l.lengthBefore(start)[unit]}
	}
	return Position{line, l.advance(milestone{start, start, start}, offset)[unit] - start}
}

func (l *Lines) lengthBefore(offset int) milestone {
	l.survey.Do(func() {
		var at milestone
		for limit := 0; limit <= len(l.text); limit += milestoneGap {
			at = l.advance(at, limit)
			l.milestones = append(l.milestones, at)
		}
	})
	return l.advance(l.milestones[offset/milestoneGap], offset)
}

// advance counts the characters that end at or before limit.
func (l *Lines) advance(at milestone, limit int) milestone {
	for at[UTF8] < limit {
		r, size := utf8.DecodeRuneInString(l.text[at[UTF8]:])
		if at[UTF8]+size > limit {
			break
		}
		at = milestone{at[UTF8] + size, at[UTF16] + utf16.RuneLen(r), at[UTF32] + 1}
	}
	return at
}

// Offset converts a position. A column past the end of its line means the end of the line,
// and one inside a character means the start of that character.
func (l *Lines) Offset(position Position, unit Unit) int {
	line := l.Span(position.Line)
	at := line.Start
	for column := 0; at < line.End; {
		r, size := utf8.DecodeRuneInString(l.text[at:])
		if column += unit.width(r, size); column > position.Column {
			break
		}
		at += size
	}
	return at
}

func (u Unit) width(r rune, size int) int {
	switch u {
	case UTF8:
		return size
	case UTF16:
		return utf16.RuneLen(r)
	}
	return 1
}
