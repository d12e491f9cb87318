// Package loadpath finds the file behind a `require`, by the rules of EasyCrypt's loader.
package loadpath

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ecls/internal/disk"
	"ecls/internal/prose"
)

// System is the namespace of the standard library.
const System = "<system>"

// Dir is a folder of theories. Its namespace is empty, System, or what follows `from`.
type Dir struct {
	Namespace string
	Path      string
}

// Path is an immutable list of folders, in the order in which they are searched.
type Path struct {
	Dirs []Dir
	// Within is the namespace of the required file that is being read, whose own requires look there too.
	Within string
}

// Theory is a file on the load path.
type Theory struct {
	Dir
	Name string
	// File ends in .eca for an abstract theory.
	File string
}

// HasLibrary reports whether the standard library is on the path. Without it no name is certainly unknown.
func (p Path) HasLibrary() bool {
	return slices.ContainsFunc(p.Dirs, func(dir Dir) bool { return dir.Namespace == System })
}

// With returns the path with dir searched first, unless it is there already.
func (p Path) With(dir Dir) Path {
	if !slices.Contains(p.Dirs, dir) {
		p.Dirs = append([]Dir{dir}, p.Dirs...)
	}
	return p
}

// WithTree is With for dir and each folder below it that is not hidden.
func (p Path) WithTree(dir Dir) Path { return p.withTree(dir, map[string]bool{}) }

func (p Path) withTree(dir Dir, seen map[string]bool) Path {
	real, err := filepath.EvalSymlinks(dir.Path)
	if err != nil || seen[real] {
		return p
	}
	seen[real] = true
	entries, _ := os.ReadDir(dir.Path) // EasyCrypt, too, passes over a folder that it cannot read.
	for _, entry := range entries {
		child := filepath.Join(dir.Path, entry.Name())
		if !strings.HasPrefix(entry.Name(), ".") && isDir(entry, child) {
			p = p.withTree(Dir{dir.Namespace, child}, seen)
		}
	}
	return p.With(dir)
}

func isDir(entry os.DirEntry, path string) bool {
	if entry.Type()&os.ModeSymlink == 0 {
		return entry.IsDir()
	}
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Inside returns the path that the requires of theory see.
func (p Path) Inside(theory Theory) Path {
	if theory.Namespace != "" {
		p.Within = theory.Namespace
	}
	return p
}

// Resolve finds a theory on the disk as it is now. Like EasyCrypt, it finds nothing when there
// are both a .ec and a .eca of that name.
func (p Path) Resolve(namespace, name string) (Theory, bool) {
	if found := p.Candidates(namespace, name); len(found) == 1 {
		return found[0], true
	}
	return Theory{}, false
}

// Candidates returns the first .ec and the first .eca of a name, as far as they exist.
func (p Path) Candidates(namespace, name string) []Theory {
	var found []Theory
	for _, extension := range []string{".ec", ".eca"} {
		if theory, ok := p.find(namespace, name, extension); ok {
			found = append(found, theory)
		}
	}
	return found
}

// Prelude returns the theories that every file sees, in the order of their loading.
func (p Path) Prelude() []Theory {
	var theories []Theory
	for _, name := range []string{"Pervasive", "Tactics", "Logic"} {
		if theory, ok := p.Resolve(System, name); ok {
			theories = append(theories, theory)
		}
	}
	return theories
}

func (p Path) find(namespace, name, extension string) (Theory, bool) {
	if name == "" {
		return Theory{}, false
	}
	spellings := []string{prose.LowerFirst(name), prose.UpperFirst(name)}
	for _, dir := range p.Dirs {
		if !p.searches(namespace, dir) {
			continue
		}
		for _, spelling := range spellings {
			if _, err := os.Lstat(filepath.Join(dir.Path, spelling+extension)); err != nil {
				continue
			}
			// On a disk that ignores case, too, only the first letter may differ.
			if listed := disk.Listed(os.DirFS(dir.Path), spelling+extension); listed[1:] == name[1:]+extension {
				return Theory{dir, name, filepath.Join(dir.Path, listed)}, true
			}
		}
	}
	return Theory{}, false
}

func (p Path) searches(namespace string, dir Dir) bool {
	if namespace != "" {
		return dir.Namespace == namespace
	}
	return dir.Namespace == "" || dir.Namespace == System || dir.Namespace == p.Within
}

// Theories lists every theory in the path's folders, in search order, shadowed ones too.
func (p Path) Theories() []Theory {
	var theories []Theory
	for _, dir := range p.Dirs {
		entries, _ := os.ReadDir(dir.Path)
		for _, entry := range entries {
			extension := filepath.Ext(entry.Name())
			if name := strings.TrimSuffix(entry.Name(), extension); name != "" && (extension == ".ec" || extension == ".eca") {
				theories = append(theories, Theory{dir, prose.UpperFirst(name), filepath.Join(dir.Path, entry.Name())})
			}
		}
	}
	return theories
}
