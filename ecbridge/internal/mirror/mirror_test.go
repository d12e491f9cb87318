package mirror

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"ecls/compiler"
	"ecls/internal/stamp"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAMirrorHoldsOneLoadAtATime(t *testing.T) {
	own := compiler.LoadDir{Path: "/project/src"}
	m, err := New(Layout{Dirs: []compiler.LoadDir{own}, Climb: 1})
	must(t, err)
	defer m.Remove()
	for _, name := range []string{"A.ec", "../specs/a.spec"} {
		_, err := m.Hold(&Load{Copies: []*File{{own, name, name}}})
		must(t, err)
		if text, _ := os.ReadFile(m.WorkingDir() + "/" + name); string(text) != name {
			t.Errorf("%s holds %q", name, text)
		}
		if got := m.Restore("in " + m.WorkingDir() + "/" + name); got != "in /project/src/"+name {
			t.Error(got)
		}
	}
	if left, _ := os.ReadDir(m.WorkingDir()); len(left) > 0 {
		t.Errorf("%v is left of the first load", left)
	}
}

func TestALibraryThatChangesIsNoticed(t *testing.T) {
	for _, changed := range []string{"List.ec", "New.ec"} {
		library := compiler.LoadPath{Dirs: []compiler.LoadDir{{Namespace: compiler.SystemNamespace, Path: t.TempDir()}}}
		list := filepath.Join(library.Dirs[0].Path, "List.ec")
		must(t, os.WriteFile(list, nil, 0o600))
		load := &Load{InPlace: []stamp.Stamp{stamp.Of(list)}, Library: library, Listed: library.Theories()}
		m, err := New(Layout{Dirs: library.Dirs, Own: -1})
		must(t, err)
		defer m.Remove()
		_, err = m.Hold(load)
		must(t, errors.Join(err, os.WriteFile(filepath.Join(library.Dirs[0].Path, changed), []byte("axiom a : false."), 0o600)))
		if _, err := m.Hold(load); !errors.Is(err, ErrOutdated) {
			t.Errorf("after a change to %s: got %v", changed, err)
		}
	}
}
