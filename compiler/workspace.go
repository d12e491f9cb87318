package compiler

import (
	"slices"
	"sync"

	"ecls/compiler/internal/blame"
	"ecls/compiler/internal/index"
	"ecls/compiler/internal/lint"
	"ecls/internal/logic/lemma"
)

// Workspace holds the index of a project, its load path and the standard library. It notices
// changes on disk by itself, and is safe for concurrent use.
type Workspace struct {
	index              *index.Workspace
	findings, bindings lint.Memo
	// printed keeps what the checker has told the passes about the proofs last worked on.
	printed lemma.Cache
}

// NewWorkspace returns an empty workspace.
func NewWorkspace() *Workspace { return &Workspace{index: index.NewWorkspace()} }

// SetBuffer makes src the text of path for all other files. Nil goes back to the disk.
func (w *Workspace) SetBuffer(path string, src *Source) {
	if w.index.SetBuffer(path, src); src == nil {
		w.findings.Forget(path)
		w.bindings.Forget(path)
	}
}

// AddRoot adds a folder whose files are searched for references and symbols.
func (w *Workspace) AddRoot(dir string) { w.index.AddRoot(dir) }

// RemoveRoot undoes AddRoot.
func (w *Workspace) RemoveRoot(dir string) { w.index.RemoveRoot(dir) }

// SetLoadPaths says how to find the load path of the other files that a search for references reads.
// Without it they get the load path of the file asked, and their own folder.
func (w *Workspace) SetLoadPaths(find func(path string) LoadPath) { w.index.SetLoadPaths(find) }

// File is one version of a file, and answers every question about it that needs no checker.
// It is analysed at the first question, against its required files as they are then.
// It is safe for concurrent use.
type File struct {
	Path     string
	Source   *Source
	LoadPath LoadPath

	workspace *Workspace
	index     func() *index.File
	findings  func() []Diagnostic
	tracer    func() *blame.Tracer
}

// File returns the File for a text. It does no work, and does not make src the buffer of path.
func (w *Workspace) File(path string, src *Source, loadPath LoadPath) *File {
	analyse := func(version *Source) *index.File { return w.index.Analyse(path, version, loadPath) }
	f := &File{Path: path, Source: src, LoadPath: loadPath, workspace: w}
	f.index = sync.OnceValue(func() *index.File { return analyse(src) })
	f.findings = sync.OnceValue(func() []Diagnostic { return lint.Check(w.index, &w.findings, f.index(), loadPath) })
	f.tracer = sync.OnceValue(func() *blame.Tracer { return blame.New(f.index(), analyse) })
	return f
}

// Diagnostics returns the faults that are certain without the checker, in the order of the text.
func (f *File) Diagnostics() []Diagnostic { return slices.Clone(f.findings()) }

// Scope returns the declarations as they are seen from an offset.
func (f *File) Scope(offset int) Scope { return f.index().Scope(offset) }

// What a [Scope] holds.
type (
	Scope   = index.Scope
	Decl    = index.Decl
	Visible = index.Visible
)

// The kinds of [Decl]. A lookup takes several, joined by |.
const (
	DeclOperator  = index.Operator
	DeclLemma     = index.Lemma
	DeclProcedure = index.Procedure
	DeclVariable  = index.Variable
)

// Assumption is a fact that EasyCrypt believes without a proof.
type Assumption struct {
	// Name is qualified by the theories around it, starting with its file's unless that is the file asked.
	Name string
	// Kind is "axiom", "obligation" (of a clone, not realized) or "admitted".
	Kind string
	// Path is the file that states or clones it. Library marks one of the standard library.
	Path    string
	Library bool
}

var assumptionKinds = map[index.Trust]string{index.Axiom: "axiom", index.Obligation: "obligation", index.Admitted: "admitted"}

// Assumptions lists all that a proof at offset can rest on, required files first. This can be more than it uses.
// Complete is false when a required file or a declaration could not be read, so that the list may lack some.
func (f *File) Assumptions(offset int) (assumptions []Assumption, complete bool) {
	scope := f.Scope(offset)
	for _, d := range scope.Assumptions() {
		name, home := d.Qualified(), d.Home()
		if home == f.index() {
			name = name[len(home.Theory.Name)+1:]
		}
		assumptions = append(assumptions, Assumption{name, assumptionKinds[d.Trust], home.Path, index.IsOfLibrary(d)})
	}
	return assumptions, scope.Complete()
}
