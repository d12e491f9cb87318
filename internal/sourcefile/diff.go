package sourcefile

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"ecls/internal/disk"
)

// Diff returns the change to text as a unified diff for people to read, in UTF-8.
func (f *File) Diff(text string) string { return f.unified(f.Text, text, udiff.DefaultContextLines) }

// Patch returns the change to text as a diff of the file's own bytes, which `patch -p0` applies in the working folder.
// It takes at least one line of context.
func (f *File) Patch(text string, contextLines int) string {
	encoded, err := f.encode(text)
	if err != nil {
		return f.unified(f.Text, text, contextLines)
	}
	return f.unified(string(f.saved), string(encoded), contextLines)
}

func (f *File) unified(old, updated string, contextLines int) string {
	label := patchName(f.Path)
	diff, _ := udiff.ToUnified(label, label, old, udiff.Lines(old, updated), contextLines) // Its own edits are consistent.
	return diff
}

// patchName names a file as patch reads names. It follows no link, and refuses an absolute name.
func patchName(path string) string {
	if relative, err := filepath.Rel(disk.Real("."), disk.Real(path)); err == nil && filepath.IsLocal(relative) {
		path = relative
	}
	needsEscape := func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }
	switch {
	case strings.ContainsFunc(path, needsEscape) || strings.HasPrefix(path, " "):
		var quoted strings.Builder
		for _, b := range []byte(path) {
			if needsEscape(rune(b)) {
				fmt.Fprintf(&quoted, `\%03o`, b)
			} else {
				quoted.WriteByte(b)
			}
		}
		return `"` + quoted.String() + `"`
	case strings.Contains(path, " "): // Without the tab, the name would end at its first blank.
		return path + "\t"
	}
	return path
}
