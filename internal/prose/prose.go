// Package prose words the pieces that messages are made of: counts, lists and excerpts.
package prose

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// OneLine puts one blank in place of each run of blanks and line ends.
func OneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// Abridge puts text on one line of at most limit characters.
func Abridge(text string, limit int) string {
	runes := []rune(OneLine(text))
	if len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return string(runes)
}

// Plural spells a number of things: "0 goals", "1 goal", "2 goals".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Count is [Plural] with "no goal" for none.
func Count(n int, noun string) string {
	if n == 0 {
		return "no " + noun
	}
	return Plural(n, noun)
}

// List joins items as a sentence does: "a, b and c".
func List(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}

// UpperFirst makes the first letter a capital.
func UpperFirst(text string) string { return withFirst(text, strings.ToUpper) }

// LowerFirst makes the first letter a small one.
func LowerFirst(text string) string { return withFirst(text, strings.ToLower) }

func withFirst(text string, change func(string) string) string {
	_, size := utf8.DecodeRuneInString(text)
	return change(text[:size]) + text[size:]
}
