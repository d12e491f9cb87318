package source

import (
	"slices"
	"strings"

	"ecls/internal/prose"
)

// Revise returns edits that give the same tokens as these, and that leave each comment where it
// was. New text takes the file's line ends. Every edit of a user's file goes through here, or
// through [Source.ReplaceProof], so that whoever makes one can think of tokens alone.
func (s *Source) Revise(edits ...Edit) []Edit {
	revised := slices.Clone(edits)
	for i := range revised {
		edit := &revised[i]
		edit.Text = withLineEnds(edit.Text, s.NewlineAt(edit.Span.Start))
		switch old := s.Slice(edit.Span); {
		case old == "" && hasBreak(edit.Text[:min(len(edit.Text), 1)]) && len(edits) == 1:
			end := s.PastComments(edit.Span.Start)
			edit.Span = Span{end, end}
		case (strings.Contains(old, "(*") || hasBreak(old)) && New(old).UnclosedComment < 0:
			edit.Text = reviser{}.revise(old, edit.Text)
		}
	}
	return revised
}

// A reviser turns one text into another, and changes as little as it can. It pairs old sentences
// with new ones and then their tokens, and carries over the gaps between those.
type reviser struct {
	// stays picks the sentences that are carried over like comments. It may be nil.
	stays func(Sentence) bool
}

// passage is a text cut into sentences or tokens. There is a gap before each part, and one after the last.
type passage struct {
	parts []string
	gaps  []string
	// words has the tokens of each part.
	words [][]string
}

func cut(text string, spans []Span) (p passage) {
	end := 0
	for _, span := range spans {
		part := text[span.Start:span.End]
		var words []string
		for _, token := range Lex(part) {
			words = append(words, token.Text)
		}
		p.gaps, p.parts, p.words = append(p.gaps, text[end:span.Start]), append(p.parts, part), append(p.words, words)
		end = span.End
	}
	p.gaps = append(p.gaps, text[end:])
	return p
}

// tokensOf takes a qualified name as one token, since a blank after its dot would end the sentence.
func tokensOf(text string) passage {
	var spans []Span
	tokens := Lex(text)
	for i, token := range tokens {
		if i > 0 && tokens[i-1].End == token.Start && (tokens[i-1].Text == "." || token.Text == "." && token.Kind != Final) {
			spans[len(spans)-1].End = token.End
		} else {
			spans = append(spans, token.Span)
		}
	}
	return cut(text, spans)
}

func (r reviser) sentencesOf(text string) passage {
	var spans []Span
	for _, sentence := range New(text).Sentences {
		if r.stays == nil || !r.stays(sentence) {
			spans = append(spans, sentence.Span)
		}
	}
	return cut(text, spans)
}

func (r reviser) revise(old, text string) string {
	wanted, before, after := r.sentencesOf(text), r.sentencesOf(old), r.sentencesOf(r.without(text, old))
	revised := r.weave(before, after, func(i, j int) float64 {
		if slices.Equal(before.words[i], after.words[j]) {
			return identical
		}
		return min(likeness(before.words[i], after.words[j])+likePlace(before.gaps[i], wanted.gaps[min(j, len(wanted.parts))]), almostIdentical)
	}, r.reviseSentence)
	if slices.EqualFunc(r.sentencesOf(revised).words, wanted.words, slices.Equal) {
		return revised
	}
	// In a few places a comment changes how its neighbours are read.
	return join(r.onlyKept(old), " "+text)
}

func (r reviser) reviseSentence(old, text string) string {
	before, after := tokensOf(old), tokensOf(text)
	if slices.Equal(slices.Concat(before.words...), slices.Concat(after.words...)) && r.onlyKept(text) == "" {
		return old
	}
	return reviser{}.weave(before, after, func(i, j int) float64 {
		if before.parts[i] == after.parts[j] {
			return identical
		}
		return unrelated
	}, func(_, token string) string { return token })
}

