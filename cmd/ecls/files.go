package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ecls/internal/disk"
)

// sourceFiles expands folders into the EasyCrypt files below them, in order and each once. It passes over hidden folders.
func sourceFiles(paths []string) ([]string, error) {
	var files []string
	seen := map[string]bool{}
	add := func(path string) {
		if absolute := disk.Abs(path); !seen[absolute] {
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

// walkSources follows links, and enters each folder once. Linked ones come last, so that a folder with two names keeps its own.
// A link that leads nowhere is passed to add, for a warning.
func walkSources(root string, add func(string)) error {
	found, entered, roots := false, []os.FileInfo{}, []string{root}
	var walk func(dir string) error
	walk = func(dir string) error {
		here, err := os.Stat(dir)
		if err != nil || slices.ContainsFunc(entered, func(other os.FileInfo) bool { return os.SameFile(here, other) }) {
			return err
		}
		entered = append(entered, here)
		entries, err := os.ReadDir(dir)
		for _, entry := range entries {
			path := disk.Clean(dir + "/" + entry.Name())
			switch info, unreachable := os.Stat(path); {
			case strings.HasPrefix(entry.Name(), "."):
			case entry.IsDir():
				err = errors.Join(err, walk(path))
			case unreachable != nil:
				add(path)
			case info.IsDir():
				roots = append(roots, path)
			case isSource(path):
				found = true
				add(path)
			}
		}
		return err
	}
	for i := 0; i < len(roots); i++ {
		if err := walk(roots[i]); err != nil {
			return err
		}
	}
	if !found {
		return fmt.Errorf("there is no .ec or .eca file under %s: check the path", root)
	}
	return nil
}

func isSource(path string) bool { return filepath.Ext(path) == ".ec" || filepath.Ext(path) == ".eca" }

func printJSON(out io.Writer, value any) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
