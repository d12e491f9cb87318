package install

import "regexp"

// Tested lists the releases that ecls is tested with, oldest first.
var Tested = []string{"r2025.11", "r2026.06", "r2026.07"}

var releasePattern = regexp.MustCompile(`^r?(\d{4}\.\d{2})`)

// Release returns the release that the build is, or comes after. It is empty if the build does not tell.
func (i *Installation) Release() string {
	if match := releasePattern.FindStringSubmatch(i.Version); match != nil {
		return "r" + match[1]
	}
	return ""
}

// Predates reports whether the build is known to be older than a release. i may be nil.
func (i *Installation) Predates(release string) bool {
	return i != nil && i.Release() != "" && i.Release() < release
}
