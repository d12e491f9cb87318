package tactic

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestFewestKeepsExactlyWhatIsNeeded(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		items := rapid.SliceOfDistinct(rapid.StringMatching("[a-z]{2}"), rapid.ID).Draw(t, "items")
		needed := slices.DeleteFunc(slices.Clone(items), func(item string) bool { return !rapid.Bool().Draw(t, item) })
		got := Fewest(items, func(kept []string) bool {
			return !slices.ContainsFunc(needed, func(item string) bool { return !slices.Contains(kept, item) })
		})
		if !slices.Equal(got, needed) {
			t.Fatalf("got %q, want %q", got, needed)
		}
	})
}
