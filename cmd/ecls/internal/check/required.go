package check

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"ecls/compiler"
	"ecls/internal/disk"
	"ecls/internal/sourcefile"
)

// ownFiles leaves out the standard library.
func ownFiles(required []string, path compiler.LoadPath) []string {
	return slices.DeleteFunc(slices.Clone(required), func(file string) bool {
		return slices.Contains(path.Dirs, compiler.LoadDir{Namespace: compiler.SystemNamespace, Path: filepath.Dir(file)})
	})
}

// compareContexts fails a file that reads a required one otherwise than that one was checked.
// Each file searches its own folder first, so one `require` can name two theories. The required
// file's proofs are then about one of them, and EasyCrypt takes its lemmas as facts about the other.
func (r *run) compareContexts() {
	checked := map[string]*File{}
	for _, file := range r.result.Files {
		absolute := disk.Abs(file.Path)
		checked[absolute] = file
	}
	for _, file := range r.result.Files {
		message := otherContext(file, checked)
		if message == "" {
			continue
		}
		found := Diagnostic{Place: Place{File: file.Path, Line: 1, Column: 1, EndLine: 1, EndColumn: 1},
			Severity: compiler.SeverityError, Code: "ambiguous-require", Message: message}
		if file.Diagnostics = append(file.Diagnostics, found); r.OnFile != nil {
			r.progress.pause(func() { r.OnFile(&File{Path: file.Path, Diagnostics: []Diagnostic{found}}) })
		}
	}
}

func otherContext(file *File, checked map[string]*File) string {
	loadedHere := map[string]bool{}
	for _, path := range file.loaded {
		loadedHere[path] = true
	}
	for _, required := range file.required {
		if checked[required] == nil {
			continue
		}
		for _, there := range checked[required].loaded {
			if loadedHere[there] {
				continue
			}
			namesakes := slices.DeleteFunc(slices.Clone(file.loaded), func(path string) bool { return !strings.EqualFold(theoryName(path), theoryName(there)) })
			if len(namesakes) > 0 && !slices.ContainsFunc(namesakes, func(here string) bool { return sameTheory(here, there) }) {
				return fmt.Sprintf("the proofs of %s were checked with %s, but this file loads it with %s, for which they may not hold: "+
					"rename one of the two, or put it in a namespace", displayPath(required), displayPath(there), displayPath(namesakes[0]))
			}
		}
	}
	return ""
}

func theoryName(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// sameTheory recognises a copy or a link.
func sameTheory(a, b string) bool {
	first, errFirst := sourcefile.Read(a)
	second, errSecond := sourcefile.Read(b)
	return errFirst == nil && errSecond == nil && first.Text == second.Text && filepath.Ext(a) == filepath.Ext(b)
}
