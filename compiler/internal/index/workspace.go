package index

import (
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"ecls/compiler/internal/loadpath"
	"ecls/internal/disk"
	"ecls/internal/ec/source"
)

// Workspace reads files and keeps their indexes for as long as they are current. It needs no
// notice of changes on disk: each analysis compares the times of what it uses. It is safe for concurrent use.
type Workspace struct {
	loadPaths atomic.Pointer[func(string) loadpath.Path]

	// analysed is the last result of Analyse, which serves the burst of questions that follows an edit.
	analysed atomic.Pointer[analysis]

	// mu guards the rest. It is never held while a file is read or indexed.
	mu      sync.Mutex
	roots   []string
	buffers buffers
	files   map[string]*future
	lookups map[string]*lookups // by load path
}

type analysis struct {
	file    *File
	lookups *lookups
}

// buffers are the open files at one moment. They never change, so an analysis sees one text of each.
type buffers struct {
	list []buffer
	// byRealPath looks at the disk, so the first reader calls it and not the editor.
	byRealPath func() map[string]buffer
}

type buffer struct {
	path     string
	src      *source.Source
	realPath func() string
}

// newBuffers lets the later of two names for one file win.
func newBuffers(list []buffer) buffers {
	return buffers{list, sync.OnceValue(func() map[string]buffer {
		byRealPath := make(map[string]buffer, len(list))
		for _, b := range list {
			byRealPath[b.realPath()] = b
		}
		return byRealPath
	})}
}

// NewWorkspace returns an empty workspace.
func NewWorkspace() *Workspace {
	return &Workspace{buffers: newBuffers(nil), files: map[string]*future{}, lookups: map[string]*lookups{}}
}

// SetBuffer makes src the text of path for the files that require it. Nil goes back to the disk. It never waits.
func (w *Workspace) SetBuffer(path string, src *source.Source) {
	w.mu.Lock()
	defer w.mu.Unlock()
	path = filepath.Clean(path)
	list := slices.DeleteFunc(slices.Clone(w.buffers.list), func(b buffer) bool { return b.path == path })
	if src == nil {
		delete(w.files, path)
		w.analysed.Store(nil)
	} else {
		list = append(list, buffer{path, src, sync.OnceValue(func() string { return disk.Real(path) })})
	}
	w.buffers = newBuffers(list)
}

// view returns the roots and the buffers as they are now.
func (w *Workspace) view() (roots []string, byRealPath map[string]buffer) {
	w.mu.Lock()
	roots, open := slices.Clone(w.roots), w.buffers
	w.mu.Unlock()
	return roots, open.byRealPath()
}

// AddRoot adds a folder whose files are searched for references and symbols.
func (w *Workspace) AddRoot(dir string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.roots = append(w.roots, filepath.Clean(dir))
}

// RemoveRoot undoes AddRoot.
func (w *Workspace) RemoveRoot(dir string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.roots = slices.DeleteFunc(w.roots, func(root string) bool { return root == filepath.Clean(dir) })
}

// InRoot reports whether a file is under one of the roots.
func (w *Workspace) InRoot(path string) bool {
	roots, _ := w.view()
	return slices.ContainsFunc(roots, func(root string) bool {
		relative, err := filepath.Rel(disk.Real(root), disk.Real(path))
		return err == nil && filepath.IsLocal(relative)
	})
}

// SetLoadPaths says how to find the load path of any file of the workspace.
func (w *Workspace) SetLoadPaths(find func(path string) loadpath.Path) { w.loadPaths.Store(&find) }

// LoadPathOf returns the load path of a file, if SetLoadPaths has said how.
func (w *Workspace) LoadPathOf(path string) (loadpath.Path, bool) {
	if find := w.loadPaths.Load(); find != nil {
		return (*find)(path), true
	}
	return loadpath.Path{}, false
}

// Paths lists the buffers and the EasyCrypt files under the roots, in order.
// A file that links give several names has one, which is its buffer's if it is open.
func (w *Workspace) Paths() []string {
	roots, open := w.view()
	names := map[string]string{}
	for resolved, b := range open {
		names[resolved] = b.path
	}
	for _, root := range roots {
		// The separator makes the walk follow a root that is a link. An unreadable folder is passed over.
		_ = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return fs.SkipDir
			case entry.IsDir() && filepath.Clean(path) != root && strings.HasPrefix(entry.Name(), "."):
				return fs.SkipDir
			case !entry.IsDir() && (strings.HasSuffix(path, ".ec") || strings.HasSuffix(path, ".eca")):
				if resolved := disk.Real(path); names[resolved] == "" {
					names[resolved] = path
				}
			}
			return nil
		})
	}
	return slices.Sorted(maps.Values(names))
}

// Source returns the buffer of a file, or else what is on the disk, or nil.
func (w *Workspace) Source(path string) *source.Source {
	_, open := w.view()
	if b, ok := open[disk.Real(path)]; ok {
		return b.src
	}
	path = filepath.Clean(path)
	known, fulfil := (&loader{Workspace: w}).promise(path)
	defer fulfil()
	return known.read(path)
}

// Analyse indexes one version of a file, with all that it requires.
func (w *Workspace) Analyse(path string, src *source.Source, lp loadpath.Path) *File {
	l := w.newLoader(lp)
	path = filepath.Clean(path)
	known, fulfil := l.promise(path)
	defer fulfil()
	l.active[disk.Real(path)] = true
	last := w.analysed.Load()
	if last == nil || last.lookups != l.lookups || last.file.Path != path || last.file.Source != src || !l.isCurrent(last.file, lp) {
		last = &analysis{l.build(path, src, lp, known), l.lookups}
		w.analysed.Store(last)
	}
	return last.file
}

// Load indexes a file as the workspace has it, and keeps the result. It returns nil for an unreadable file.
func (w *Workspace) Load(path string, lp loadpath.Path) *File {
	return w.newLoader(lp).load(filepath.Clean(path), lp)
}
