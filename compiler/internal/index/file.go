package index

import (
	"crypto/sha256"
	"errors"
	"maps"
	"math"
	"slices"
	"sort"
	"strings"

	"ecls/compiler/internal/loadpath"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/prose"
)

const never = math.MaxInt

// File is the index of one version of a file. It is immutable.
type File struct {
	// Path is the name to show, and RealPath is the same for all the names that links give the file.
	Path, RealPath string
	Source         *source.Source
	// Theory is the theory that the file is.
	Theory *Decl
	// Library marks a file of the standard library.
	Library bool
	// Requires lists the theories that it loads, in order.
	Requires []Require
	// Blocks lists its theories and sections, in the order of their opening.
	Blocks []Block
	// Matched lists the theories on either side of a `theory A <- B`, which pairs their members by name. Some may be nil.
	Matched []*Decl
	// TooDeep lists the places where a declaration nests past syntax.MaxDepth.
	TooDeep []source.Span
	// Abandoned is the sentence that opens one block more than MaxOpenBlocks, or nil. Nothing after it is indexed.
	Abandoned *source.Span

	prelude  []*File
	loaded   map[string]loaded // every theory that is required, directly or not
	decls    []*Decl           // those that are named in the text, in its order
	regions  []region
	clones   map[int]*clone // by the offset of their sentence
	realized map[int]*Decl  // likewise
	outlines outlines
	// doubt is the offset from which on there may be names that the index lacks.
	doubt int
}

// Require is one theory in a require sentence.
type Require struct {
	Span      source.Span
	Namespace string
	Name      string
	// File is nil if the theory is not on the load path, cannot be read, or is Circular.
	File     *File
	Found    bool
	Circular bool
}

// Block is a theory or a section in the text.
type Block struct {
	Keyword string
	Name    string
	Opening source.Span
	// Closing is empty, at the end of the text, if nothing closes the block.
	Closing source.Span
}

type loaded struct {
	theory      *Decl
	from, order int
}

// region is a stretch of text in which the members of a theory or module need no qualifier.
type region struct {
	source.Span
	container *Decl
	outer     int
}

// Scope returns what is visible at an offset.
func (f *File) Scope(offset int) Scope {
	i := sort.Search(len(f.regions), func(i int) bool { return f.regions[i].Start > offset }) - 1
	for i >= 0 && offset >= f.regions[i].End {
		i = f.regions[i].outer
	}
	if i < 0 {
		return Scope{f, f.Theory, offset}
	}
	return Scope{f, f.regions[i].container, offset}
}

// DeclaredAt returns the declaration whose name starts at offset, or nil.
func (f *File) DeclaredAt(offset int) *Decl {
	i, found := slices.BinarySearchFunc(f.decls, offset, func(d *Decl, offset int) int { return d.Span.Start - offset })
	if !found {
		return nil
	}
	return f.decls[i]
}

// Decls lists the declarations that are named in the text, in its order.
func (f *File) Decls() []*Decl { return f.decls }

// ClonedAt returns the theory that the clone sentence at offset copies, and the theory that receives the copies.
func (f *File) ClonedAt(offset int) (original, copied *Decl) {
	if c := f.clones[offset]; c != nil {
		return c.source, c.target
	}
	return nil, nil
}

// RealizedAt returns the obligation that the realize sentence at offset proves, or nil.
func (f *File) RealizedAt(offset int) *Decl { return f.realized[offset] }

// Outline returns the tree of a module's sentence without the bodies of its procedures, and without lexing it again.
func (f *File) Outline(sentence source.Sentence) *syntax.Node {
	return syntax.Rewrite(f.outlines[sentence.Digest].tree, func(n *syntax.Node) *syntax.Node {
		moved := *n
		moved.Span = n.Shift(sentence.Start)
		return &moved
	})
}

// Loaded lists the files that f requires, directly or not, in the order of their loading.
func (f *File) Loaded() []*File {
	var files []*File
	for _, entry := range f.loadOrder() {
		files = append(files, entry.theory.File)
	}
	return files
}

func (f *File) loadOrder() []loaded {
	return slices.SortedFunc(maps.Values(f.loaded), func(a, b loaded) int { return a.order - b.order })
}

// outlines holds the trees of a file's declarations, so that the next version parses only those that changed.
type outlines map[[sha256.Size]byte]outline

// outline is a tree cut down to what declares names. Its spans count from the start of its sentence.
type outline struct {
	tree *syntax.Node
	err  *syntax.Error
}

func newOutline(text string) outline {
	tree, err := syntax.Outline(text)
	syntax.KeepNames(tree)
	failure, _ := errors.AsType[*syntax.Error](err)
	return outline{tree, failure}
}

func theoryOf(path string, lp loadpath.Path) (name string, library bool) {
	slash := strings.LastIndexAny(path, `/\`)
	name, _, _ = strings.Cut(path[slash+1:], ".")
	return prose.UpperFirst(name), slash > 0 && slices.Contains(lp.Dirs, loadpath.Dir{Namespace: loadpath.System, Path: path[:slash]})
}
