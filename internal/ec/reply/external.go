package reply

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"ecls/internal/ec/source"
)

// External is an error in a required file.
type External struct {
	// Theories lead from the one that was required to the one at fault.
	Theories []string
	// Path is that one's file as the checker read it, or empty if it names no place. Columns count bytes.
	Path       string
	Start, End source.Position
	Message    string
}

// A place reads "B.ec: line 3 (7)", "B.ec: line 3 (7-11)", "B.ec: line 3 (7) to line 4 (2)" or "<unknown> location".
var externalPlace = regexp.MustCompile(
	`In external theory (\S+) \[(?:<unknown> location|(.*): line (\d+) \((\d+)(?:-(\d+)|\) to line (\d+) \((\d+))?\))\]:`)

// IsExternal reports whether an error comes from a required file.
func IsExternal(message string) bool { return strings.HasPrefix(message, "In external theory") }

// InExternal returns the innermost place that an error from a required file names.
func InExternal(message string) (found External, ok bool) {
	for _, match := range externalPlace.FindAllStringSubmatch(message, -1) {
		_, message, _ = strings.Cut(message, match[0])
		found = External{
			Theories: append(found.Theories, match[1]), Path: match[2], Message: strings.TrimSpace(message),
			Start: position(match[3], match[4]), End: position(cmp.Or(match[6], match[3]), cmp.Or(match[7], match[5], match[4])),
		}
	}
	return found, found.Theories != nil
}

func position(line, column string) source.Position {
	l, _ := strconv.Atoi(line)
	c, _ := strconv.Atoi(column)
	return source.Position{Line: max(l-1, 0), Column: c}
}
