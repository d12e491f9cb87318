package procfs

import (
	"context"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// zombie is SZOMB of <sys/proc.h>.
const zombie = 5

// Executables returns the programs that run in a process group.
func Executables(group int) []string {
	const countSize = 4 // The number of arguments comes before the program's path.
	var paths []string
	for _, member := range members(group) {
		if arguments, err := unix.SysctlRaw("kern.procargs2", int(member.Proc.P_pid)); err == nil && len(arguments) > countSize {
			paths = append(paths, unix.ByteSliceToString(arguments[countSize:]))
		}
	}
	return paths
}

// Resident returns the bytes of memory that a process group holds. Without cgo, only ps can tell.
func Resident(group int) int64 {
	output, _ := exec.CommandContext(context.Background(), "/bin/ps", "-A", "-o", "pgid=", "-o", "rss=").Output()
	var kilobytes int64
	for line := range strings.Lines(string(output)) {
		if fields := strings.Fields(line); len(fields) == 2 && fields[0] == strconv.Itoa(group) {
			size, _ := strconv.ParseInt(fields[1], 10, 64)
			kilobytes += size
		}
	}
	return kilobytes << 10
}

// HasDeadChild reports whether a process in a group has a child of that name which has ended unnoticed.
func HasDeadChild(group int, name string) bool {
	parents := members(group)
	all, _ := unix.SysctlKinfoProcSlice("kern.proc.all")
	return slices.ContainsFunc(all, func(child unix.KinfoProc) bool {
		return child.Proc.P_stat == zombie && unix.ByteSliceToString(child.Proc.P_comm[:]) == name &&
			slices.ContainsFunc(parents, func(parent unix.KinfoProc) bool { return parent.Proc.P_pid == child.Eproc.Ppid })
	})
}

// Memory returns the bytes of memory of this machine.
func Memory() int64 {
	size, _ := unix.SysctlUint64("hw.memsize")
	return int64(size)
}

func members(group int) []unix.KinfoProc {
	found, _ := unix.SysctlKinfoProcSlice("kern.proc.pgrp", group) // The group may have ended.
	return found
}
