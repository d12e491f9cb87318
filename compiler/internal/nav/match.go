package nav

import (
	"slices"
	"strings"
)

// matchScore ranks a name for what has been typed, lower first: the name itself, a prefix, a prefix
// in another case, a substring, and last the letters in order.
func matchScore(typed, name string) (int, bool) {
	switch {
	case name == typed:
		return 0, true
	case strings.HasPrefix(name, typed):
		return 1, true
	case !isSubsequence(typed, name):
		return 0, false
	}
	switch strings.Index(strings.ToLower(name), strings.ToLower(typed)) {
	case 0:
		return 2, true
	case -1:
		return 4, true
	}
	return 3, true
}

func isSubsequence(typed, name string) bool {
	for i := 0; i < len(name) && typed != ""; i++ {
		if lower(name[i]) == lower(typed[0]) {
			typed = typed[1:]
		}
	}
	return typed == ""
}

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c - 'A' + 'a'
	}
	return c
}

type scored[T any] struct {
	value T
	score int
}

// best returns the values with the lowest scores. Equal ones keep their order.
func best[T any](found []scored[T], limit int) []T {
	slices.SortStableFunc(found, func(a, b scored[T]) int { return a.score - b.score })
	values := make([]T, min(len(found), limit))
	for i := range values {
		values[i] = found[i].value
	}
	return values
}
