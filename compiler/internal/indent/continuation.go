package indent

import (
	"slices"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// frame is a bracket that is open, or the sentence itself.
type frame struct {
	closing string
	// opener is the line that the bracket belongs to, and item the line of the statement being read inside it.
	opener, item int
	// holdsItems marks the braces of a module or a block, whose lines start statements.
	holdsItems bool
}

var (
	itemWords = []string{"proc", "var", "module", "include", "import"}
	// flushWords may stand directly below the start of what they continue.
	flushWords = []string{"by", "proof", "with", "rename", "|", "else", "elif", "end", "{"}
)

// continuation places the lines of a sentence after its first.
func (l *layout) continuation(sentence source.Sentence, first int) {
	frames := []frame{{opener: first, item: first}}
	var previous source.Token
	for _, token := range l.src.Tokens(sentence.Span) {
		top := &frames[len(frames)-1]
		line, starts := l.startsLine(token.Start)
		closes := token.Text == top.closing
		startsItem := top.holdsItems && (previous.Text == "{" || previous.Text == ";" || previous.Text == "}" || slices.Contains(itemWords, token.Text))
		if starts && line > first {
			width := l.widthIn(top, line, token.Text, startsItem)
			inner := width
			if closes && top.holdsItems {
				inner += l.unit
			}
			l.comments(source.Span{Start: previous.End, End: token.Start}, inner)
			l.place(token.Start, width)
		}
		if startsItem && !closes {
			top.item = line
		}
		switch closing := syntax.Closing(token.Text); {
		case closes:
			frames = frames[:len(frames)-1]
		case token.Text == "{" && sentence.Head == "module" && (len(frames) == 1 || top.holdsItems):
			frames = append(frames, frame{closing, top.item, line, true})
		case closing != "":
			frames = append(frames, frame{closing, line, top.item, false})
		case token.Kind == source.String || token.Kind == source.UnclosedString:
			for inner := line + 1; inner <= l.lines.Line(token.End); inner++ {
				l.inString[inner] = true
			}
		}
		previous = token
	}
}

func (l *layout) widthIn(f *frame, line int, token string, startsItem bool) int {
	switch {
	case f.holdsItems && token == f.closing:
		return l.width(f.opener)
	case startsItem:
		return l.width(f.opener) + l.unit
	}
	width, base := l.follow(line, f.item), l.width(f.item)
	switch {
	case width > base:
		return width
	case token == f.closing:
		return max(base, l.width(f.opener))
	case slices.Contains(flushWords, token):
		return base
	}
	return base + l.unit
}
