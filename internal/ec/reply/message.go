// Package reply is the one reader of what the checker prints. Whatever depends on EasyCrypt's wording
// stands here, so that a release which changes it is met in one place.
package reply

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ecls/internal/ec/source"
)

// IsAnomaly reports whether an error is an uncaught exception in EasyCrypt.
func IsAnomaly(message string) bool { return strings.HasPrefix(message, "anomaly") }

// IsUnproved reports whether an error says that the provers did not prove a goal.
func IsUnproved(message string) bool { return strings.HasPrefix(message, "cannot prove goal") }

// NeedsBullet reports whether a tactic was refused only because bullets are strict.
func NeedsBullet(message string) bool { return strings.Contains(message, "needs a bullet") }

// IsAboutBullets reports whether a tactic was refused for its bullet, or for the lack of one.
func IsAboutBullets(message string) bool { return strings.Contains(message, "bullet") }

// IsUnknownProver reports whether a `prover` sentence names one that is not installed.
func IsUnknownProver(message string) bool { return strings.HasPrefix(message, "Unknown prover") }

// MissingProver returns the prover for lack of which EasyCrypt refused to start.
func MissingProver(message string) (string, bool) {
	return strings.CutPrefix(message, "unknown prover ")
}

// AddsLemma reports whether the notices say that a lemma of this name has been added.
func AddsLemma(notices []string, name string) bool {
	return slices.ContainsFunc(notices, func(notice string) bool {
		added, ok := strings.CutPrefix(notice, "added lemma: `")
		return ok && (added == name+"'" || strings.HasSuffix(added, "."+name+"'"))
	})
}

// SelectedLemmas returns the lemmas that `smt selected` lists.
func SelectedLemmas(notices []string) []string {
	var names []string
	for _, notice := range notices {
		if _, list, found := strings.Cut(notice, "selected lemmas:"); found {
			names = strings.Fields(list)
		}
	}
	return names
}

// PrintsNothing reports whether the output of `print` says that nothing has the name.
func PrintsNothing(output string) bool {
	return strings.HasPrefix(strings.TrimSpace(output), "no such object")
}

// AbstractModuleType returns the module type, if the output of `print module` is that of an abstract module.
func AbstractModuleType(output string) (string, bool) {
	_, abstract, found := strings.Cut(output, "[Abstract :")
	name, _, _ := strings.Cut(strings.ReplaceAll(abstract, "]", "{"), "{")
	return strings.TrimSpace(name), found
}

// External is an error in a required file.
type External struct {
	// Path is the file as the checker read it. Columns count bytes.
	Path       string
	Start, End source.Position
	Message    string
}

// A place reads "[B.ec: line 3 (7-11)]", or "[B.ec: line 3 (7) to line 4 (2)]".
var externalPlace = regexp.MustCompile(`In external theory \S+ \[(.+): line (\d+) \((\d+)(?:-(\d+)\)|\) to line (\d+) \((\d+)\))\]`)

// IsExternal reports whether an error comes from a required file.
func IsExternal(message string) bool { return strings.HasPrefix(message, "In external theory") }

// InExternal returns the innermost place that an error from a required file names.
func InExternal(message string) (External, bool) {
	matches := externalPlace.FindAllStringSubmatch(message, -1)
	if len(matches) == 0 {
		return External{}, false
	}
	match := matches[len(matches)-1]
	_, cause, _ := strings.Cut(message, match[0])
	found := External{
		Path: match[1], Start: position(match[2], match[3]), End: position(match[2], match[4]),
		Message: strings.TrimSpace(strings.TrimPrefix(cause, ":")),
	}
	if match[5] != "" {
		found.End = position(match[5], match[6])
	}
	return found, true
}

func position(line, column string) source.Position {
	l, _ := strconv.Atoi(line)
	c, _ := strconv.Atoi(column)
	return source.Position{Line: l - 1, Column: c}
}
