// Package nav answers an editor's questions about a file from the index alone: where a name is
// defined and used, what it means, what can be typed here, and how the text is structured.
// It knows no protocol. Places are byte offsets, and texts are plain.
package nav

import (
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/loadpath"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
)

// View is one version of a file in its workspace.
type View struct {
	Workspace *index.Workspace
	File      *index.File
	LoadPath  loadpath.Path
}

// Location is a span in a file. Source is the version that the span counts in.
type Location struct {
	Path   string
	Source *source.Source
	Span   source.Span
}

func locate(file *index.File, span source.Span) Location {
	return Location{file.Path, file.Source, span}
}

// Category says what a symbol, a completion or a token is.
type Category uint8

// The categories.
const (
	Theory Category = iota
	Section
	Module
	ModuleType
	Type
	TypeVariable
	Operator
	Constructor
	Field
	Lemma
	Axiom
	Procedure
	GlobalVariable
	ProgramVariable
	BoundVariable
	Hypothesis // any name that a tactic introduces
	Memory
	Keyword
	Tactic
	Number
	String
	Comment
)

var (
	declCategories = map[index.Kind]Category{
		index.Theory: Theory, index.Module: Module, index.ModuleType: ModuleType, index.Type: Type, index.Operator: Operator,
		index.Lemma: Lemma, index.Procedure: Procedure, index.Variable: GlobalVariable, index.RewriteBase: Lemma,
	}
	localCategories = map[uses.LocalKind]Category{
		uses.Bound: BoundVariable, uses.Introduced: Hypothesis, uses.ProgramVariable: ProgramVariable,
		uses.BoundModule: Module, uses.Memory: Memory, uses.TypeVariable: TypeVariable,
	}
)

func categoryOf(d *index.Decl) Category {
	switch {
	case d.Keyword == "constructor" && d.Kind == index.Operator:
		return Constructor
	case d.Keyword == "field":
		return Field
	case d.Trust == index.Axiom || d.Trust == index.Obligation:
		return Axiom
	}
	return declCategories[d.Kind]
}

// identity is the same for a declaration, for its clones, and across the indexes of one text.
type identity struct {
	path   string
	offset int
	name   string
}

func identityOf(d *index.Decl) identity {
	d = d.Origin()
	return identity{d.File.RealPath, d.Span.Start, d.Name}
}

// referent returns the identity of what a name refers to, which is zero for an unknown name.
func referent(use *uses.Use) identity {
	switch {
	case use.Local != nil:
		return identity{use.Local.File.RealPath, use.Local.Binder.Start, use.Local.Binder.Text}
	case use.Decl != nil:
		return identityOf(use.Decl)
	}
	return identity{}
}

// Definition returns where the name at offset is declared: several places for an overloaded operator,
// the latest first. For a member of a clone it is the declaration in the cloned theory.
func (v View) Definition(offset int) []Location {
	use := uses.At(v.File, offset)
	if use == nil || !use.Known() {
		return nil
	}
	if use.Local != nil {
		return []Location{locate(use.Local.File, use.Local.Binder.Span)}
	}
	var locations []Location
	for _, d := range meanings(use) {
		locations = append(locations, locate(d.File, d.Span))
	}
	return locations
}

// meanings lists the declarations that a name may refer to, one for each place in the text.
func meanings(use *uses.Use) []*index.Decl {
	decls, seen := []*index.Decl{use.Decl}, map[identity]bool{identityOf(use.Decl): true}
	for _, d := range use.Others {
		if !seen[identityOf(d)] {
			seen[identityOf(d)], decls = true, append(decls, d)
		}
	}
	return decls
}

// Link is a theory in a require, and its file.
type Link struct {
	Span source.Span
	Path string
}

// Links returns the requires that resolve.
func (v View) Links() []Link {
	var links []Link
	for _, require := range v.File.Requires {
		if require.File != nil {
			links = append(links, Link{require.Span, require.File.Path})
		}
	}
	return links
}
