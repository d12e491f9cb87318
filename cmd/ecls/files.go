package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// sourceFiles expands folders into the EasyCrypt files below them, in order and each once. It passes over hidden folders.
func sourceFiles(paths []string) ([]string, error) {
	var files []string
	seen := map[string]bool{}
	add := func(path string) {
		if absolute, _ := filepath.Abs(path); !seen[absolute] {
			seen[absolute], files = true, append(files, path)
		}
	}
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case err != nil:
			return nil, fmt.Errorf("cannot read %s: %w: check the path", path, errors.Unwrap(err))
		case info.IsDir():
			if err := walkSources(path, add); err != nil {
				return nil, err
			}
		case isSource(path):
			add(path)
		default:
			return nil, fmt.Errorf("%s is not an EasyCrypt file: its name must end in .ec or .eca", path)
		}
	}
	return files, nil
}

func walkSources(root string, add func(string)) error {
	found := false
	// The separator makes the walk follow a root that is a symbolic link.
	start := root + string(filepath.Separator)
	err := filepath.WalkDir(start, func(path string, entry fs.DirEntry, err error) error {
		hidden := path != start && err == nil && strings.HasPrefix(entry.Name(), ".")
		switch {
		case hidden && entry.IsDir():
			return filepath.SkipDir
		case err == nil && !hidden && !entry.IsDir() && isSource(path):
			found = true
			add(path)
		}
		return err
	})
	if err == nil && !found {
		return fmt.Errorf("there is no .ec or .eca file under %s: check the path", root)
	}
	return err
}

func isSource(path string) bool { return filepath.Ext(path) == ".ec" || filepath.Ext(path) == ".eca" }

func printJSON(out io.Writer, value any) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
