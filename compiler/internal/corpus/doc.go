// Package corpus holds only tests: those of the parser, the index and navigation that run over the
// EasyCrypt files in $CORPUS. The build tag corpus selects the checks, and bench the measurements.
package corpus
