// Package panel lays out proof states and searches for the editors' side panels.
//
// The layout is done once, here, so that a client only paints: a page is a list
// of lines, a line is a list of styled segments, and a line may carry a command
// that the client sends back when the user chooses it. Columns count characters
// of a fixed-width font.
package panel

import (
	"strings"
	"unicode/utf8"
)

// Line is one row of a page. No segment contains a line break.
type Line struct {
	Segments []Segment `json:"segments"`
	Command  *Command  `json:"command,omitempty"`
}

// Segment is a run of text. Style stands for its colour, and Mark for its background.
type Segment struct {
	Text  string `json:"text"`
	Style string `json:"style,omitempty"`
	Mark  string `json:"mark,omitempty"`
}

// Command is a server command, in the shape that workspace/executeCommand takes.
type Command struct {
	Title     string `json:"title"`
	Command   string `json:"command"`
	Arguments []any  `json:"arguments"`
}

const (
	styleHeading = "heading"
	styleDim     = "dim"
	styleName    = "name"
	styleKeyword = "keyword"
	styleMemory  = "memory"
	styleGood    = "good"
	styleWarning = "warning"
	styleError   = "error"
	styleAction  = "action"

	markChanged  = "changed"
	markFrontier = "frontier"
)

const (
	defaultWidth = 80
	minWidth     = 30
	maxWidth     = 400
	// Colours multiply the segments, and with them a client's time to paint.
	maxColouredLines = 500
)

// page collects lines of at most width characters.
type page struct {
	width int
	lines []Line
}

func newPage(width int) *page {
	if width <= 0 {
		width = defaultWidth
	}
	return &page{width: min(max(width, minWidth), maxWidth)}
}

func (p *page) add(segments ...Segment) {
	line := Line{Segments: make([]Segment, 0, len(segments))}
	for _, segment := range segments {
		if segment.Text != "" {
			line.Segments = append(line.Segments, segment)
		}
	}
	p.lines = append(p.lines, line)
}

// gap leaves one empty line, however often it is called.
func (p *page) gap() {
	if n := len(p.lines); n > 0 && len(p.lines[n-1].Segments) > 0 {
		p.add()
	}
}

func (p *page) section(title string) {
	p.gap()
	p.add(Segment{Text: title, Style: styleHeading})
}

// prose wraps text in one style to the right of label.
func (p *page) prose(text, style string, label ...Segment) {
	p.hang(label, text, wrapProse, func(row string) []Segment { return []Segment{{Text: row, Style: style}} })
}

// code wraps and colours EasyCrypt text to the right of label.
func (p *page) code(text string, label ...Segment) {
	p.hang(label, text, wrapCode, p.colour)
}

// hang puts label before the first row of text and indents the others under it.
// A label that takes half of the page gets a line of its own.
func (p *page) hang(label []Segment, text string, wrap func(string, int) []string, paint func(string) []Segment) {
	indent := columns(label...)
	if indent > p.width/2 && indent+utf8.RuneCountInString(text) > p.width {
		p.add(label...)
		indent = 4
		label = []Segment{spaces(indent)}
	}
	for _, row := range wrap(text, p.width-indent) {
		p.add(append(label[:len(label):len(label)], paint(row)...)...)
		label = []Segment{spaces(indent)}
	}
}

// choosable attaches command to the lines that draw adds.
func (p *page) choosable(command *Command, draw func()) {
	first := len(p.lines)
	draw()
	for i := first; i < len(p.lines); i++ {
		p.lines[i].Command = command
	}
}

func dim(text string) Segment { return Segment{Text: text, Style: styleDim} }

func spaces(n int) Segment { return Segment{Text: strings.Repeat(" ", max(n, 0))} }

func columns(segments ...Segment) int {
	n := 0
	for _, segment := range segments {
		n += utf8.RuneCountInString(segment.Text)
	}
	return n
}
