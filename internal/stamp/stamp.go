// Package stamp tells cheaply whether a file has changed since it was read.
package stamp

import (
	"fmt"
	"os"
	"syscall"
	"time"
)

// Stamp is a file's identity, size and times at one moment. A missing file has a stamp too.
type Stamp struct {
	Path  string `json:"path"`
	State string `json:"state"`
	// recent marks a change so close to the stamp that, on a coarse clock, the next could carry the same time.
	recent bool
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
	return Stamp{path, state, time.Since(info.ModTime()).Abs() < 2*time.Second}
}

// Exists reports whether there was a file.
func (s Stamp) Exists() bool { return s.State != "" }

// StillIs reports whether what was read under s can stand for the file with a later stamp. It is false in doubt.
func (s Stamp) StillIs(now Stamp) bool { return !s.recent && s.State == now.State }

// Current reports whether every file is still as it was stamped.
func Current(stamps []Stamp) bool {
	for _, stamp := range stamps {
		if Of(stamp.Path).State != stamp.State {
			return false
		}
	}
	return true
}
