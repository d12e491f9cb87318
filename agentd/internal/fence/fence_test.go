package fence

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestResolve(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{"project/sub/A.ec", "project/notes.txt", "project2/B.ec", "lib/L.eca", "lib/deep/D.ec"} {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for link, target := range map[string]string{"Out.ec": "../project2/B.ec", "Notes.ec": "notes.txt", "out": "../project2"} {
		if err := os.Symlink(target, filepath.Join(root, "project", link)); err != nil {
			t.Fatal(err)
		}
	}
	f := Fence{Trees: []string{filepath.Join(root, "project")}, Folders: []string{filepath.Join(root, "lib")}}
	for name, want := range map[string]string{
		"sub/A.ec": "", "../lib/L.eca": "",
		"../lib/deep/D.ec": "outside", "../project2/B.ec": "outside", "../project2/Absent.ec": "outside",
		"Out.ec": "outside", "out/B.ec": "outside",
		"notes.txt": "not an EasyCrypt file", "Notes.ec": "not an EasyCrypt file", "Absent.ec": "there is no file",
	} {
		_, err := f.Resolve(name)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("Resolve(%s): got %v, want %q", name, err, want)
		}
	}
}
