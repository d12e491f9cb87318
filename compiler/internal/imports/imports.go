// Package imports finds the theory that a file must require for a name, and the place for that sentence.
package imports

import (
	"slices"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/loadpath"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

const maxHomes = 3

// core is the theory through which people get integers and reals.
const core = "AllCore"

// customary lists the theories of the library that are meant when several have a name, the likeliest first.
var customary = []string{core, "List", "Distr", "DBool", "DInterval", "IntDiv", "FSet", "FMap", "RealExp"}

// KindsOf says where the index has the names of each sort that EasyCrypt can miss.
var KindsOf = map[reply.Sort]index.Kind{
	reply.SortOperator:  index.Operator | index.Variable,
	reply.SortType:      index.Type | index.ModuleType,
	reply.SortLemma:     index.Lemma,
	reply.SortModule:    index.Module,
	reply.SortProcedure: index.Procedure,
	reply.SortVariable:  index.Variable,
	reply.SortTheory:    index.Theory,
}

// Finder searches the load path of a file.
type Finder struct {
	Workspace *index.Workspace
	File      *index.File
	LoadPath  loadpath.Path
}

// Home is a way to bring a name into scope.
type Home struct {
	// Require is the sentence to add, without its dot. It is empty if another spelling is enough.
	Require string
	// Name is what to write then.
	Name string
	// Imported is the file whose names the sentence brings into scope, if it does.
	Imported *index.File
}

// Homes lists the best ways to reach a name. Those in which it works as it is written come first.
func (f Finder) Homes(scope index.Scope, kinds index.Kind, written string) []Home {
	qualifiers, base := syntax.SplitName(written)
	s := search{Finder: f, scope: scope, kinds: kinds, written: written, base: base}
	for _, file := range slices.Backward(f.File.Loaded()) {
		s.in(file, "require")
	}
	for _, visible := range scope.VisibleIf(kinds, func(d *index.Decl) bool { return d.Name == base && d.Home() == f.File }) {
		s.add(Home{Name: visible.Name})
	}
	theories := f.LoadPath.Theories()
	slices.SortStableFunc(theories, func(a, b loadpath.Theory) int { return rarity(a) - rarity(b) })
	for _, theory := range theories {
		// Indexing the rest of the library takes long, and would only find what is less likely.
		if rarity(theory) == len(customary) && slices.ContainsFunc(s.homes, func(h Home) bool { return h.Name == written }) {
			break
		}
		named := theory.Name == written || len(qualifiers) > 0 && theory.Name == qualifiers[0]
		if src := f.Workspace.Source(theory.File); src == nil || !named && theory.Name != core && !mentions(src.Text, qualifiers, base) {
			continue
		}
		if require, ok := f.requiring(theory); ok {
			if file := f.Workspace.Load(theory.File, f.LoadPath.Inside(theory)); file != nil && !f.isRelated(file) {
				s.in(file, require)
			}
		}
	}
	slices.SortStableFunc(s.homes, func(a, b Home) int { return s.cost(a) - s.cost(b) })
	return s.homes[:min(len(s.homes), maxHomes)]
}

// mentions also looks for the qualifier, since a clone has names that its text does not.
func mentions(text string, qualifiers []string, base string) bool {
	return strings.Contains(text, base) || len(qualifiers) > 0 && strings.Contains(text, qualifiers[0])
}

// requiring returns the start of the sentence that loads a theory, unless another one hides it.
func (f Finder) requiring(theory loadpath.Theory) (string, bool) {
	if plain, _ := f.LoadPath.Resolve("", theory.Name); plain.File == theory.File {
		return "require", true
	}
	named, _ := f.LoadPath.Resolve(theory.Namespace, theory.Name)
	return "from " + theory.Namespace + " require", named.File == theory.File && theory.Namespace != ""
}

// isRelated reports whether a file is required already, or requires this one.
func (f Finder) isRelated(other *index.File) bool {
	has := func(files []*index.File, path string) bool {
		return slices.ContainsFunc(files, func(file *index.File) bool { return file.RealPath == path })
	}
	return has(f.File.Loaded(), other.RealPath) || has(append(other.Loaded(), other), f.File.RealPath)
}

type search struct {
	Finder
	scope         index.Scope
	kinds         index.Kind
	written, base string
	homes         []Home
}

func (s *search) add(home Home) {
	if (home.Require != "" || home.Name != s.written) && !slices.Contains(s.homes, home) {
		s.homes = append(s.homes, home)
	}
}

func (s *search) in(file *index.File, require string) {
	theory := file.Theory.Name
	imported := Home{require + " import " + theory, s.written, file}
	inside := file.Scope(len(file.Source.Text))
	if head, _, _ := strings.Cut(s.written, "."); head == theory && s.scope.Lookup(index.Theory, theory) == nil {
		s.add(Home{Require: require + " " + theory, Name: s.written})
	}
	if d := inside.Lookup(s.kinds, s.written); d != nil && (theory == core || d.Home() == file && s.base != s.written) &&
		!slices.Contains(s.scope.All(s.kinds, s.written), d) {
		s.add(imported)
	}
	for _, exported := range index.Exported(file, s.kinds, s.base) {
		switch name, reachable := s.scope.NameOf(exported.Decl); {
		case name == syntax.JoinName(nil, s.base): // it is in scope, so a require would not help
		case exported.Name == syntax.JoinName(nil, s.written):
			s.add(imported)
		case reachable:
			s.add(Home{Name: name})
		default:
			s.add(Home{imported.Require, exported.Name, file})
		}
	}
}

func (s *search) cost(h Home) int {
	switch {
	case h.Name == s.written && h.Imported != nil && h.Imported.Theory.Name == core:
		return -1
	case h.Name == s.written:
		return 0
	}
	return len(h.Name) + len(h.Require)
}

// rarity puts the project's own files first, and then the customary theories.
func rarity(theory loadpath.Theory) int {
	if theory.Namespace != loadpath.System {
		return -1
	}
	return slices.Index(append(slices.Clip(customary), theory.Name), theory.Name)
}

// Fix returns the change that a home asks for, given the name and where it stands.
func (f Finder) Fix(home Home, span source.Span, written string) diag.Fix {
	var fix diag.Fix
	if home.Require != "" {
		fix = diag.Fix{Title: "Add `" + home.Require + "`", Edits: []source.Edit{f.require(home, span.Start)}}
	}
	if home.Name != written {
		fix.Edits = append(fix.Edits, source.Edit{Span: span, Text: home.Name})
		if fix.Title += " and write `" + home.Name + "`"; home.Require == "" {
			fix.Title = "Write `" + home.Name + "`"
		}
	}
	return fix
}

// require puts a sentence after the requires that open the file. It goes before them if there are none,
// or if it would otherwise take a name that the file uses from one of them.
func (f Finder) require(home Home, before int) source.Edit {
	src := f.File.Source
	newline, first, end := src.NewlineAt(0), len(src.Text)-len(strings.TrimPrefix(src.Text, "\ufeff")), -1
	for i, s := range src.Sentences {
		isRequire := source.IsRequire(s)
		if i == 0 && isRequire {
			first = s.Start
		}
		if s.End > before || !isRequire && s.Kind != source.Setting && s.Head != "import" {
			break
		}
		if isRequire {
			end = s.End
		}
	}
	if end < 0 || f.captures(home.Imported, end) {
		return source.Insertion(first, home.Require+"."+newline)
	}
	end = src.PastComments(end)
	return source.Insertion(end, newline+home.Require+".")
}

// captures reports whether an import at offset would hide something that the file names. Operators overload instead.
func (f Finder) captures(imported *index.File, offset int) bool {
	if imported == nil {
		return false
	}
	scope := f.File.Scope(offset + 1)
	return slices.ContainsFunc(source.Lex(f.File.Source.Text[offset:]), func(t source.Token) bool {
		return slices.ContainsFunc(scope.Members(imported.Theory, index.AnyKind&^index.Operator, t.Text), func(d *index.Decl) bool {
			return scope.Lookup(d.Kind, t.Text) != nil
		})
	})
}
