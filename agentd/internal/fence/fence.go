// Package fence keeps agents inside the EasyCrypt files that they were given.
package fence

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"ecls/internal/disk"
)

// Fence is a set of EasyCrypt files, described by their folders.
type Fence struct {
	// Trees are allowed with all that is below them. The first is where a relative name starts.
	Trees []string
	// Folders are allowed without their subfolders, like those of a load path.
	Folders []string
}

// Resolve returns the absolute path of a file inside the fence. It judges the
// file that a link points to, and does not reveal whether a file outside exists.
func (f Fence) Resolve(name string) (string, error) {
	start := "/"
	if len(f.Trees) > 0 {
		start = disk.Abs(f.Trees[0])
	}
	path := disk.Join(start, name)
	target := disk.Real(path)
	_, err := os.Stat(path)
	switch ext := filepath.Ext(target); {
	case !f.encloses(target):
		return "", fmt.Errorf("%s is outside the working directory, the client's roots and the load path", name)
	case ext != ".ec" && ext != ".eca":
		return "", fmt.Errorf("%s is not an EasyCrypt file (.ec or .eca)", name)
	case err != nil:
		return "", fmt.Errorf("there is no file %s", path)
	}
	return path, nil
}

func (f Fence) encloses(path string) bool {
	inTree := slices.ContainsFunc(f.Trees, func(tree string) bool {
		rel, err := filepath.Rel(disk.Real(tree), path)
		return err == nil && filepath.IsLocal(rel)
	})
	return inTree || slices.ContainsFunc(f.Folders, func(dir string) bool { return disk.Real(dir) == filepath.Dir(path) })
}
