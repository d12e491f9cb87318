// Package scratch makes private working folders for EasyCrypt, which do not outlive their owner for long.
package scratch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
)

const (
	prefix = "ecls-scratch-"
	// EasyCrypt cannot read a project file that has no key at all.
	neutralProject = "[general]\nquorum = 0\n"
)

// Folder holds only a neutral project file at first, at which any search upward for one ends.
type Folder struct {
	Path string
	// held is locked for as long as the owner lives.
	held *os.File
}

var swept sync.Map

// New makes a folder among the temporary files. The first call removes those whose owners were killed.
func New() (*Folder, error) {
	var faults error
	for _, parent := range []string{os.TempDir(), "/tmp", "/var/tmp"} {
		// EasyCrypt would read a colon as the end of a namespace.
		if !filepath.IsAbs(parent) || strings.Contains(parent, ":") {
			continue
		}
		if _, done := swept.LoadOrStore(parent, true); !done {
			sweep(parent)
		}
		folder, err := create(parent)
		if err == nil {
			return folder, nil
		}
		faults = errors.Join(faults, err)
	}
	return nil, faults
}

func create(parent string) (*Folder, error) {
	for {
		path, err := os.MkdirTemp(parent, prefix)
		if err != nil {
			return nil, err
		}
		folder := &Folder{Path: path}
		if folder.held, err = os.Open(path); err == nil {
			_ = syscall.Flock(int(folder.held.Fd()), syscall.LOCK_EX) // Where there are no locks, nobody sweeps either.
			err = os.WriteFile(filepath.Join(path, "easycrypt.project"), []byte(neutralProject), 0o600)
		}
		if err == nil {
			return folder, nil
		}
		// Another process may have swept the folder away before it was locked.
		if folder.Remove(); !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
}

func sweep(parent string) {
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		if !entry.IsDir() || !strings.HasPrefix(entry.Name(), prefix) {
			continue
		}
		if held, err := os.Open(filepath.Join(parent, entry.Name())); err == nil {
			if syscall.Flock(int(held.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil {
				_ = os.RemoveAll(held.Name()) // The next run tries again.
			}
			_ = held.Close()
		}
	}
}

// Remove deletes the folder with all that is in it.
func (f *Folder) Remove() {
	_ = os.RemoveAll(f.Path) // What is left is swept later.
	_ = f.held.Close()
}
