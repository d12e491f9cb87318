//go:build corpus || bench

package corpus

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"ecls/ecbridge"
	"ecls/internal/ec/source"
	"ecls/internal/sourcefile"
)

// corpusFiles lists the EasyCrypt files in the folders of $CORPUS, which colons separate.
func corpusFiles(t *testing.T) []string {
	t.Helper()
	var files []string
	for _, root := range filepath.SplitList(os.Getenv("CORPUS")) {
		files = append(files, filesIn(t, root)...)
	}
	if len(files) == 0 {
		t.Fatal("set CORPUS to a folder of EasyCrypt files")
	}
	return files
}

func filesIn(t *testing.T, root string) []string {
	t.Helper()
	root, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	var files []string
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if ext := filepath.Ext(path); err == nil && entry.Type().IsRegular() && (ext == ".ec" || ext == ".eca") {
			files = append(files, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func read(t *testing.T, path string) *source.Source {
	t.Helper()
	file, err := sourcefile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return source.New(file.Text)
}

func place(path string, src *source.Source, offset int) string {
	position := src.Lines().Position(offset, source.UTF32)
	return fmt.Sprintf("%s:%d:%d", path, position.Line+1, position.Column+1)
}

// newBridge gives each file its project's load path. No test here needs a prover to succeed.
func newBridge(t *testing.T) *ecbridge.Bridge {
	t.Helper()
	bridge := ecbridge.New(ecbridge.Options{Provers: []string{"Z3"}, Timeout: 1, CacheDir: t.TempDir(), NoCache: true, Jobs: 1})
	t.Cleanup(bridge.Close)
	return bridge
}

func percent(part, whole int) float64 { return 100 * float64(part) / float64(max(whole, 1)) }
