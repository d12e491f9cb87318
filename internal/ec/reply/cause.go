package reply

import (
	"regexp"
	"strings"
)

// IsUnreadable reports whether an error comes from the lexer or the parser.
func IsUnreadable(message string) bool { return strings.HasPrefix(message, "parse error") }

var unknownName = regexp.MustCompile("(?:unknown|cannot find|cannot locate|no such|no matching operator|non-existent)" +
	"[^`:\\n]*(?::? *`(\\S+)['`]|: (\\S+))")

var unknownLocal = regexp.MustCompile(`^[^:]*(hypothesis|memory|program variable|type variable)`)

// UnknownName returns the name for which EasyCrypt found no declaration, or none of a fitting type.
func UnknownName(message string) (string, bool) {
	match := unknownName.FindStringSubmatch(message)
	if match == nil || IsExternal(message) || unknownLocal.MatchString(match[0]) {
		return "", false
	}
	return match[1] + match[2], true
}

var wantsSection = regexp.MustCompile(`(?:only .* in(?:side)?|outside of a|no) section`)

// WantsSection reports whether a sentence was refused because no section is open.
func WantsSection(message string) bool { return wantsSection.MatchString(message) }

// WantsProof reports whether a sentence was refused because neither a proof nor an obligation is open.
func WantsProof(message string) bool { return strings.Contains(message, "outside a proof script") }

// WantsTheory reports whether a sentence may have been refused for want of a theory that it does not name.
func WantsTheory(message string) bool {
	return IsAnomaly(message) || strings.Contains(message, "load Distr first")
}

// WantsInstance reports whether a tactic found no ring or field for its type.
func WantsInstance(message string) bool {
	return strings.Contains(message, "cannot find a ring") || strings.Contains(message, "cannot find a field")
}
