package mend

import (
	"slices"
	"sort"
	"strings"
	"sync"

	"ecls/compiler/internal/imports"
	"ecls/compiler/internal/index"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// fault is a version of the text, with the sentence that EasyCrypt refuses in it. Rejection is nil if there is none.
type fault struct {
	*checker.Rejection
	src *source.Source
	// target is what has to pass, and left the place of the fault before this one.
	target, left source.Span
	// edits lead here from the user's text.
	edits   []source.Edit
	applied []remedy

	// tokens are the sentence's, and at is the index of the first that EasyCrypt blames.
	tokens     []source.Token
	at         int
	unreadable bool
	// name is what EasyCrypt could not resolve, if anything.
	name string
	sort reply.Sort
	tree func() *syntax.Node
	// finder is nil for a tried text, and where no remedy could be confirmed.
	finder func() imports.Finder
	tactic bool
}

func (s *search) newFault(src *source.Source, r *checker.Rejection) *fault {
	f := &fault{Rejection: r, src: src}
	if r == nil {
		return f
	}
	f.tokens, f.unreadable = src.Tokens(r.Sentence.Span), reply.IsParseError(r.Message) && !reply.IsExternal(r.Message)
	f.at = max(min(f.tokenAt(r.Span.Start), len(f.tokens)-1), 0)
	f.tree = sync.OnceValue(func() *syntax.Node {
		tree, _ := syntax.Sentence(f.tokens)
		return tree
	})
	proof := src.ProofAt(r.Sentence.Start)
	f.tactic = s.analyse == nil || proof != nil && r.Sentence.Start >= proof.Statement.End && r.Sentence.Kind != source.Declaration
	if s.analyse != nil && s.rerun != nil {
		f.finder = sync.OnceValue(func() imports.Finder { return s.analyse(src) })
		f.name, f.sort = reply.Unresolved(r.Message)
	}
	return f
}

// subject is the sentence that is at fault. EasyCrypt judges what a lemma depends on only at the end of its proof.
func (f *fault) subject() source.Sentence {
	if _, _, depends := reply.SectionDependency(f.Message); depends || reply.WantsSection(f.Message) {
		if proof := f.src.ProofAt(f.Sentence.Start); proof != nil && f.Sentence.Kind != source.Declaration {
			return proof.Statement
		}
	}
	return f.Sentence
}

func (f *fault) scope() index.Scope { return f.finder().File.Scope(f.Span.Start) }

func (f *fault) inModule() bool { return f.Sentence.Head == "module" }

// token returns the token at an index, or an empty one.
func (f *fault) token(i int) source.Token {
	if i < 0 || i >= len(f.tokens) {
		return source.Token{}
	}
	return f.tokens[i]
}

func (f *fault) text(i int) string { return f.token(i).Text }

// is reports whether the token at an index is one of some that are separated by blanks.
func (f *fault) is(i int, texts string) bool {
	return slices.Contains(strings.Fields(texts), f.text(i))
}

// tokenAt returns the index of the first token that ends after offset.
func (f *fault) tokenAt(offset int) int {
	return sort.Search(len(f.tokens), func(i int) bool { return f.tokens[i].End > offset })
}

// line counts from 1.
func (f *fault) line(offset int) int { return f.src.Lines().Line(min(offset, len(f.src.Text))) + 1 }

func (f *fault) startsLine(i int) bool {
	return i > 0 && i < len(f.tokens) && f.line(f.tokens[i-1].End) < f.line(f.tokens[i].Start)
}

// gapBefore returns what separates a token from a new sentence or statement just before it.
func (f *fault) gapBefore(i int) string {
	if offset := f.token(i).Start; f.startsLine(i) {
		return f.src.NewlineAt(offset) + f.src.IndentAt(offset)
	}
	return " "
}

// open returns the brackets that are open before a token, by index.
func (f *fault) open(before int) []int {
	var open []int
	for i, token := range f.tokens[:before] {
		if syntax.Closing(token.Text) != "" {
			open = append(open, i)
		} else if len(open) > 0 && token.Text == syntax.Closing(f.text(open[len(open)-1])) {
			open = open[:len(open)-1]
		}
	}
	return open
}

// remove deletes the tokens from first to last, with the blanks on one side. A line that is left empty goes too.
func (f *fault) remove(first, last int) source.Edit {
	span := source.Span{Start: f.tokens[first].Start, End: f.tokens[last].End}
	before, after := strings.TrimRight(f.src.Text[:span.Start], " \t"), strings.TrimLeft(f.src.Text[span.End:], " \t")
	startsLine, endsLine := before == "" || strings.HasSuffix(before, "\n"), after == "" || after[0] == '\n' || after[0] == '\r'
	switch {
	case startsLine && endsLine:
		span.Start = len(strings.TrimSuffix(strings.TrimSuffix(before, "\n"), "\r"))
	case !startsLine && len(before) < span.Start && (endsLine || strings.ContainsAny(after[:1], ".,;)]") || f.src.Text[span.End] == ' '):
		span.Start = len(before)
	case startsLine:
		span.End = len(f.src.Text) - len(after)
	}
	return replace(span, "")
}

// put replaces a token, and keeps the new text apart from its neighbours if they would run together.
func (f *fault) put(i int, text string) source.Edit {
	token := f.tokens[i]
	if previous := f.token(i - 1); i > 0 && previous.End == token.Start && joins(previous.Text, text) {
		text = " " + text
	}
	if next := f.token(i + 1); next.Start == token.End && joins(strings.TrimSpace(text), next.Text) {
		text += " "
	}
	return replace(token.Span, text)
}

func joins(left, right string) bool { return source.NewLexer(left+right, 0).Next().End > len(left) }

func quote(text string) string { return "`" + text + "`" }