// weave writes the parts of after, with the gaps of before wherever those are to be kept.
func (r reviser) weave(before, after passage, score func(i, j int) float64, merge func(old, part string) string) string {
	pairs, kept := align(len(before.parts), len(after.parts), score), 0.0
	for _, p := range pairs {
		kept += p.score
	}
	// Where most of the text is new, the old layout would not suit it.
	keepsLayout := 2*kept >= float64(max(min(len(before.parts), len(after.parts)), 1))
	if keepsLayout && before.gaps[0] != "" && !slices.ContainsFunc(before.gaps, hasBreak) {
		after.gaps = onOneLine(after.gaps)
	}
	var out strings.Builder
	last := pair{old: -1, new: -1}
	for _, next := range append(pairs, pair{old: len(before.parts), new: len(after.parts)}) {
		gap := before.gaps[last.old+1]
		for i := last.old + 1; i < next.old; i++ {
			gap = join(join(gap, r.onlyKept(before.parts[i])), before.gaps[i+1])
		}
		for j := last.new + 1; j < next.new; j++ {
			var trailing string
			if trailing, gap = r.cutTrailing(gap); len(before.parts) == 0 {
				trailing, gap = trailing+gap, ""
			}
			out.WriteString(fit(trailing, after.gaps[j], false) + after.parts[j])
		}
		fresh := after.gaps[next.new]
		asItWas := hasBreak(gap) && hasBreak(fresh)
		if next.old == last.old+1 && next.new == last.new+1 {
			asItWas = (gap == "") == (fresh == "") || last.score == identical && next.score == identical
		}
		out.WriteString(fit(gap, fresh, asItWas && keepsLayout))
		if last = next; next.old < len(before.parts) {
			out.WriteString(merge(before.parts[next.old], after.parts[next.new]))
		}
	}
	return out.String()
}

// The range of a pair's score. Unrelated parts are still paired by their order, so a comment keeps its rank.
const (
	identical       = 1.0
	almostIdentical = 0.99
	unrelated       = 1e-6
)

// likeness scores two sentences by the share of words that they have in common.
func likeness(a, b []string) float64 {
	unmatched, common := map[string]int{}, -1 // The final dot says nothing.
	for _, word := range a {
		unmatched[word]++
	}
	for _, word := range b {
		if unmatched[word]--; unmatched[word] >= 0 {
			common++
		}
	}
	switch share := 2 * float64(common) / float64(max(len(a)+len(b)-2, 1)); {
	case share >= 0.4:
		return share
	case a[0] == b[0]: // Often a bullet.
		return 0.2
	}
	return unrelated
}

// likePlace scores two sentences by the gaps before them. A writer who has kept a comment says by
// it which sentence takes the old one's place, and less surely by the indentation.
func likePlace(old, fresh string) float64 {
	switch {
	case strings.Contains(old, "(*") && strings.Contains(prose.OneLine(fresh), prose.OneLine(old)):
		return 0.4
	case hasBreak(old) && hasBreak(fresh) && indentOf(old) == indentOf(fresh):
		return 0.05
	}
	return 0
}

type pair struct {
	old, new int
	score    float64
}

// largestTable bounds the work of align. Beyond it, parts are paired by their order alone.
const largestTable = 1 << 18

// align pairs n old parts with m new ones, in order, for the highest total score. Of equal choices it takes the earliest.
func align(n, m int, score func(i, j int) float64) []pair {
	var pairs, tail []pair
	start := 0
	for ; start < min(n, m) && score(start, start) == identical; start++ {
		pairs = append(pairs, pair{start, start, identical})
	}
	for ; start < min(n, m) && score(n-1, m-1) == identical; n, m = n-1, m-1 {
		tail = append(tail, pair{n - 1, m - 1, identical})
	}
	// best has the highest total for the parts from i and j on.
	var table []float64
	best := func(i, j int) float64 {
		if i == n || j == m || table == nil {
			return 0
		}
		return table[(i-start)*(m-start)+j-start]
	}
	if size := (n - start) * (m - start); size <= largestTable {
		table = make([]float64, size)
		for at := size - 1; at >= 0; at-- {
			i, j := start+at/(m-start), start+at%(m-start)
			table[at] = max(score(i, j)+best(i+1, j+1), best(i+1, j), best(i, j+1))
		}
	}
	for i, j := start, start; i < n && j < m; {
		switch here := score(i, j); {
		case here+best(i+1, j+1) >= best(i, j)-unrelated/2:
			pairs = append(pairs, pair{i, j, here})
			i, j = i+1, j+1
		case best(i+1, j) >= best(i, j+1):
			i++
		default:
			j++
		}
	}
	slices.Reverse(tail)
	return append(pairs, tail...)
}
