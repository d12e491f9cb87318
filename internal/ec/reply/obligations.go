package reply

import (
	"regexp"
	"strings"
)

// A formula that wraps goes on further to the right.
var pendingLine = regexp.MustCompile(`(?m)^ (\S+): `)

// Pending returns the obligations that EasyCrypt lists in place of the goals, while no proof is open.
func Pending(printed string) []string {
	list, found := strings.CutPrefix(printed, "Remaining lemmas to prove:")
	if !found {
		return nil
	}
	var names []string
	for _, match := range pendingLine.FindAllStringSubmatch(list, -1) {
		names = append(names, match[1])
	}
	return names
}

const unrealized = "this leaves obligations that are not realized: "

// Unrealized words the failure of a sentence whose obligations stay pending. EasyCrypt itself only refuses what follows.
func Unrealized(names []string) string { return unrealized + strings.Join(names, ", ") }

// UnrealizedIn is the inverse of [Unrealized]. It returns nil for any other message.
func UnrealizedIn(message string) []string {
	if list, found := strings.CutPrefix(message, unrealized); found {
		return strings.Split(list, ", ")
	}
	return nil
}
