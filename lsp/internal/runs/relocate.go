package runs

import (
	"strings"

	"ecls/compiler"
)

// in finds the lemma in another version of its file: by its name, or by its
// statement if it was renamed. It gives up rather than guess between two.
func (l Lemma) in(src *compiler.Source) (Lemma, bool) {
	named := func(other Lemma) bool { return other.Proof.Qualified == l.Proof.Qualified }
	before, after := lemmasWhere(l.Src, named), lemmasWhere(src, named)
	if len(before) == len(after) {
		for i, namesake := range before {
			if namesake.Proof.Start == l.Proof.Start {
				return after[i], true
			}
		}
	}
	restated := lemmasWhere(src, func(other Lemma) bool {
		return other.claim() == l.claim() && (named(other) || len(after) == 0 && !declares(l.Src, other.Proof.Qualified))
	})
	if len(restated) != 1 {
		return Lemma{}, false
	}
	return restated[0], true
}

func declares(src *compiler.Source, qualified string) bool {
	return len(lemmasWhere(src, func(l Lemma) bool { return l.Proof.Qualified == qualified })) > 0
}

// claim is the statement after the name.
func (l Lemma) claim() string { return l.Src.Text[l.Proof.NameSpan.End:l.Proof.Statement.End] }

// context is everything in the file that the proof can depend on, the statement included.
func (l Lemma) context() string { return l.Src.Text[:l.Proof.Statement.End] }

func (l Lemma) body() string { return l.Src.Slice(l.Proof.Body()) }

// sameAs reports whether nothing that matters to a search differs.
func (l Lemma) sameAs(other Lemma) bool {
	return l.context() == other.context() && l.body() == other.body()
}

// carry moves an edit of the lemma's proof, or of the text before its statement,
// to the lemma's place in another version. It fails if the text there differs.
func (l Lemma) carry(edit compiler.Edit, to Lemma) (compiler.Edit, bool) {
	if edit.Span.End <= l.Proof.Start {
		lead := l.Src.Text[edit.Span.Start:l.Proof.Start]
		edit.Span = edit.Span.Shift(to.Proof.Start - l.Proof.Start)
		return edit, strings.HasSuffix(to.Src.Text[:to.Proof.Start], lead)
	}
	// After an unfinished proof, the edit may reach into the blanks that follow.
	from := min(edit.Span.Start, l.Proof.Statement.End)
	region := l.Src.Text[from:max(edit.Span.End, l.Proof.End)]
	delta := to.Proof.Statement.End - l.Proof.Statement.End
	edit.Span = edit.Span.Shift(delta)
	return edit, l.body() == to.body() && from+delta >= 0 && strings.HasPrefix(to.Src.Text[from+delta:], region)
}
