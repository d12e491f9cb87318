//go:build corpus || bench

// Package corpus gives the corpus tests and benchmarks their input: the EasyCrypt files under
// the folders in $CORPUS, and the standard library of the EasyCrypt on PATH, or in $THEORIES.
package corpus

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"ecls/compiler/internal/source"
	"ecls/internal/sourcefile"
)

// Roots returns the folders of the corpus, and skips the test when there are none.
func Roots(tb testing.TB) []string {
	tb.Helper()
	roots := filepath.SplitList(os.Getenv("CORPUS"))
	if len(roots) == 0 {
		tb.Skip("set CORPUS to a folder of EasyCrypt files")
	}
	return roots
}

// Files lists the EasyCrypt files of the corpus.
func Files(tb testing.TB) []string {
	tb.Helper()
	var files []string
	for _, root := range Roots(tb) {
		files = append(files, FilesIn(tb, root)...)
	}
	return files
}

// FilesIn lists the EasyCrypt files under a folder.
func FilesIn(tb testing.TB, root string) []string {
	tb.Helper()
	var files []string
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if ext := filepath.Ext(path); err == nil && entry.Type().IsRegular() && (ext == ".ec" || ext == ".eca") {
			files = append(files, path)
		}
		return err
	})
	if err != nil {
		tb.Fatal(err)
	}
	return files
}

// Read reads and splits a file.
func Read(tb testing.TB, path string) *source.Source {
	tb.Helper()
	file, err := sourcefile.Read(path)
	if err != nil {
		tb.Fatal(err)
	}
	return source.New(file.Text)
}

// Place formats an offset as FILE:LINE:COLUMN.
func Place(path string, src *source.Source, offset int) string {
	position := src.Lines().Position(offset, source.UTF32)
	return fmt.Sprintf("%s:%d:%d", path, position.Line+1, position.Column+1)
}
