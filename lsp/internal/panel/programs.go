package panel

import (
	"fmt"
	"slices"
	"strings"

	"ecls/compiler"
)

// minColumn is the width under which two programs are drawn one below the other.
const minColumn = 20

// A block is the rows of one top-level statement, or of a program's heading.
type block [][]Segment

func (p *page) programs(g compiler.Goal) {
	if len(g.Programs) == 0 {
		return
	}
	p.gap()
	divider := dim(" │ ")
	column := (p.width - columns(divider)) / 2
	if len(g.Programs) == 2 && column >= minColumn {
		p.sideBySide(blocks(g, 0, column), blocks(g, 1, column), column, divider)
		p.gap()
		return
	}
	for side := range g.Programs {
		for _, rows := range blocks(g, side, p.width) {
			for _, row := range rows {
				p.add(row...)
			}
		}
		p.gap()
	}
}

// sideBySide pairs statements from the end, as tactics do, so that the frontiers face each other.
func (p *page) sideBySide(left, right []block, column int, divider Segment) {
	count := max(len(left), len(right))
	left = slices.Insert(left, 1, make([]block, count-len(left))...)
	right = slices.Insert(right, 1, make([]block, count-len(right))...)
	for i, l := range left {
		r := right[i]
		for row := range max(len(l), len(r)) {
			segments := l.row(row)
			segments = append(segments, spaces(column-columns(segments...)), divider)
			p.add(append(segments, r.row(row)...)...)
		}
	}
}

// blocks lays out one side of a judgement in a column of the given width.
func blocks(g compiler.Goal, side, width int) []block {
	program := g.Programs[side]
	heading := &page{width: width}
	heading.prose(program.Variables, styleDim, Segment{Text: program.Memory, Style: styleMemory}, spaces(1))
	column := []block{heading.rowsFrom(0)}
	if len(program.Lines) == 0 {
		return append(column, block{{dim("  (no statement)")}})
	}
	gutter := 0
	for _, line := range program.Lines {
		gutter = max(gutter, len(line.Position))
	}
	body, start := &page{width: width}, 0
	for i, line := range program.Lines {
		if i > 0 && line.Depth == 0 && line.Position != "" {
			column, start = append(column, body.rowsFrom(start)), len(body.lines)
		}
		first, pointer, mark := len(body.lines), spaces(1), markIf(line.Changed)
		if line.Frontier {
			pointer = Segment{Text: "▸", Style: styleAction}
		}
		position := Segment{Text: fmt.Sprintf("%-*s", gutter, line.Position), Style: styleDim, Mark: mark}
		if line.Changed {
			position.Style = "" // Dim text is hard to read on the mark.
		}
		body.code(strings.Repeat("  ", line.Depth)+line.Text, pointer, position, spaces(1))
		if line.Frontier {
			body.highlightFrom(first)
		}
	}
	return append(column, body.rowsFrom(start))
}

func (p *page) rowsFrom(first int) block {
	rows := make(block, 0, len(p.lines)-first)
	for _, line := range p.lines[first:] {
		rows = append(rows, line.Segments)
	}
	return rows
}

// highlightFrom marks the lines from first on as the frontier, over the whole width.
func (p *page) highlightFrom(first int) {
	for i := first; i < len(p.lines); i++ {
		line := &p.lines[i]
		line.Segments = append(line.Segments, spaces(p.width-columns(line.Segments...)))
		for j := range line.Segments {
			if line.Segments[j].Mark == "" {
				line.Segments[j].Mark = markFrontier
			}
		}
	}
}

// row is empty past the end of the block.
func (b block) row(i int) []Segment {
	if i < len(b) {
		return b[i]
	}
	return nil
}
