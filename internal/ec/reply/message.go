// Package reply is the one reader of what the checker prints. Whatever depends on EasyCrypt's wording
// stands here, so that a release which changes it is met in one place.
package reply

import (
	"slices"
	"strings"
)

// IsUnreadable reports whether an error comes from the lexer or the parser.
func IsUnreadable(message string) bool { return strings.HasPrefix(message, "parse error") }

// IsParseError reports whether EasyCrypt could not read a sentence, or a file that it requires, and so ran none of it.
func IsParseError(message string) bool { return strings.Contains(message, "parse error") }

// IsAnomaly reports whether an error is an uncaught exception in EasyCrypt.
func IsAnomaly(message string) bool { return strings.HasPrefix(message, "anomaly") }

// IsUnproved reports whether an error says that the provers did not prove a goal.
func IsUnproved(message string) bool { return strings.HasPrefix(message, "cannot prove goal") }

// NeedsBullet reports whether a tactic was refused only because bullets are strict.
func NeedsBullet(message string) bool { return strings.Contains(message, "needs a bullet") }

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
