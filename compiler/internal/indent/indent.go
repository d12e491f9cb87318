// Package indent lays out the lines of an EasyCrypt file. It changes only the blanks that begin lines.
//
// Programs are indented by their braces. In proofs only the checker knows which goal a sentence
// belongs to, so the author's nesting is kept and its widths are made regular. Whether theories,
// sections and proofs are indented follows what most of the file does. Lines that continue a
// formula or a comment move with the line that began it, which keeps what was aligned by hand.
package indent

import (
	"strings"

	"ecls/internal/ec/source"
)

// Edits returns the changes to the lines that touch span. Unit is one level: some spaces, or a tab.
// A blank line is indented only when span lies within it, as it does after typing a line break.
func Edits(src *source.Source, span source.Span, unit string) []source.Edit {
	lines := src.Lines()
	first, last := lines.Line(span.Start), lines.Line(span.End)
	if last > first && lines.Span(last).Start == span.End {
		last--
	}
	if line := lines.Span(first); first == last && strings.TrimSpace(src.Slice(line)) == "" {
		return blankLine(src, line, unit)
	}
	l := newLayout(src, first, last, unit)
	l.file()
	return l.edits()
}

// blankLine indents an empty line as if a word stood on it, below the start of the sentence before.
func blankLine(src *source.Source, line source.Span, unit string) []source.Edit {
	margin := ""
	if before := src.CountBefore(line.Start); before > 0 {
		margin = src.IndentAt(src.Sentences[before-1].Start)
	}
	word := "x"
	if sentence, inside := src.SentenceAt(line.Start); !inside || sentence.End == line.Start && !sentence.Unterminated {
		word = "x."
	}
	trial := src.Edit(line, margin+word)
	number := trial.Lines().Line(line.Start)
	l := newLayout(trial, number, number, unit)
	l.file()
	if text := l.blanks(l.width(number)); text != src.Slice(line) && !l.inString[number] {
		return []source.Edit{{Span: line, Text: text}}
	}
	return nil
}

type layout struct {
	src         *source.Source
	lines       *source.Lines
	first, last int // the lines that may change
	tabs        bool
	unit        int
	tabWidth    int
	placed      map[int]int // the new widths, by line
	inString    map[int]bool
}

func newLayout(src *source.Source, first, last int, unit string) *layout {
	l := &layout{src: src, lines: src.Lines(), first: first, last: last, unit: max(len(unit), 1), tabWidth: 8}
	if l.tabs = strings.HasPrefix(unit, "\t"); l.tabs {
		l.unit, l.tabWidth = 4, 4
	}
	l.placed, l.inString = map[int]int{}, map[int]bool{}
	return l
}

// margin returns the span of the blanks that begin a line.
func (l *layout) margin(line int) source.Span {
	span := l.lines.Span(line)
	span.End -= len(strings.TrimLeft(l.src.Slice(span), " \t"))
	return span
}

func (l *layout) oldWidth(line int) int {
	width := 0
	for _, c := range l.src.Slice(l.margin(line)) {
		if width++; c == '\t' {
			width += (l.tabWidth - width%l.tabWidth) % l.tabWidth
		}
	}
	return width
}

func (l *layout) width(line int) int {
	if width, ok := l.placed[line]; ok {
		return width
	}
	return l.oldWidth(line)
}

// startsLine returns the line of offset, and whether only blanks come before it there.
func (l *layout) startsLine(offset int) (int, bool) {
	line := l.lines.Line(offset)
	return line, l.margin(line).End == offset
}

// place gives a width to the line that starts at offset, if one does and it may change. It returns the line's width.
func (l *layout) place(offset, width int) int {
	line, starts := l.startsLine(offset)
	if starts && l.first <= line && line <= l.last {
		l.placed[line] = max(width, 0)
	}
	return l.width(line)
}

// follow moves a line by as much as another has moved.
func (l *layout) follow(line, leader int) int {
	return l.oldWidth(line) + l.width(leader) - l.oldWidth(leader)
}

func (l *layout) blanks(width int) string {
	if l.tabs {
		return strings.Repeat("\t", width/l.tabWidth) + strings.Repeat(" ", width%l.tabWidth)
	}
	return strings.Repeat(" ", width)
}

func (l *layout) edits() []source.Edit {
	var edits []source.Edit
	for line := l.first; line <= l.last; line++ {
		width, ok := l.placed[line]
		if margin := l.margin(line); ok && margin.End < l.lines.Span(line).End && l.src.Slice(margin) != l.blanks(width) {
			edits = append(edits, source.Edit{Span: margin, Text: l.blanks(width)})
		}
	}
	return edits
}

// comments places the comments in a gap between tokens. Their inner lines move with their first.
func (l *layout) comments(gap source.Span, width int) {
	for _, comment := range l.src.Comments(gap) {
		l.place(comment.Start, width)
		first := l.lines.Line(comment.Start)
		for line := first + 1; line <= l.lines.Line(comment.End-1); line++ {
			if l.width(first) != l.oldWidth(first) {
				l.place(l.margin(line).End, l.follow(line, first))
			}
		}
	}
}
