// Package index knows what every name in an EasyCrypt development stands for.
//
// A Workspace reads files and keeps what it has read. A File is the immutable index of one
// version of one file: a tree of Decls, with its required Files beside it. Each Decl and each
// import records from which offset on it holds, so a Scope is only a place in that tree, and
// costs nothing to make. A clone copies the Decls of its theory, and each copy remembers its
// original. Syntax trees are not kept: a Decl parses its own text again when asked.
//
// The index has no types. Where EasyCrypt picks among overloaded operators, a Scope lists them all.
package index

import (
	"slices"
	"strings"
	"sync/atomic"

	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Kind is a set of EasyCrypt's namespaces.
type Kind uint16

// The namespaces.
const (
	Theory Kind = 1 << iota
	Module
	ModuleType
	Type
	Operator // also predicates, abbreviations, constructors and record fields
	Lemma    // also axioms
	Procedure
	Variable // of a module
	RewriteBase

	AnyKind = RewriteBase<<1 - 1
)

// Trust says what stands behind a lemma.
type Trust uint8

// The grounds on which EasyCrypt believes a lemma.
const (
	HasProof   Trust = iota // which the index does not check
	Axiom                   // stated without proof
	Obligation              // an axiom of a cloned theory that the clone does not realize
	Admitted                // its proof uses admit, ends in admitted, or does not end
)

// Decl is a declared name.
type Decl struct {
	Name string
	// Keyword is how it was declared: "lemma", "equiv", "op", "constructor", "clone", "parameter"...
	Keyword string
	// File holds its text, Span its name and Extent its declaration. For a copy made by a clone, these are the original's.
	File   *File
	Span   source.Span
	Extent source.Span
	// Parent is the theory or module around it. The theory of a whole file has none.
	Parent *Decl
	// Original is what a clone copied it from.
	Original *Decl
	// Maker is the declaration that implies it, as a type t implies t_ind.
	Maker *Decl

	Kind  Kind
	Trust Trust
	// Flags holds syntax.Local, syntax.Declare and syntax.Abstract.
	Flags syntax.Flags

	hidden    bool     // has no name any more: aborted, inlined by a clone, or local to a closed section
	owner     *File    // where it was declared or cloned
	from      int      // the offset in owner from which it is visible
	order     int      // its rank among the declarations and imports of owner
	index     int      // its position in Parent
	section   *section // the innermost one around it
	shadows   *Decl    // the previous one of this name in Parent
	target    *Decl    // what an alias stands for, or the type of an abstract module
	members   *table
	via       *clone
	axiomTags []string
	parsed    atomic.Pointer[syntax.Node]
}

// section is the extent of local declarations and imports.
type section struct {
	source.Span
	file     *File
	outer    *section
	declared []*Decl
}

// Origin follows clones back to the declaration that is in the text.
func (d *Decl) Origin() *Decl {
	for d.Original != nil {
		d = d.Original
	}
	return d
}

// Path returns the names from the theory of its file down to d.
func (d *Decl) Path() []string {
	var path []string
	for ; d != nil; d = d.Parent {
		path = append(path, d.Name)
	}
	slices.Reverse(path)
	return path
}

// Qualified returns the full name of d, starting with the theory of its file.
func (d *Decl) Qualified() string {
	path := d.Path()
	return syntax.JoinName(path[:len(path)-1], d.Name)
}

// Home returns the file in which d came to be: for a copy, the file of the clone.
func (d *Decl) Home() *File { return d.owner }

// Target returns what an alias stands for, or the module type of an abstract module. It may be nil.
func (d *Decl) Target() *Decl { return d.target }

// Node parses the declaration: a syntax.Lemma, Operator, Proc and so on, with spans in d.File.
// The procedures of a module come without their bodies. The theory of a whole file has no node.
func (d *Decl) Node() *syntax.Node {
	d = d.Origin()
	if d.Parent == nil {
		return nil
	}
	if n := d.parsed.Load(); n != nil {
		return n
	}
	var n *syntax.Node
	switch {
	case d.Kind == Procedure:
		n, _ = syntax.Procedure(d.File.Source.Tokens(d.Extent))
		return n // a body can be huge, and is seldom asked for twice
	case d.Kind&(Module|ModuleType|Variable) != 0:
		n = d.partOfModule()
	default:
		n, _ = syntax.Sentence(d.File.Source.Tokens(d.Extent))
	}
	d.parsed.Store(n)
	return n
}

func (d *Decl) partOfModule() *syntax.Node {
	sentence, _ := d.File.Source.SentenceAt(d.Span.Start)
	tree := d.File.Outline(sentence)
	for n := range tree.All(syntax.Module, syntax.ModuleType, syntax.Var, syntax.ModuleBinder) {
		if n.Span == d.Extent {
			return n
		}
	}
	return tree
}

// Statement returns the formula of a lemma, or nil.
func (d *Decl) Statement() *syntax.Node {
	if d.Kind != Lemma || d.Maker != nil || !d.Node().Is(syntax.Lemma) {
		return nil
	}
	return d.Node().Body()
}

// Members lists what a theory, module or module type declares itself, in order, local declarations included.
func (d *Decl) Members() []*Decl {
	if d.members == nil {
		return nil
	}
	return d.members.decls
}

// Descendants yields all that is declared or copied inside d.
func (d *Decl) Descendants(yield func(*Decl) bool) { d.descend(yield) }

func (d *Decl) descend(yield func(*Decl) bool) bool {
	for _, member := range d.Members() {
		if !yield(member) || !member.descend(yield) {
			return false
		}
	}
	return true
}

// Parameters lists the parameters of a functor or of a module type.
func (d *Decl) Parameters() []*Decl {
	members := d.Members()
	count := 0
	for count < len(members) && members[count].isParameter() {
		count++
	}
	return members[:count:count]
}

func (d *Decl) isParameter() bool { return d.Keyword == "parameter" }

func (d *Decl) isLocal() bool { return d.Flags&(syntax.Local|syntax.Declare) != 0 && d.section != nil }

// Resolve looks a name up as the text of d means it, and follows the clones that made d.
func (d *Decl) Resolve(kinds Kind, name string) *Decl {
	return d.translate(func(s Scope) *Decl { return s.Lookup(kinds, name) })
}

// ResolvePath is Resolve for the path of a module or a procedure.
func (d *Decl) ResolvePath(path *syntax.Node) *Decl {
	return d.translate(func(s Scope) *Decl { return s.LookupPath(path) })
}

func (d *Decl) translate(find func(Scope) *Decl) *Decl {
	if d.Original == nil {
		return find(d.File.Scope(d.Span.Start))
	}
	return d.via.image(d.Original.translate(find))
}

// Doc returns the comment that documents d: the one that ends on the line above it, or on its own line.
func (d *Decl) Doc() string {
	src := d.File.Source
	gap := source.Span{End: d.Extent.Start}
	switch before := src.CountBefore(d.Extent.Start); {
	case d.Parent == nil:
		return fileDoc(src)
	case d.Parent.Kind != Theory:
		gap.Start = d.Origin().endOfPrevious()
	case before > 0:
		gap.Start = src.Sentences[before-1].End
	}
	comments := src.Comments(gap)
	if len(comments) == 0 {
		return ""
	}
	last := comments[len(comments)-1]
	between := src.Text[last.End:gap.End]
	trailsOther := gap.Start > 0 && src.Lines().Line(last.Start) == src.Lines().Line(gap.Start)
	switch {
	case strings.HasPrefix(last.Text, "(*^"), strings.TrimSpace(between) != "":
		return ""
	case last.Kind != source.DocComment && (trailsOther || strings.Count(between, "\n") > 1):
		return ""
	}
	return commentText(last.Text)
}

// endOfPrevious returns where the part of a module before d ends.
func (d *Decl) endOfPrevious() int {
	for _, sibling := range slices.Backward(d.Parent.Members()[:d.index]) {
		if sibling.Extent.End <= d.Extent.Start {
			return sibling.Extent.End
		}
	}
	return min(d.Parent.Span.End, d.Extent.Start)
}

func fileDoc(src *source.Source) string {
	head := source.Span{End: len(src.Text)}
	if len(src.Sentences) > 0 {
		head.End = src.Sentences[0].Start
	}
	for _, comment := range src.Comments(head) {
		if strings.HasPrefix(comment.Text, "(*^") {
			return commentText(comment.Text)
		}
	}
	return ""
}

// commentText strips a comment of its brackets and margins. A mere rule of dashes gives nothing.
func commentText(comment string) string {
	text := strings.TrimSuffix(strings.TrimPrefix(comment, "(*"), "*)")
	var lines []string
	for line := range strings.Lines(strings.Trim(text, "*&^")) {
		line = strings.TrimPrefix(strings.TrimSpace(line), "* ")
		if strings.Trim(line, "-=*_ ") == "" {
			line = ""
		}
		lines = append(lines, line)
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}
