package lsp

import (
	"strings"
	"unicode/utf8"

	"ecls/compiler"
)

// A lemma is a proof in one version of a file.
type lemma struct {
	src   *compiler.Source
	proof *compiler.Proof
}

// lemmaNear returns the lemma at an offset, or else the one on its line.
func lemmaNear(src *compiler.Source, offset int) (lemma, bool) {
	line := src.Lines().Span(src.Lines().Line(offset))
	for _, at := range []int{offset, line.Start + len(src.IndentAt(offset)), line.End} {
		if proof := src.ProofAt(at); proof != nil {
			return lemma{src, proof}, true
		}
	}
	return lemma{}, false
}

// in finds the lemma in another version of its file: by its name, or by its
// statement if it was renamed. It gives up rather than guess between two.
func (l lemma) in(src *compiler.Source) (lemma, bool) {
	named := func(other lemma) bool { return other.proof.Qualified == l.proof.Qualified }
	before, after := lemmasWhere(l.src, named), lemmasWhere(src, named)
	if len(before) == len(after) {
		for i, namesake := range before {
			if namesake.proof.Start == l.proof.Start {
				return after[i], true
			}
		}
	}
	restated := lemmasWhere(src, func(other lemma) bool {
		return other.claim() == l.claim() && (named(other) || len(after) == 0 && !declares(l.src, other.proof.Qualified))
	})
	if len(restated) != 1 {
		return lemma{}, false
	}
	return restated[0], true
}

func lemmasWhere(src *compiler.Source, wanted func(lemma) bool) []lemma {
	var found []lemma
	for i := range src.Proofs {
		if candidate := (lemma{src, &src.Proofs[i]}); wanted(candidate) {
			found = append(found, candidate)
		}
	}
	return found
}

func declares(src *compiler.Source, qualified string) bool {
	return len(lemmasWhere(src, func(l lemma) bool { return l.proof.Qualified == qualified })) > 0
}

func (l lemma) hasNamesake() bool {
	return len(lemmasWhere(l.src, func(other lemma) bool { return other.proof.Qualified == l.proof.Qualified })) > 1
}

// claim is the statement after the name.
func (l lemma) claim() string { return l.src.Text[l.proof.NameSpan.End:l.proof.Statement.End] }

// context is everything in the file that the proof can depend on, the statement included.
func (l lemma) context() string { return l.src.Text[:l.proof.Statement.End] }

func (l lemma) body() string { return l.src.Slice(l.proof.Body()) }

// sameAs reports whether nothing that matters to a search differs.
func (l lemma) sameAs(other lemma) bool {
	return l.context() == other.context() && l.body() == other.body()
}

// carry moves an edit of the lemma's proof, or of the text before its statement,
// to the lemma's place in another version. It fails if the text there differs.
func (l lemma) carry(edit compiler.Edit, to lemma) (compiler.Edit, bool) {
	if edit.Span.End <= l.proof.Start {
		lead := l.src.Text[edit.Span.Start:l.proof.Start]
		edit.Span = edit.Span.Shift(to.proof.Start - l.proof.Start)
		return edit, strings.HasSuffix(to.src.Text[:to.proof.Start], lead)
	}
	// After an unfinished proof, the edit may reach into the blanks that follow.
	from := min(edit.Span.Start, l.proof.Statement.End)
	region := l.src.Text[from:max(edit.Span.End, l.proof.End)]
	delta := to.proof.Statement.End - l.proof.Statement.End
	edit.Span = edit.Span.Shift(delta)
	return edit, l.body() == to.body() && from+delta >= 0 && strings.HasPrefix(to.src.Text[from+delta:], region)
}

// narrow drops from an edit the text that it leaves as it is. The lexer then has
// less to do, and the editor keeps its marks and its cursor in that text.
func narrow(text string, edit compiler.Edit) compiler.Edit {
	old, shorter := text[edit.Span.Start:edit.Span.End], min(edit.Span.End-edit.Span.Start, len(edit.Text))
	head := 0
	for head < shorter && old[head] == edit.Text[head] {
		head++
	}
	for head > 0 && !isBoundary(text, edit.Span.Start+head) {
		head--
	}
	tail := 0
	for head+tail < shorter && old[len(old)-1-tail] == edit.Text[len(edit.Text)-1-tail] {
		tail++
	}
	for tail > 0 && !isBoundary(text, edit.Span.End-tail) {
		tail--
	}
	return compiler.Edit{
		Span: compiler.Span{Start: edit.Span.Start + head, End: edit.Span.End - tail},
		Text: edit.Text[head : len(edit.Text)-tail],
	}
}

// isBoundary reports whether a position can name the offset: it is inside neither a character nor a CRLF.
func isBoundary(text string, offset int) bool {
	return offset == 0 || offset == len(text) || utf8.RuneStart(text[offset]) && text[offset-1:offset+1] != "\r\n"
}
