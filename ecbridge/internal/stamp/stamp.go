// Package stamp tells cheaply whether a file has changed since it was read.
package stamp

import (
	"fmt"
	"os"
	"syscall"
)

// Stamp is a file's identity, size and times at one moment. A missing file has a stamp too.
type Stamp struct {
	Path  string `json:"path"`
	State string `json:"state"`
}

// Of stamps path, following symbolic links. Take the stamp before reading the file.
func Of(path string) Stamp {
	info, err := os.Stat(path)
	if err != nil {
		return Stamp{Path: path}
	}
	state := fmt.Sprint(info.Size(), info.ModTime().UnixNano())
	// Tools restore the modification time, but none can restore the change time.
	if system, ok := info.Sys().(*syscall.Stat_t); ok {
		state += fmt.Sprint(" ", system.Ino, changeTime(system))
	}
	return Stamp{path, state}
}

// Exists reports whether there was a file.
func (s Stamp) Exists() bool { return s.State != "" }

// Current reports whether every file is still as it was stamped.
func Current(stamps []Stamp) bool {
	for _, stamp := range stamps {
		if Of(stamp.Path) != stamp {
			return false
		}
	}
	return true
}
