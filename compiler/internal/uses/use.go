// Package uses says what each name in a text refers to: a declaration of the index, or a
// hypothesis, bound variable or program variable.
//
// It parses on demand, one sentence or procedure at a time, and keeps nothing. It has neither
// types nor goals, so some answers are guesses, and say so: see Use.Unsure and Use.Others.
package uses

import (
	"regexp"
	"sort"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// LocalKind says what introduced a Local.
type LocalKind uint8

// The kinds of Local.
const (
	Bound      LocalKind = iota // by a quantifier, a pattern, or as a parameter of a lemma or an operator
	Introduced                  // by a tactic: a hypothesis or a variable
	ProgramVariable
	BoundModule
	Memory
	TypeVariable
)

// Local is a name that no declaration of the index stands for.
type Local struct {
	Kind LocalKind
	File *index.File
	// Binder is where it is introduced.
	Binder *syntax.Node
	// Statement is the formula of a hypothesis, where the text shows it.
	Statement *syntax.Node
	// moduleType is the type of a BoundModule.
	moduleType  *index.Decl
	isParameter bool
}

// Need says whether a sentence fails if a lemma that it names is unknown. EasyCrypt looks a name up
// only when it runs that step on a goal, so accepted proofs do hold names that no longer exist.
type Need uint8

// The grades of Need.
const (
	Optional Need = iota // under try or ?, or after a step that is meant to close goals
	Likely               // after a rewrite, which now and then closes the goal
	Certain
)

// Use is one identifier in the text. Each part of a qualified name is a Use of its own.
type Use struct {
	Span source.Span
	// Name is the identifier, and Written the whole name of which it is the last part.
	Name, Written string
	// Kinds is what may stand in this place.
	Kinds index.Kind
	// Decl or Local is what the name refers to. Both are nil if it is unknown.
	Decl  *index.Decl
	Local *Local
	// Others is what else it may refer to: overloads, or what a hypothesis hides in only some of the goals.
	Others []*index.Decl
	Scope  index.Scope

	Defines  bool
	Assigned bool
	// Unsure marks a guess at a hypothesis or a program variable, which only the goal could confirm.
	Unsure   bool
	InTactic bool
	Need     Need
}

// Known reports whether the name refers to anything.
func (u *Use) Known() bool { return u.Decl != nil || u.Local != nil }

// IsQualified reports whether other parts of the name stand before this one.
func (u *Use) IsQualified() bool { return strings.HasSuffix(u.Written, "."+u.Name) }

var generatedName = regexp.MustCompile(`^H\d*$`)

// IsGenerated reports whether the name is of those that EasyCrypt gives to hypotheses by itself.
func (u *Use) IsGenerated() bool { return generatedName.MatchString(u.Written) }

// Options limit a walk and let its caller watch.
type Options struct {
	// Wanted picks the proofs, declarations and procedures to walk. Nil picks all.
	Wanted func(source.Span) bool
	// Parsed is told of each sentence, before its names.
	Parsed func(sentence source.Sentence, tree *syntax.Node, err error)
}

// Walk visits the names of a file, a sentence after another.
func Walk(file *index.File, options Options, visit func(*Use)) {
	w := newWalker(file, options, visit)
	sentences, proofs := file.Source.Sentences, file.Source.Proofs
	for i := 0; i < len(sentences); i++ {
		first := i
		if len(proofs) > 0 && proofs[0].First == i {
			i, proofs = proofs[0].Last, proofs[1:]
		}
		if w.wants(source.Span{Start: sentences[first].Start, End: sentences[i].End}) {
			w.block(sentences[first : i+1])
		}
	}
}

// In returns the names that touch a span, in the order of the text.
func In(file *index.File, span source.Span) []*Use {
	touches := func(s source.Span) bool { return s.Start <= span.End && span.Start <= s.End }
	var found []*Use
	Walk(file, Options{Wanted: touches}, func(use *Use) {
		if touches(use.Span) {
			found = append(found, use)
		}
	})
	sort.SliceStable(found, func(i, j int) bool { return found[i].Span.Start < found[j].Span.Start })
	return found
}

// At returns the name at a cursor, or nil. Between a word and an operator it takes the word.
func At(file *index.File, offset int) *Use {
	var best *Use
	for _, use := range In(file, source.Span{Start: offset, End: offset}) {
		if best == nil || IsWord(use.Name) || !IsWord(best.Name) {
			best = use
		}
	}
	return best
}

// IsWord tells an identifier from an operator.
func IsWord(name string) bool {
	return name != "" && (name[0] == '_' || 'a' <= name[0]|0x20 && name[0]|0x20 <= 'z')
}
