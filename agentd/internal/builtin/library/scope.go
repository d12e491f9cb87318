package library

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"ecls/agentd/internal/builtin/term"
	"ecls/compiler"
)

// How many lemmas of each sort are worth a question to the checker.
const (
	maxOwnLemmas     = 200
	maxProgramLemmas = 24
)

// scope picks lemmas from the index by the shape of their statements.
type scope struct {
	file    *compiler.File
	index   compiler.Scope
	visible func() []compiler.Visible
	// aboutPrograms and extensional are the visible lemmas of those shapes.
	aboutPrograms, extensional func() []compiler.Visible
}

func newScope(file *compiler.File, offset int) *scope {
	s := &scope{file: file, index: file.Scope(offset)}
	s.visible = sync.OnceValue(func() []compiler.Visible { return s.index.Visible(compiler.DeclLemma) })
	s.aboutPrograms = s.shaped([]string{"Pr", "equiv", "hoare", "islossless"}, term.AboutPrograms)
	s.extensional = s.shaped([]string{"forall"}, isExtensional)
	return s
}

// shaped lists the lemmas whose statements pass a test. It parses only those whose text has one of the words.
func (s *scope) shaped(words []string, test func(*term.Term) bool) func() []compiler.Visible {
	return sync.OnceValue(func() []compiler.Visible {
		return slices.DeleteFunc(slices.Clone(s.visible()), func(v compiler.Visible) bool {
			text := v.Decl.File.Source.Slice(v.Decl.Extent)
			hasWord := slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text, word) })
			return !hasWord || v.Decl.Statement() == nil || !test(v.Decl.Statement())
		})
	})
}

// isExtensional recognises a lemma that makes two variables equal if they agree everywhere.
func isExtensional(statement *term.Term) bool {
	lemma := NewLemma("", statement)
	equality, conditions := lemma.Conclusion, lemma.Premises
	if c := lemma.Conclusion; term.IsOp(c, "<=>") {
		if equality, conditions = c.Kid(0), c.Kids[1:]; !term.IsOp(equality, "=") {
			equality, conditions = c.Kid(1), c.Kids[:1]
		}
	}
	return term.IsOp(equality, "=") && equality.Kid(0).Is(term.Name) && equality.Kid(1).Is(term.Name) &&
		slices.ContainsFunc(conditions, func(c *term.Term) bool { return c.Is(term.Forall) })
}

func (s *scope) isOwn(d *compiler.Decl) bool { return !d.File.Library || d.File.Path == s.file.Path }

// ownLemmas names the lemmas that the project states itself: this file's from the nearest back, then the others'.
func (s *scope) ownLemmas() []string {
	own := slices.DeleteFunc(slices.Clone(s.visible()), func(v compiler.Visible) bool {
		return !s.isOwn(v.Decl) || v.Decl.Maker != nil && v.Decl.Statement() == nil
	})
	nearness := func(v compiler.Visible) int {
		if v.Decl.File.Path != s.file.Path {
			return -1
		}
		return v.Decl.Span.Start
	}
	slices.SortStableFunc(own, func(a, b compiler.Visible) int { return cmp.Compare(nearness(b), nearness(a)) })
	var names []string
	for _, v := range own[:min(len(own), maxOwnLemmas)] {
		names = append(names, v.Name)
	}
	return names
}

func (s *scope) isOwnOperator(name string) bool {
	return slices.ContainsFunc(s.index.All(compiler.DeclOperator, strings.ReplaceAll(name, " ", "")), s.isOwn)
}

// AboutModules returns the project's own lemmas, and then those of the libraries that speak of one
// of the procedures in subjects.
func (l *Library) AboutModules(ctx context.Context, at compiler.Prober, subjects []*term.Term) []*Lemma {
	lemmas := l.Own(ctx, at)
	wanted := map[*compiler.Decl]bool{}
	for _, path := range term.Collect(term.New(term.Group, "", subjects...), term.Path) {
		if procedure := l.scope.index.LookupPath(path); procedure != nil && procedure.Kind == compiler.DeclProcedure {
			wanted[procedure] = true
		}
	}
	limit := len(lemmas) + maxProgramLemmas
	for _, v := range l.scope.aboutPrograms() {
		if len(lemmas) < limit && slices.ContainsFunc(l.proceduresOf(v.Decl), func(d *compiler.Decl) bool { return wanted[d] }) {
			if lemma := l.Named(ctx, at, v.Name); lemma != nil && !slices.Contains(lemmas, lemma) {
				lemmas = append(lemmas, lemma)
			}
		}
	}
	return lemmas
}

func (l *Library) proceduresOf(lemma *compiler.Decl) []*compiler.Decl {
	procedures, known := l.procedures[lemma]
	if !known {
		for _, path := range l.scope.index.Signature(lemma).Procedures() {
			procedures = append(procedures, lemma.ResolvePath(path))
		}
		l.procedures[lemma] = procedures
	}
	return procedures
}

// Extensionality returns the principles that prove two values equal, for the types of a goal.
func (l *Library) Extensionality(ctx context.Context, subject Subject) []*Lemma {
	types := l.profileOf(ctx, subject).types
	var lemmas []*Lemma
	for _, v := range l.scope.extensional() {
		lemma := l.Named(ctx, subject.At, v.Name)
		if lemma == nil {
			continue
		}
		equality := lemma.Conclusion
		if term.IsOp(equality, "<=>") {
			equality = equality.Kids[max(slices.IndexFunc(equality.Kids, func(t *term.Term) bool { return term.IsOp(t, "=") }), 0)]
		}
		at := slices.IndexFunc(lemma.Binders, func(b *term.Term) bool { return b.Text == equality.Kid(0).Label() })
		if at >= 0 && lemma.Binders[at].Kid(0).Is(term.TypeName) && types[term.Base(lemma.Binders[at].Kid(0).Text)] {
			lemmas = append(lemmas, lemma)
		}
	}
	return lemmas[:min(len(lemmas), 5)]
}

// OneName calls each module variable by the name that it was first seen under. EasyCrypt prints
// a variable through whichever module alias the term came from.
func (l *Library) OneName(t *term.Term) *term.Term {
	return term.Map(t, func(part *term.Term) *term.Term {
		if !part.Is(term.Name) || !strings.Contains(part.Text, ".") {
			return nil
		}
		variable := l.scope.index.Lookup(compiler.DeclVariable, part.Text)
		if variable != nil && l.variables[variable] == nil {
			l.variables[variable] = part
		}
		return l.variables[variable]
	})
}

// TypeOfGlobal returns the type that a module's variable is declared with, or nil.
func (l *Library) TypeOfGlobal(name string) *term.Term {
	if variable := l.scope.index.Lookup(compiler.DeclVariable, name); variable != nil {
		for _, binder := range variable.Node().Kid(0).Items() {
			if binder.Text == variable.Name {
				return binder.Kid(0)
			}
		}
	}
	return nil
}
