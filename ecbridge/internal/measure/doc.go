// Package measure compares ecls with plain EasyCrypt, in tests behind the build tags corpus and bench.
package measure
