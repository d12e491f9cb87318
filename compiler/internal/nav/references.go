package nav

import (
	"context"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/loadpath"
	"ecls/compiler/internal/uses"
	"ecls/internal/disk"
	"ecls/internal/ec/source"
)

// Reference is one occurrence of a name.
type Reference struct {
	Location
	Declares bool
	Assigns  bool
}

// target is what a search for references looks for.
type target struct {
	use *uses.Use
	id  identity
	// names holds its spellings, which differ where a clone renames it.
	names []string
}

func (v View) targetAt(offset int) *target {
	use := uses.At(v.File, offset)
	if use == nil || !use.Known() {
		return nil
	}
	t := &target{use: use, id: referent(use)}
	t.addName(use.Name)
	t.addName(t.id.name)
	return t
}

func (t *target) addName(name string) {
	if name = strings.Trim(name, "&[]"); !slices.Contains(t.names, name) {
		t.names = append(t.names, name)
	}
}

func (t *target) mayBeIn(text string) bool {
	return slices.ContainsFunc(t.names, func(name string) bool { return containsWord(text, name) })
}

func containsWord(text, word string) bool {
	if !uses.IsWord(word) {
		return strings.Contains(text, word)
	}
	for from := 0; ; {
		i := strings.Index(text[from:], word)
		if i < 0 {
			return false
		}
		start, end := from+i, from+i+len(word)
		if (start == 0 || !uses.IsWord(text[start-1:])) && (end == len(text) || !uses.IsWord(text[end:])) {
			return true
		}
		from = start + 1
	}
}

// isPrivate reports whether only its own proof or declaration can mention the target.
func (t *target) isPrivate() bool {
	return t.use.Local != nil && t.use.Local.Kind != uses.ProgramVariable
}

func (t *target) isOverload(use *uses.Use) bool {
	return slices.ContainsFunc(use.Others, func(d *index.Decl) bool { return identityOf(d) == t.id })
}

// walk visits the names in those parts of a file that may mention the target.
func (t *target) walk(file *index.File, visit func(*uses.Use)) {
	uses.Walk(file, uses.Options{Wanted: func(span source.Span) bool {
		if t.isPrivate() {
			return span.Contains(t.id.offset)
		}
		return t.mayBeIn(file.Source.Slice(span))
	}}, visit)
}

func (t *target) referencesIn(file *index.File) []Reference {
	var references []Reference
	t.walk(file, func(use *uses.Use) {
		if referent(use) == t.id || use.Local == nil && t.isOverload(use) {
			references = append(references, Reference{locate(file, use.Span), use.Defines, use.Assigned})
		}
	})
	slices.SortFunc(references, func(a, b Reference) int { return a.Span.Start - b.Span.Start })
	return slices.CompactFunc(references, func(a, b Reference) bool { return a.Span == b.Span })
}

// Highlights returns the occurrences in this file of the name at offset.
func (v View) Highlights(offset int) []Reference {
	if t := v.targetAt(offset); t != nil {
		return t.referencesIn(v.File)
	}
	return nil
}

// References returns the occurrences of the name at offset in the workspace and in the file that
// declares it. They include those through clones, and those of an overloaded operator that may mean it.
func (v View) References(ctx context.Context, offset int) ([]Reference, error) {
	t := v.targetAt(offset)
	if t == nil {
		return nil, nil
	}
	files, err := v.filesFor(ctx, t, func(text string) bool { return t.mayBeIn(text) || containsWord(text, "rename") })
	var references []Reference
	for _, file := range files {
		if err = ctx.Err(); err != nil {
			return nil, err
		}
		references = append(references, t.referencesIn(file)...)
	}
	return references, err
}

// filesFor indexes this file, the target's, and those of the workspace whose text is wanted. It learns the target's other names.
func (v View) filesFor(ctx context.Context, t *target, wanted func(text string) bool) ([]*index.File, error) {
	files := []*index.File{v.File}
	if t.isPrivate() {
		return files, nil
	}
	if home := t.home(); home.RealPath != v.File.RealPath {
		files = append(files, home)
	}
	for _, path := range v.searched() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if resolved := disk.Real(path); resolved == v.File.RealPath || resolved == t.id.path {
			continue
		}
		if src := v.Workspace.Source(path); src == nil || !wanted(src.Text) && !wanted(filepath.Base(path)) {
			continue
		}
		if file := v.Workspace.Load(path, v.loadPathOf(path)); file != nil {
			files = append(files, file)
		}
	}
	for d := range t.copies(files) {
		t.addName(d.Name)
	}
	return files, nil
}

// searched lists the files of the workspace. For a file outside it, its neighbours count too.
func (v View) searched() []string {
	paths := v.Workspace.Paths()
	if v.File.Library || v.Workspace.InRoot(v.File.Path) {
		return paths
	}
	known := map[string]bool{}
	for _, path := range paths {
		known[disk.Real(path)] = true
	}
	for _, theory := range (loadpath.Path{}).With(loadpath.Dir{Path: filepath.Dir(v.File.Path)}).Theories() {
		if !known[disk.Real(theory.File)] {
			paths = append(paths, theory.File)
		}
	}
	return paths
}

func (t *target) home() *index.File {
	if t.use.Local != nil {
		return t.use.Local.File
	}
	return t.use.Decl.File
}

// copies yields the clones of the target in files and in all that they require.
func (t *target) copies(files []*index.File) iter.Seq[*index.Decl] {
	return func(yield func(*index.Decl) bool) {
		for _, file := range withRequired(files) {
			for d := range file.Theory.Descendants {
				if d.Original != nil && d.Span.Start == t.id.offset && identityOf(d) == t.id && !yield(d) {
					return
				}
			}
		}
	}
}

func withRequired(files []*index.File) []*index.File {
	var all []*index.File
	seen := map[*index.File]bool{}
	for _, file := range files {
		for _, f := range append(file.Loaded(), file) {
			if !seen[f] {
				seen[f], all = true, append(all, f)
			}
		}
	}
	return all
}

// loadPathOf asks the workspace, and else takes this file's load path with the other's folder in front.
func (v View) loadPathOf(path string) loadpath.Path {
	if lp, ok := v.Workspace.LoadPathOf(path); ok {
		return lp
	}
	return v.LoadPath.With(loadpath.Dir{Path: filepath.Dir(path)})
}
