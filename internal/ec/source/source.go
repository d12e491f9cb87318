package source

import (
	"sort"
	"strings"
	"sync"
)

// Source is one immutable version of a file's text, split into sentences and proofs.
type Source struct {
	Text      string
	Sentences []Sentence
	Proofs    []Proof
	// UnclosedComment is where a comment that never ends begins, or -1.
	UnclosedComment int

	linesOnce sync.Once
	lines     *Lines
}

// New splits text.
func New(text string) *Source {
	var sentences []Sentence
	split := newSplitter(text, 0)
	for sentence, ok := split.next(); ok; sentence, ok = split.next() {
		sentences = append(sentences, sentence)
	}
	return assemble(text, sentences, split.unclosedComment, 0)
}

func assemble(text string, sentences []Sentence, unclosedComment, expectedProofs int) *Source {
	src := &Source{Text: text, Sentences: sentences, UnclosedComment: unclosedComment}
	src.Proofs = findProofs(src, expectedProofs)
	return src
}

// spareSentences lets a usual edit add its sentences without a second copy of all.
const spareSentences = 8

// Edit returns the version in which text replaces span. It lexes only the sentences that changed.
func (s *Source) Edit(span Span, text string) *Source {
	edited := s.Text[:span.Start] + text + s.Text[span.End:]
	delta := len(edited) - len(s.Text)

	// A final dot depends on the character after it, so a sentence that ends at the edit is lexed again.
	kept := sort.Search(len(s.Sentences), func(i int) bool {
		return s.Sentences[i].End >= span.Start || s.Sentences[i].Unterminated
	})
	sentences := append(make([]Sentence, 0, len(s.Sentences)+spareSentences), s.Sentences[:kept]...)
	split := newSplitter(edited, 0)
	if kept > 0 {
		split = newSplitter(edited, sentences[kept-1].End)
	}
	for sentence, ok := split.next(); ok; sentence, ok = split.next() {
		sentences = append(sentences, sentence)
		if rest, ok := s.sentencesAfter(sentence.End - delta); ok && !sentence.Unterminated && sentence.End-delta > span.End {
			sentences = append(sentences, rest...)
			for i := len(sentences) - len(rest); i < len(sentences); i++ {
				sentences[i].Span = sentences[i].Shift(delta)
			}
			if s.UnclosedComment >= 0 {
				split.unclosedComment = s.UnclosedComment + delta
			}
			break
		}
	}
	return assemble(edited, sentences, split.unclosedComment, len(s.Proofs))
}

// sentencesAfter returns what follows the sentence whose final dot ends at end, if there is one.
func (s *Source) sentencesAfter(end int) ([]Sentence, bool) {
	count := s.CountBefore(end)
	if count == 0 || s.Sentences[count-1].End != end {
		return nil, false
	}
	return s.Sentences[count:], true
}

// Apply returns the version with all of edits made. Their spans refer to s and do not overlap.
func (s *Source) Apply(edits ...Edit) *Source {
	edits = append([]Edit(nil), edits...)
	sort.SliceStable(edits, func(i, j int) bool { return edits[i].Span.Start < edits[j].Span.Start })
	for i := len(edits) - 1; i >= 0; i-- {
		s = s.Edit(edits[i].Span, edits[i].Text)
	}
	return s
}

// CountBefore returns how many sentences have their final dot at or before offset.
func (s *Source) CountBefore(offset int) int {
	return sort.Search(len(s.Sentences), func(i int) bool {
		return s.Sentences[i].End > offset || s.Sentences[i].Unterminated
	})
}

// SentenceAt returns the sentence that contains offset or ends there.
func (s *Source) SentenceAt(offset int) (Sentence, bool) {
	i := sort.Search(len(s.Sentences), func(i int) bool { return s.Sentences[i].End >= offset })
	if i == len(s.Sentences) || s.Sentences[i].Start > offset {
		return Sentence{}, false
	}
	return s.Sentences[i], true
}

// Slice returns the text of span.
func (s *Source) Slice(span Span) string { return s.Text[span.Start:span.End] }

// Tokens lexes span, which starts and ends between tokens. Comments are left out.
func (s *Source) Tokens(span Span) []Token { return lexRange(s.Text, span) }

// Comments returns the comments in span, which starts and ends between tokens.
func (s *Source) Comments(span Span) []Token {
	var comments []Token
	lexer := NewLexer(s.Text[:span.End], span.Start)
	for token := lexer.Next(); token.Kind != EOF; token = lexer.Next() {
		if token.IsComment() {
			comments = append(comments, token)
		}
	}
	return comments
}

// Command returns a sentence as it is sent to the checker. Comments are blanked, since a doc
// comment would be a command of its own, and every token keeps its offset.
func (s *Source) Command(sentence Sentence) string {
	text := s.Slice(sentence.Span)
	if strings.Contains(text, "(*") {
		blanked := []byte(text)
		for _, comment := range s.Comments(sentence.Span) {
			// A line break keeps "( (*c*) + )" from becoming the single token "( + )".
			copy(blanked[comment.Start-sentence.Start:], "\n"+strings.Repeat(" ", len(comment.Text)-1))
			if at := comment.Start - sentence.Start; at > 0 && text[at-1] == '.' {
				// A blank after this dot would end the sentence, so a comment has to stay.
				copy(blanked[at:], "(*_*)")
			}
		}
		text = string(blanked)
	}
	if sentence.cutAtBy {
		return text + " ."
	}
	return text
}

// Lines returns the mapping between offsets and lines.
func (s *Source) Lines() *Lines {
	s.linesOnce.Do(func() { s.lines = NewLines(s.Text) })
	return s.lines
}
