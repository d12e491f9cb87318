package index

import (
	"slices"
	"strings"
	"sync"

	"ecls/compiler/internal/loadpath"
	"ecls/internal/disk"
	"ecls/internal/stamp"
)

const (
	// maxVariants bounds the indexes kept of one file, for projects in which its requires resolve differently.
	maxVariants = 3
	// maxLoadPaths bounds the load paths whose lookups are remembered.
	maxLoadPaths = 256
)

// loader serves one analysis. It looks at each file at most once.
type loader struct {
	*Workspace
	*lookups
	open    map[string]buffer // by real path
	current map[loadKey]*File
	active  map[string]bool // the real paths of the files that are being loaded
	reals   map[string]string
	// awaited is the future that it waits for. The workspace's lock guards it.
	awaited *future
}

func (l *loader) real(path string) string {
	if l.reals[path] == "" {
		l.reals[path] = disk.Real(path)
	}
	return l.reals[path]
}

type loadKey struct{ path, within string }

// lookups remembers where theories were found, for as long as no folder of the load path changes.
type lookups struct {
	stamps   []stamp.Stamp
	theories sync.Map // of lookup, by lookupKey
	preludes []loadpath.Theory
}

type lookupKey struct{ within, namespace, name string }

type lookup struct {
	theory loadpath.Theory
	found  bool
}

func (w *Workspace) newLoader(lp loadpath.Path) *loader {
	var key strings.Builder
	stamps := make([]stamp.Stamp, len(lp.Dirs))
	for i, dir := range lp.Dirs {
		key.WriteString(dir.Namespace + "\x00" + dir.Path + "\x00")
		stamps[i] = stamp.Of(dir.Path)
	}
	w.mu.Lock()
	known := w.lookups[key.String()]
	w.mu.Unlock()
	if known == nil || !slices.EqualFunc(known.stamps, stamps, stamp.Stamp.StillIs) {
		known = &lookups{stamps: stamps, preludes: lp.Prelude()}
		w.mu.Lock()
		if len(w.lookups) >= maxLoadPaths {
			clear(w.lookups)
		}
		w.lookups[key.String()] = known
		w.mu.Unlock()
	}
	_, open := w.view()
	return &loader{w, known, open, map[loadKey]*File{}, map[string]bool{}, map[string]string{}, nil}
}

func (l *loader) require(lp loadpath.Path, namespace, name string) Require {
	key := lookupKey{lp.Within, namespace, name}
	stored, known := l.theories.Load(key)
	result, _ := stored.(lookup)
	if !known {
		result.theory, result.found = lp.Resolve(namespace, name)
		l.theories.Store(key, result)
	}
	require := Require{Namespace: namespace, Name: name, Found: result.found}
	if require.Circular = result.found && l.active[l.real(result.theory.File)]; result.found && !require.Circular {
		require.File = l.load(result.theory.File, lp.Inside(result.theory))
	}
	return require
}

// prelude loads the theories that a file sees without asking. Each of them sees those before it.
func (l *loader) prelude(path string, lp loadpath.Path) []*File {
	var files []*File
	for _, theory := range l.preludes {
		if l.real(theory.File) == l.real(path) {
			break
		}
		if l.active[l.real(theory.File)] {
			continue
		}
		if file := l.load(theory.File, lp.Inside(theory)); file != nil {
			files = append(files, file)
		}
	}
	return files
}

func (l *loader) load(path string, lp loadpath.Path) *File {
	key := loadKey{path, lp.Within}
	if file, ok := l.current[key]; ok {
		return file
	}
	known, fulfil := l.promise(path)
	defer fulfil()
	text, open := l.open[l.real(path)]
	if !open {
		text = buffer{path: path, src: known.read(path)}
	}
	if text.src == nil {
		return nil
	}
	l.active[l.real(path)] = true
	defer delete(l.active, l.real(path))

	variants := slices.DeleteFunc(known.variants, func(f *File) bool { return f.Source != text.src || f.Path != text.path })
	i := slices.IndexFunc(variants, func(f *File) bool { return l.isCurrent(f, lp) })
	if i < 0 {
		file := l.build(path, text.src, lp, known)
		file.Path = text.path
		i, variants = 0, slices.Insert(variants[:min(len(variants), maxVariants-1)], 0, file)
	}
	known.variants, l.current[key] = variants, variants[i]
	return variants[i]
}

// isCurrent reports whether everything that f loaded is what it would load now.
func (l *loader) isCurrent(f *File, lp loadpath.Path) bool {
	for _, before := range f.Requires {
		now := l.require(lp, before.Namespace, before.Name)
		if now.Span = before.Span; now != before {
			return false
		}
	}
	return slices.Equal(f.prelude, l.prelude(f.Path, lp))
}
