package reply

import "strings"

// IsParseError reports whether EasyCrypt could not read a sentence, or a file that it requires, and so ran none of it.
func IsParseError(message string) bool { return strings.Contains(message, "parse error") }
