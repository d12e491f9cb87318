package check

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/disk"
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
		checked[disk.Abs(file.Path)] = file
	}
	for _, file := range r.result.Files {
		code, message := "changed-during-check", otherText(file, checked)
		if message == "" {
			code, message = "ambiguous-require", otherContext(file, checked)
		}
		if message == "" {
			continue
		}
		found := Diagnostic{Place: Place{File: file.Path, Line: 1, Column: 1, EndLine: 1, EndColumn: 1},
			Severity: compiler.SeverityError, Code: code, Message: message}
		if file.Diagnostics = append(file.Diagnostics, found); r.OnFile != nil {
			r.progress.pause(func() { r.OnFile(&File{Path: file.Path, Diagnostics: []Diagnostic{found}}) })
		}
	}
}

func (f *File) noteDigests(report *ecbridge.Report) {
	f.digests = map[string][sha256.Size]byte{disk.Abs(f.Path): sha256.Sum256([]byte(report.Source.Text))}
	for i, path := range report.Required {
		f.digests[path] = report.Digests[i]
	}
}

// otherText finds a required file that changed between its own check and that of file, as in a checkout.
func otherText(file *File, checked map[string]*File) string {
	for _, required := range file.required {
		if other := checked[required]; other != nil && other.trouble == nil && file.digests[required] != other.digests[required] {
			return displayPath(required) + " changed during the check, so this file rests on a text whose proofs were not checked: run the command again"
		}
	}
	return ""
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
			isCopy := func(here string) bool {
				return filepath.Ext(here) == filepath.Ext(there) && file.digests[here] == checked[required].digests[there]
			}
			if len(namesakes) > 0 && !slices.ContainsFunc(namesakes, isCopy) {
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
