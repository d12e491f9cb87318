// Package chain looks inside a tactic sentence.
//
// Real proofs are mostly chains, t1; t2; t3, and EasyCrypt only shows the goals between
// sentences. To see inside one, this package cuts it short into a sentence that is valid on its
// own: it drops the later steps, and each `by` that would complain of the goals left.
package chain

import (
	"iter"
	"slices"
	"strings"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Sentence is a parsed tactic sentence. Spans and offsets are those of the file.
type Sentence struct {
	source.Span
	text   string
	script *syntax.Node
}

// In parses a sentence of a file.
func In(src *source.Source, sentence source.Sentence) Sentence {
	return Parse(src.Command(sentence), sentence.Start)
}

// Parse parses text as a sentence that starts at an offset.
func Parse(text string, start int) Sentence {
	s := Sentence{Span: source.Span{Start: start, End: start + len(text)}, text: text}
	if tree, _ := syntax.Sentence(s.Tokens()); tree.Is(syntax.Script) {
		s.script = tree
	}
	return s
}

// At returns the tactic sentence of a proof that offset is in, short of its final dot's end.
func At(src *source.Source, offset int) (Sentence, bool) {
	if proof := src.ProofAt(offset); proof != nil {
		for _, sentence := range proof.Tactics() {
			if sentence.Start <= offset && (offset < sentence.End || sentence.Unterminated) {
				return In(src, sentence), true
			}
		}
	}
	return Sentence{}, false
}

// Tokens lexes the sentence.
func (s Sentence) Tokens() []source.Token {
	tokens := source.Lex(s.text)
	for i := range tokens {
		tokens[i].Span = tokens[i].Shift(s.Start)
	}
	return tokens
}

// TokensIn returns the tokens that lie in a span.
func (s Sentence) TokensIn(span source.Span) []source.Token {
	return slices.DeleteFunc(s.Tokens(), func(t source.Token) bool { return t.Start < span.Start || t.End > span.End })
}

// Text returns the part of a span that lies in the sentence. The node of something missing may lie outside it.
func (s Sentence) Text(span source.Span) string {
	end := min(max(span.End-s.Start, 0), len(s.text))
	return s.text[min(max(span.Start-s.Start, 0), end):end]
}

// With returns the sentence's text after edits, which are in order and do not overlap.
func (s Sentence) With(edits ...source.Edit) string {
	var b strings.Builder
	done := s.Start
	for _, edit := range edits {
		b.WriteString(s.Text(source.Span{Start: done, End: edit.Span.Start}) + edit.Text)
		done = edit.Span.End
	}
	return b.String() + s.Text(source.Span{Start: done, End: s.End})
}

// Body is the span of the sentence without its bullet and its final dot.
func (s Sentence) Body() source.Span {
	if tactic := s.script.Tactic(); tactic != nil {
		return tactic.Span
	}
	return s.Span
}

// Bullet returns the bullet that the sentence starts with, or "".
func (s Sentence) Bullet() string { return s.script.Label() }

// Step is one tactic with the intro patterns that follow it.
type Step struct {
	source.Span
	// Tactic is its Tactic node, or a Bad one.
	Tactic *syntax.Node
	// Tree also takes in the intro patterns.
	Tree *syntax.Node
}

// Steps returns the sentence's steps in the order written, at every depth.
// The proof of a `have … by` comes after the have, whose span contains it.
func (s Sentence) Steps() []Step {
	var steps []Step
	syntax.Walk(s.script, func(n *syntax.Node) bool {
		tactic := n
		if n.Is(syntax.Intro) {
			tactic = n.Operand()
		}
		if last := len(steps) - 1; tactic.Is(syntax.Tactic, syntax.Bad) && (last < 0 || steps[last].Tactic != tactic) {
			steps = append(steps, Step{n.Span, tactic, n})
		}
		return n.Is(syntax.Script, syntax.Seq, syntax.Tactical, syntax.Branch, syntax.OrElse, syntax.Intro, syntax.Tactic)
	})
	return steps
}

// StepAt returns the innermost step that contains offset.
func (s Sentence) StepAt(offset int) (Step, bool) {
	var found Step
	for _, step := range s.Steps() {
		if step.Contains(offset) {
			found = step
		}
	}
	return found, found.Tree != nil
}

// Around returns the innermost tactical around a step that has one of some keywords, or nil.
func (s Sentence) Around(step Step, keywords ...string) (found *syntax.Node) {
	for n := range s.script.All(syntax.Tactical) {
		if step.Tree != nil && n.Start <= step.Start && step.End <= n.End && slices.Contains(keywords, n.Text) {
			found = n
		}
	}
	return found
}

// All yields the nodes of some kinds in the sentence, outermost first.
func (s Sentence) All(kinds ...syntax.Kind) iter.Seq[*syntax.Node] { return s.script.All(kinds...) }

// Own returns the span of a step without the proof after its `by`.
func (s Sentence) Own(step Step) source.Span {
	for _, kid := range step.Tactic.Items() {
		if kid.Is(syntax.Tactical) && kid.Text == "by" {
			return source.Span{Start: step.Start, End: kid.Start}
		}
	}
	return step.Span
}

// IsSelected reports whether a step gets only some of the goals: in a branch, behind a selector, or in the proof of a `have`.
func (s Sentence) IsSelected(step Step) bool {
	if slices.ContainsFunc(s.Steps(), func(outer Step) bool { return outer.Start < step.Start && step.End <= outer.End }) {
		return true
	}
	for n := range s.script.All(syntax.Branch, syntax.Tactical) {
		if n.Contains(step.Start) && (n.Is(syntax.Branch) || isSelector(n)) {
			return true
		}
	}
	return false
}

func isSelector(tactical *syntax.Node) bool {
	return tactical.Text == "first" || tactical.Text == "last" || tactical.Text == ":"
}

// Done returns the last step whose semicolon is before offset.
func (s Sentence) Done(offset int) (Step, bool) {
	semicolon := -1
	for seq := range s.script.All(syntax.Seq) {
		for i := range len(seq.Kids) - 1 {
			if at := s.semicolon(seq.Kids[i]); at < offset {
				semicolon = max(semicolon, at)
			}
		}
	}
	var found Step
	for _, step := range s.Steps() {
		if step.End <= semicolon {
			found = step
		}
	}
	return found, found.Tree != nil
}

func (s Sentence) semicolon(after *syntax.Node) int {
	return after.End + strings.IndexByte(s.Text(source.Span{Start: after.End, End: s.End}), ';')
}

// Before returns a sentence that runs the steps before the one at offset, or "" if there are none.
func (s Sentence) Before(offset int) string { return cutter{s, offset, false}.sentence() }

// Through returns a sentence that runs the steps up to and including one.
func (s Sentence) Through(step Step) string { return cutter{s, step.Start, true}.sentence() }

type cutter struct {
	Sentence
	offset    int
	inclusive bool
}

func (c cutter) sentence() string {
	text := c.cut(c.script.Tactic())
	if text == "" {
		return ""
	}
	return strings.TrimSpace(c.Bullet() + " " + text + ".")
}

func (c cutter) cut(n *syntax.Node) string {
	if n == nil || c.offset < n.Start {
		return ""
	}
	switch n.Kind {
	case syntax.Seq:
		return c.sequence(n)
	case syntax.Branch:
		return c.branches(n)
	case syntax.Tactical:
		return c.tactical(n)
	case syntax.OrElse:
		if c.offset >= n.Right().Start {
			return c.cut(n.Right())
		}
		return c.cut(n.Left())
	case syntax.Intro:
		if !n.Operand().Is(syntax.Tactic) {
			return c.cut(n.Operand())
		}
	}
	return c.step(n)
}

func (c cutter) sequence(n *syntax.Node) string {
	done := 0
	for done < len(n.Kids)-1 && c.semicolon(n.Kids[done]) < c.offset {
		done++
	}
	partial := c.cut(n.Kids[done])
	if done == 0 {
		return partial
	}
	text := c.Text(source.Span{Start: n.Start, End: n.Kids[done-1].End})
	if partial != "" {
		text += "; " + partial
	}
	return text
}

func (c cutter) tactical(n *syntax.Node) string {
	inner := c.cut(n.Tactic())
	switch {
	case inner == "":
		return ""
	case isSelector(n):
		return c.Text(source.Span{Start: n.Start, End: n.Tactic().Start}) + "(" + inner + ")"
	case n.Text == "try":
		return "try (" + inner + ")"
	}
	return "(" + inner + ")"
}

func (c cutter) branches(n *syntax.Node) string {
	parts, changed := make([]string, len(n.Kids)), false
	for i, kid := range n.Kids {
		if kid.Is(syntax.Tactical) && kid.Text == ":" {
			return "" // branches chosen by number cannot be padded with idtac
		}
		if parts[i] = c.cut(kid); kid != nil && kid.End < c.offset {
			parts[i] = c.Text(kid.Span)
		}
		if changed = changed || parts[i] != ""; parts[i] == "" {
			parts[i] = "idtac"
		}
	}
	if !changed {
		return ""
	}
	return "[" + strings.Join(parts, " | ") + "]"
}

// step cuts a single tactic, which has an inside only if it is a `have … by`.
func (c cutter) step(n *syntax.Node) string {
	for _, proof := range n.Kids {
		if proof.Is(syntax.Tactical) && proof.Text == "by" && c.offset >= proof.Start {
			head := c.Text(source.Span{Start: n.Start, End: proof.Start})
			if inner := c.cut(proof); inner != "" {
				return "(" + head + "; first " + inner + ")"
			}
			return head
		}
	}
	if c.inclusive {
		return c.Text(n.Span)
	}
	return ""
}
