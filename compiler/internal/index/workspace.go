package index

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"ecls/compiler/internal/loadpath"
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
)

// Workspace reads files and keeps their indexes for as long as they are current. It needs no
// notice of changes on disk: each analysis compares the times of what it uses. It is safe for concurrent use.
type Workspace struct {
	loadPaths atomic.Pointer[func(string) loadpath.Path]

	mu       sync.Mutex
	roots    []string
	buffers  map[string]buffer // by real path
	saved    map[string]savedFile
	indexed  map[string][]*File // a file has one index for each way in which its requires resolve
	outlines map[string]outlines
	lookups  map[string]*lookups // by load path
	// analysed is the last result of Analyse, which serves the burst of questions that follows an edit.
	analysed analysis
}

type analysis struct {
	file    *File
	lookups *lookups
}

// NewWorkspace returns an empty workspace.
func NewWorkspace() *Workspace {
	return &Workspace{
		buffers: map[string]buffer{}, saved: map[string]savedFile{}, indexed: map[string][]*File{},
		outlines: map[string]outlines{}, lookups: map[string]*lookups{},
	}
}

// SetBuffer makes src the text of path for the files that require it. Nil goes back to the disk.
func (w *Workspace) SetBuffer(path string, src *source.Source) {
	w.mu.Lock()
	defer w.mu.Unlock()
	path = filepath.Clean(path)
	maps.DeleteFunc(w.buffers, func(_ string, b buffer) bool { return b.path == path })
	if src == nil {
		delete(w.outlines, path)
		w.analysed = analysis{}
		return
	}
	w.buffers[RealPath(path)] = buffer{path, src}
}

type buffer struct {
	path string
	src  *source.Source
}

// RealPath resolves the symbolic links in a path, whose file need not exist.
func RealPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(dir, filepath.Base(path))
	}
	return path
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
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.ContainsFunc(w.roots, func(root string) bool {
		relative, err := filepath.Rel(RealPath(root), RealPath(path))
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
	w.mu.Lock()
	names, roots := map[string]string{}, slices.Clone(w.roots)
	for resolved, b := range w.buffers {
		names[resolved] = b.path
	}
	w.mu.Unlock()
	for _, root := range roots {
		// The separator makes the walk follow a root that is a link. An unreadable folder is passed over.
		_ = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return fs.SkipDir
			case entry.IsDir() && filepath.Clean(path) != root && strings.HasPrefix(entry.Name(), "."):
				return fs.SkipDir
			case !entry.IsDir() && (strings.HasSuffix(path, ".ec") || strings.HasSuffix(path, ".eca")):
				if resolved := RealPath(path); names[resolved] == "" {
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
	w.mu.Lock()
	defer w.mu.Unlock()
	if b, open := w.buffers[RealPath(path)]; open {
		return b.src
	}
	return w.read(filepath.Clean(path))
}

// Analyse indexes one version of a file, with all that it requires.
func (w *Workspace) Analyse(path string, src *source.Source, lp loadpath.Path) *File {
	w.mu.Lock()
	defer w.mu.Unlock()
	l := w.newLoader(lp)
	path = filepath.Clean(path)
	l.active[RealPath(path)] = true
	if last := w.analysed; last.lookups != l.lookups || last.file.Path != path || last.file.Source != src || !l.isCurrent(last.file, lp) {
		w.analysed = analysis{l.build(path, src, lp), l.lookups}
	}
	return w.analysed.file
}

// Load indexes a file as the workspace has it, and keeps the result. It returns nil for an unreadable file.
func (w *Workspace) Load(path string, lp loadpath.Path) *File {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.newLoader(lp).load(filepath.Clean(path), lp)
}

// stamp tells whether a file or folder has changed.
type stamp struct {
	modified time.Time
	size     int64
	// recent marks a change so close to the reading that the next could carry the same time.
	recent bool
}

func stampOf(path string) (stamp, fs.FileInfo) {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}, nil
	}
	return stamp{info.ModTime(), info.Size(), time.Since(info.ModTime()).Abs() < 2*time.Second}, info
}

func (s stamp) stillIs(now stamp) bool {
	return !s.recent && s.modified.Equal(now.modified) && s.size == now.size
}

type savedFile struct {
	stamp
	src *source.Source
}

// read returns what is on the disk, or nil.
func (w *Workspace) read(path string) *source.Source {
	saved, known := w.saved[path]
	now, info := stampOf(path)
	if known && info != nil && saved.stillIs(now) {
		return saved.src
	}
	var file *sourcefile.File
	if info != nil && info.Mode().IsRegular() {
		file, _ = sourcefile.Read(path) // the checker says why a required file cannot be read
	}
	if file == nil {
		delete(w.saved, path)
		delete(w.indexed, path)
		delete(w.outlines, path)
		return nil
	}
	if !known || saved.src.Text != file.Text {
		saved.src = source.New(file.Text)
	}
	w.saved[path] = savedFile{now, saved.src}
	return saved.src
}
