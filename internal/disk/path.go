// Package disk names files as the system finds them.
//
// Package filepath takes `..` as text, but the system first follows the link before it. So a path
// from a user, a project file or a client goes through [Abs] or [Join] before anything cleans it.
package disk

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// Abs is [Join] from the working directory as the system knows it, which $PWD may not be.
func Abs(path string) string {
	if filepath.IsAbs(path) {
		return Join("/", path)
	}
	here, err := os.Getwd()
	if err != nil {
		return path // Then no relative path leads anywhere.
	}
	return Join(Real(here), path)
}

// Join returns the clean path that path leads to from the absolute folder dir. A link keeps its
// name unless `..` follows it. A path that goes up from a missing folder leads nowhere, and is left so.
func Join(dir, path string) string {
	if !filepath.IsAbs(path) {
		path = dir + "/" + path
	}
	at := "/"
	for name := range strings.SplitSeq(path, "/") {
		if name == ".." {
			if info, err := os.Stat(at); err != nil || !info.IsDir() {
				return path
			}
			if info, err := os.Lstat(at); err == nil && info.Mode()&fs.ModeSymlink != 0 {
				at = Real(at)
			}
		}
		at = filepath.Join(at, name)
	}
	return at
}

// Clean is filepath.Clean wherever that leads to the same place, and else [Abs]. It is for paths that are shown.
func Clean(path string) string {
	if clean := filepath.Clean(path); Abs(clean) == Abs(path) {
		return clean
	}
	return Abs(path)
}

// Real returns the one name that all names of a file share: absolute, with no link, and spelt as
// each folder lists it. The file need not exist.
func Real(path string) string {
	if !filepath.IsAbs(path) {
		path = Abs(path)
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return spelt(resolved)
	}
	dir, name := filepath.Split(strings.TrimRight(path, "/"))
	if dir == "" {
		return path
	}
	return filepath.Join(Real(dir), name)
}

func spelt(path string) string {
	at := "/"
	for name := range strings.SplitSeq(path, "/") {
		at = filepath.Join(at, Listed(os.DirFS(at), name))
	}
	return at
}

// Listed returns a file's name as its folder lists it, which differs only on a disk that ignores case.
func Listed(folder fs.FS, name string) string {
	other := strings.Map(swapCase, name)
	if _, err := fs.Lstat(folder, other); other == name || err != nil {
		return name // Most disks are known here, without listing the folder.
	}
	entries, _ := fs.ReadDir(folder, ".")
	if slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == name }) {
		return name
	}
	if _, err := fs.Lstat(folder, name); err == nil {
		for _, entry := range entries {
			if strings.EqualFold(entry.Name(), name) {
				return entry.Name()
			}
		}
	}
	return name
}

func swapCase(r rune) rune {
	if unicode.IsUpper(r) {
		return unicode.ToLower(r)
	}
	return unicode.ToUpper(r)
}
