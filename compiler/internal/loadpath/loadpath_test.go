package loadpath

import (
	"os"
	"path/filepath"
	"testing"
)

func TestResolveFollowsEasyCryptsLoader(t *testing.T) {
	root := t.TempDir()
	for _, file := range []string{"lib/A.ec", "lib/B.ec", "lib/Both.ec", "own/a.ec", "own/Both.eca", "own/deep/D.eca", "own/.hidden/H.ec", "named/N.ec"} {
		if err := os.MkdirAll(filepath.Dir(filepath.Join(root, file)), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(root, file), nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink(root+"/own", root+"/own/deep/loop"); err != nil {
		t.Fatal(err)
	}
	path := Path{}.With(Dir{System, root + "/lib"}).With(Dir{"Space", root + "/named"}).WithTree(Dir{"", root + "/own"})
	named, _ := path.Resolve("Space", "N")
	for _, c := range []struct {
		path                  Path
		namespace, name, want string
	}{
		{path, "", "A", "/own/a.ec"},
		{path, "", "B", "/lib/B.ec"},
		{path, "", "D", "/own/deep/D.eca"},
		{path, "", "H", ""},
		{path, "", "Both", ""},
		{path, "", "N", ""},
		{path, "Space", "A", ""},
		{path.Inside(named), "", "N", "/named/N.ec"},
	} {
		if theory, ok := c.path.Resolve(c.namespace, c.name); ok != (c.want != "") || ok && theory.File != root+c.want {
			t.Errorf("from %q require %s: got %q, %v", c.namespace, c.name, theory.File, ok)
		}
	}
}
