package project

import (
	"os"
	"slices"
	"strings"
	"syscall"

	"ecls/compiler"
	"ecls/internal/disk"
	"ecls/internal/stamp"
)

// loadPath must find the very files that the checker will read, since only those are screened and
// enter a verdict's key. It adds folders in batch mode's order: what is added last is searched first.
func (f *Finder) loadPath(setup *Setup, fileDir string) compiler.LoadPath {
	var path compiler.LoadPath
	if setup.Installation != nil {
		path.Dirs = setup.Installation.Library
	}
	library := len(path.Dirs)
	included := slices.Concat(reversed(setup.Project.IncludeDirs), userDirs("EC_IDIRS", f.choices.IncludeDirs))
	trees := slices.Concat(reversed(setup.Project.RecursiveDirs), userDirs("EC_RDIRS", f.choices.RecursiveDirs))
	own := compiler.LoadDir{Path: fileDir}
	for _, dir := range slices.Concat(included, trees, []compiler.LoadDir{own}) {
		// The arrival of a missing folder, such as a submodule, changes the path.
		if missing := stamp.Of(dir.Path); !missing.Exists() {
			setup.Stamps = append(setup.Stamps, missing)
		}
	}
	for _, dir := range included {
		path = path.With(dir)
	}
	for _, dir := range trees {
		path = path.WithTree(dir)
	}
	path.Dirs = searched(path.With(own).Dirs, library)
	return path
}

// reversed gives a project's folders in the order of their adding: EasyCrypt reads a repeated key from the bottom up.
func reversed(dirs []compiler.LoadDir) []compiler.LoadDir {
	dirs = slices.Clone(dirs)
	slices.Reverse(dirs)
	return dirs
}

// searched drops the folders that a checker would drop when it starts: one that is not there, and
// one that was added before under another name. The last of dirs are the library's, which all stay.
func searched(dirs []compiler.LoadDir, library int) []compiler.LoadDir {
	type identity struct {
		namespace     string
		device, inode uint64
	}
	seen := map[identity]bool{}
	var kept []compiler.LoadDir
	for i, dir := range slices.Backward(dirs) {
		var status syscall.Stat_t
		exists := syscall.Stat(dir.Path, &status) == nil
		id := identity{dir.Namespace, uint64(status.Dev), status.Ino} //nolint:unconvert // Dev is narrower on macOS.
		if exists && !seen[id] || i >= len(dirs)-library {
			seen[id], kept = true, append(kept, dir)
		}
	}
	slices.Reverse(kept)
	return kept
}

func userDirs(variable string, flags []string) []compiler.LoadDir {
	var dirs []compiler.LoadDir
	for _, value := range append(strings.Split(os.Getenv(variable), ";"), flags...) {
		if value != "" {
			dirs = append(dirs, ParseDir(disk.Abs("."), value))
		}
	}
	return dirs
}
