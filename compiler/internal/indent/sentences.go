package indent

import (
	"strings"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic"
	"ecls/internal/ec/tactic/table"
)

// opens returns "theory" or "section" for a sentence that opens one.
func (l *layout) opens(sentence source.Sentence) string {
	switch {
	case sentence.Head == "section":
		return "section"
	case sentence.Head == "abstract", sentence.Head == "theory" && !strings.Contains(l.src.Slice(sentence.Span), "="):
		return "theory"
	}
	return ""
}

// habits counts, for theories, sections and proofs, how many more are indented than not.
func (l *layout) habits() map[string]int {
	votes := map[string]int{}
	for i, sentence := range l.src.Sentences[:max(len(l.src.Sentences)-1, 0)] {
		kind, next := l.opens(sentence), l.src.Sentences[i+1]
		if sentence.Kind == source.ProofStart && next.Kind == source.Tactic && tactic.Bullet(l.src.Slice(next.Span)) == "" {
			kind = "proof"
		}
		line, starts := l.startsLine(next.Start)
		switch typing := l.first == l.last && line == l.first; {
		case kind == "" || !starts || next.Head == "end" || typing:
		case l.oldWidth(line) > l.oldWidth(l.lines.Line(sentence.Start)):
			votes[kind]++
		default:
			votes[kind]--
		}
	}
	return votes
}

type block struct{ outer, inner int }

func (l *layout) file() {
	votes := l.habits()
	step := func(kind string) int {
		if votes[kind] > 0 {
			return l.unit
		}
		return 0
	}
	blocks, proofs, sentences := []block{{}}, l.src.Proofs, l.src.Sentences
	for i := 0; i < len(sentences); i++ {
		current := blocks[len(blocks)-1]
		width := current.inner
		if sentences[i].Head == "end" && len(blocks) > 1 {
			width, blocks = current.outer, blocks[:len(blocks)-1]
		}
		width = l.sentence(i, width, current.inner)
		if kind := l.opens(sentences[i]); kind != "" {
			blocks = append(blocks, block{width, width + step(kind)})
		}
		if len(proofs) > 0 && proofs[0].First == i {
			l.proof(&proofs[0], width, step("proof"))
			i, proofs = proofs[0].Last, proofs[1:]
		}
	}
	l.comments(source.Span{Start: l.endBefore(len(sentences)), End: len(l.src.Text)}, blocks[len(blocks)-1].inner)
}

func (l *layout) endBefore(sentence int) int {
	if sentence == 0 {
		return 0
	}
	return l.src.Sentences[sentence-1].End
}

// level is a depth of nesting in a proof.
type level struct {
	old, width int
	// bullet is set on a level that the author did not indent, and that only this bullet implies.
	bullet string
}

func (l *layout) proof(proof *source.Proof, base, step int) {
	var levels []level
	var previous source.Sentence // the last step that starts a line
	closed := false              // its line ends in a tactic that closes a goal
	for i := proof.First + 1; i <= proof.Last; i++ {
		sentence := l.src.Sentences[i]
		line, starts := l.startsLine(sentence.Start)
		switch {
		case sentence.Kind == source.ProofStart || sentence.Kind == source.ProofEnd:
			l.sentence(i, base, base+step)
			continue
		case !starts:
			l.sentence(i, 0, 0)
		default:
			if levels == nil {
				levels = []level{{old: l.oldWidth(line), width: base + step}}
			} else {
				levels = l.nest(levels, sentence, previous, closed)
			}
			top := &levels[len(levels)-1]
			top.width, previous = l.sentence(i, top.width, top.width), sentence
		}
		closed = l.closesGoal(sentence)
	}
}

// nest returns the levels for a step, given the step on the line before.
func (l *layout) nest(levels []level, step, previous source.Sentence, closed bool) []level {
	old, bullet, before := l.oldWidth(l.lines.Line(step.Start)), tactic.Bullet(l.src.Slice(step.Span)), tactic.Bullet(l.src.Slice(previous.Span))
	top := levels[len(levels)-1]
	deeper := level{old: old, width: top.width + l.unit}
	if before != "" {
		deeper.width = top.width + len(before) + 1
	}
	switch {
	case old > top.old:
		return append(levels, deeper)
	case old == top.old && before != "" && !closed && bullet != before:
		deeper.bullet = before
		return append(levels, deeper)
	}
	for len(levels) > 1 && old < levels[len(levels)-1].old && old <= levels[len(levels)-2].old {
		levels = levels[:len(levels)-1]
	}
	for i := len(levels) - 1; i > 0 && levels[i].bullet != "" && levels[i].old == old; i-- {
		if levels[i].bullet == bullet {
			return levels[:i]
		}
	}
	if last := len(levels) - 1; closed && before == "" && levels[last].bullet != "" {
		return levels[:last]
	}
	levels[len(levels)-1].old = old
	return levels
}

func (l *layout) closesGoal(sentence source.Sentence) bool {
	tree, _ := syntax.Sentence(l.src.Tokens(sentence.Span))
	last := tree.Tactic()
	if last.Is(syntax.Seq) {
		last = last.Last()
	}
	if last.Is(syntax.Intro) {
		return strings.HasSuffix(last.Last().Label(), "#")
	}
	return table.Tactic(last.Label()).Has(table.Closes)
}

// sentence places a sentence and the comments before it, and returns the width of its first line.
func (l *layout) sentence(i, width, commentWidth int) int {
	sentence := l.src.Sentences[i]
	first, gap := l.lines.Line(sentence.Start), source.Span{Start: l.endBefore(i), End: sentence.Start}
	if l.lines.Line(sentence.End) < l.first || l.lines.Line(gap.Start) > l.last {
		return l.width(first)
	}
	l.comments(gap, commentWidth)
	width = l.place(sentence.Start, width)
	if l.lines.Line(sentence.End) > first {
		l.continuation(sentence, first)
	}
	return width
}
