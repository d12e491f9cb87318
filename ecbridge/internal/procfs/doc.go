// Package procfs tells what the system knows about processes and memory: from /proc on Linux,
// and from sysctl and ps on macOS. What cannot be read is a zero value.
package procfs
