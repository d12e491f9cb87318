package procfs

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// Fields of /proc/PID/stat, counted from the one after the command's name.
const (
	stateField    = 0
	parentField   = 1
	groupField    = 2
	residentField = 21
)

// Executables returns the programs that run in a process group.
func Executables(group int) []string {
	var paths []string
	forEachIn(group, func(dir string, _ []string) {
		if path, err := os.Readlink(dir + "/exe"); err == nil {
			paths = append(paths, path)
		}
	})
	return paths
}

// Resident returns the bytes of memory that a process group holds.
func Resident(group int) int64 {
	var pages int64
	forEachIn(group, func(_ string, stat []string) {
		count, _ := strconv.ParseInt(stat[residentField], 10, 64)
		pages += count
	})
	return pages * int64(os.Getpagesize())
}

// HasDeadChild reports whether a process in a group has a child of that name which has ended unnoticed.
func HasDeadChild(group int, name string) bool {
	members := map[string]bool{}
	var parents []string
	forEach(func(pid, command string, stat []string) {
		members[pid] = stat[groupField] == strconv.Itoa(group)
		if command == name && stat[stateField] == "Z" {
			parents = append(parents, stat[parentField])
		}
	})
	return slices.ContainsFunc(parents, func(parent string) bool { return members[parent] })
}

// Memory returns the bytes of memory of this machine, or of this container if that is less.
func Memory() int64 {
	var kilobytes, limit int64
	if info, err := os.ReadFile("/proc/meminfo"); err == nil {
		_, _ = fmt.Sscanf(string(info), "MemTotal: %d", &kilobytes)
	}
	if text, err := os.ReadFile("/sys/fs/cgroup/memory.max"); err == nil {
		_, _ = fmt.Sscan(string(text), &limit) // Without a limit the file says "max".
	}
	if limit > 0 {
		return min(kilobytes<<10, limit)
	}
	return kilobytes << 10
}

func forEachIn(group int, visit func(dir string, stat []string)) {
	forEach(func(pid, _ string, stat []string) {
		if stat[groupField] == strconv.Itoa(group) {
			visit("/proc/"+pid, stat)
		}
	})
}

func forEach(visit func(pid, command string, stat []string)) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if _, err := strconv.Atoi(entry.Name()); err != nil {
			continue
		}
		content, _ := os.ReadFile("/proc/" + entry.Name() + "/stat") // The process may have ended.
		text := string(content)
		open, closed := strings.IndexByte(text, '('), strings.LastIndexByte(text, ')')
		if stat := strings.Fields(text[closed+1:]); open < closed && len(stat) > residentField {
			visit(entry.Name(), text[open+1:closed], stat)
		}
	}
}
