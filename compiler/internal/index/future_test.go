package index

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"

	"ecls/compiler/internal/loadpath"
	"ecls/internal/ec/source"

	"github.com/sourcegraph/conc"
)

func folderOf(t *testing.T, files map[string]string) (path func(string) string, lp loadpath.Path) {
	dir := t.TempDir()
	path = func(name string) string { return filepath.Join(dir, name+".ec") }
	for name, text := range files {
		if err := os.WriteFile(path(name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return path, loadpath.Path{Dirs: []loadpath.Dir{{Path: dir}}}
}

func TestOnlyThoseWhoNeedAFileWaitForItsIndex(t *testing.T) {
	path, lp := folderOf(t, map[string]string{"Slow": "op n = 1.", "Other": "op m = 1."})
	synctest.Test(t, func(t *testing.T) {
		w := NewWorkspace()
		_, finishSlow := w.newLoader(lp).promise(path("Slow"))
		var users [2]*File
		for i := range users {
			go func() { users[i] = w.Analyse(path(fmt.Sprint("User", i)), source.New("require Slow."), lp) }()
		}
		synctest.Wait()

		w.SetBuffer(path("Other"), source.New("op typed = 1."))
		edited := w.Analyse(path("Main"), source.New("require Other."), lp)
		if got := edited.Requires[0].File.Source.Text; got != "op typed = 1." || users != [2]*File{} {
			t.Errorf("Other is %q, and the users of Slow are %v", got, users)
		}
		finishSlow()
		synctest.Wait()
		if slow := users[0].Requires[0].File; slow == nil || slow != users[1].Requires[0].File {
			t.Error("Slow was not indexed exactly once")
		}
	})
}

func TestFilesThatRequireEachOtherCanBeLoadedAtOnce(t *testing.T) {
	path, lp := folderOf(t, map[string]string{"Gate": "", "A": "require Gate B.", "B": "require Gate C.", "C": "require Gate A."})
	synctest.Test(t, func(t *testing.T) {
		w := NewWorkspace()
		_, openGate := w.newLoader(lp).promise(path("Gate"))
		var loading conc.WaitGroup
		defer loading.Wait()
		for _, name := range []string{"A", "B", "C"} {
			loading.Go(func() {
				if last := w.Load(path(name), lp).Requires[1].File.Requires[1].File; !last.Requires[1].Circular {
					t.Errorf("the circle from %s went unseen", name)
				}
			})
		}
		synctest.Wait() // Each now owns the future of its own file.
		openGate()
	})
}
