package disk

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

func TestPathsLeadWhereTheSystemGoes(t *testing.T) {
	root := Real(t.TempDir())
	if err := errors.Join(os.MkdirAll(root+"/real/src/deep", 0o755), os.Symlink("real/src", root+"/src")); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"src/./A.ec":         "/src/A.ec",
		"src/../lib":         "/real/lib",
		"src/deep/../A.ec":   "/src/A.ec",
		"src/deep/../../lib": "/real/lib",
		"real//../lib/":      "/lib",
		"missing/../lib":     "/missing/../lib",
	} {
		if got := Join(root, path); got != root+want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
	if got := Real(root + "/src/new/A.ec"); got != root+"/real/src/new/A.ec" {
		t.Errorf("a file that is not there yet: got %s", got)
	}
	t.Chdir(root + "/src")
	if got := Abs("A.ec"); got != root+"/real/src/A.ec" {
		t.Errorf("in a linked working directory: got %s", got)
	}
}

// caseless is a folder on a disk that ignores case.
type caseless struct{ listed fstest.MapFS }

func (c caseless) Open(name string) (fs.File, error) {
	for listed := range c.listed {
		if strings.EqualFold(listed, name) {
			name = listed
		}
	}
	return c.listed.Open(name)
}

func TestANameIsSpeltAsItsFolderListsIt(t *testing.T) {
	files := fstest.MapFS{"Base.ec": {}, "lOW.EC": {}}
	for name, want := range map[string]string{"base.ec": "Base.ec", "Base.ec": "Base.ec", "BASE.ec": "Base.ec", "other.ec": "other.ec"} {
		if got := Listed(caseless{files}, name); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
	if got := Listed(files, "Low.ec"); got != "Low.ec" {
		t.Errorf("on a disk that heeds case: got %s", got)
	}
}
