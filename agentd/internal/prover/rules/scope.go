package rules

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"ecls/compiler"
	"ecls/internal/ec/syntax"
	"ecls/internal/logic/relevance"
	"ecls/internal/logic/term"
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
	procedures                 map[*compiler.Decl][]*compiler.Decl
	spellings                  map[*compiler.Decl]*syntax.Node
}

func newScope(file *compiler.File, offset int) *scope {
	s := &scope{file: file, index: file.Scope(offset)}
	s.procedures, s.spellings = map[*compiler.Decl][]*compiler.Decl{}, map[*compiler.Decl]*syntax.Node{}
	s.visible = sync.OnceValue(func() []compiler.Visible { return s.index.Visible(compiler.DeclLemma) })
	s.aboutPrograms = s.shaped([]string{"Pr", "equiv", "hoare", "islossless"}, term.AboutPrograms)
	s.extensional = s.shaped([]string{"forall"}, isExtensional)
	return s
}

// shaped lists the lemmas whose statements pass a test. It parses only those whose text has one of the words.
func (s *scope) shaped(words []string, test func(*syntax.Node) bool) func() []compiler.Visible {
	return sync.OnceValue(func() []compiler.Visible {
		return slices.DeleteFunc(slices.Clone(s.visible()), func(v compiler.Visible) bool {
			text := v.Decl.File.Source.Slice(v.Decl.Extent)
			hasWord := slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text, word) })
			return !hasWord || v.Decl.Statement() == nil || !test(v.Decl.Statement())
		})
	})
}

func (s *scope) isOwn(d *compiler.Decl) bool { return !d.File.Library || d.File.Path == s.file.Path }

// ownNames names the lemmas that the project states itself: this file's from the nearest back, then the others'.
func (s *scope) ownNames() []string {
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

// named returns a lemma by the name that reaches it, or nil.
func (s *site) named(name string) *relevance.Fact {
	if s.pool.Known(name) == nil && s.library.Lemma(name) != nil {
		s.known.Add(s.library.Lemma(name))
	}
	return s.pool.Known(name)
}

// ownLemmas returns the lemmas and axioms of the project that are in scope, the nearest first.
func (s *site) ownLemmas() []*relevance.Fact {
	if !s.hasOwn {
		for i, name := range s.ownNames() {
			if fact := s.named(name); fact != nil {
				fact.Own, fact.Nearness = true, 4/float64(4+i)
			}
		}
		s.hasOwn = s.library.Err() == nil
	}
	return s.pool.Own()
}

// lookUp returns the lemmas of plain logic that bear on the goal, the most relevant first.
func (s *site) lookUp(wide bool) []*relevance.Fact {
	s.ownLemmas()
	return s.known.Relevant(s.subject, wide)
}

// aboutModules returns the project's own lemmas, and then those of the libraries that speak of one
// of the procedures in subjects.
func (s *site) aboutModules(subjects []*syntax.Node) []*relevance.Fact {
	lemmas := s.ownLemmas()
	wanted := map[*compiler.Decl]bool{}
	for _, path := range term.Collect(term.Group(subjects...), syntax.Path) {
		if procedure := s.index.LookupPath(path); procedure != nil && procedure.Kind == compiler.DeclProcedure {
			wanted[procedure] = true
		}
	}
	limit := len(lemmas) + maxProgramLemmas
	for _, v := range s.aboutPrograms() {
		if len(lemmas) < limit && slices.ContainsFunc(s.proceduresOf(v.Decl), func(d *compiler.Decl) bool { return wanted[d] }) {
			if fact := s.named(v.Name); fact != nil && !slices.Contains(lemmas, fact) {
				lemmas = append(lemmas, fact)
			}
		}
	}
	return lemmas
}

func (s *scope) proceduresOf(fact *compiler.Decl) []*compiler.Decl {
	procedures, known := s.procedures[fact]
	if !known {
		for _, path := range s.index.Signature(fact).Procedures() {
			procedures = append(procedures, fact.ResolvePath(path))
		}
		s.procedures[fact] = procedures
	}
	return procedures
}

// oneName calls each module variable by the name that it was first seen under. EasyCrypt prints
// a variable through whichever module alias the term came from.
func (s *scope) oneName(t *syntax.Node) *syntax.Node {
	return term.Map(t, func(part *syntax.Node) *syntax.Node {
		if !part.Is(syntax.Name) || !strings.Contains(part.Text, ".") {
			return nil
		}
		variable := s.index.Lookup(compiler.DeclVariable, part.Text)
		if variable != nil && s.spellings[variable] == nil {
			s.spellings[variable] = part
		}
		return s.spellings[variable]
	})
}

// typeOfGlobal returns the type that a module's variable is declared with, or nil.
func (s *scope) typeOfGlobal(name string) *syntax.Node {
	if variable := s.index.Lookup(compiler.DeclVariable, name); variable != nil {
		for _, binder := range variable.Node().Binders().Items() {
			if binder.Text == variable.Name {
				return binder.Type()
			}
		}
	}
	return nil
}
