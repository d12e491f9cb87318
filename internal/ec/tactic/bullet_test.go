package tactic

import (
	"strings"
	"testing"
)

func TestStrictBulletsAreNeverReused(t *testing.T) {
	var usual, strict []string
	for depth := range 4 {
		usual, strict = append(usual, Bullets{}.At(depth)), append(strict, Bullets{isStrict: true, taken: []string{"-"}}.At(depth))
	}
	if got := strings.Join(append(usual, strict...), " "); got != "+ - * + + * ++ --" {
		t.Errorf("got %s", got)
	}
}

func TestCutBullet(t *testing.T) {
	for sentence, want := range map[string][2]string{
		"done.":                          {"", "done."},
		"\n  -- by done.":                {"--", "by done."},
		"(* a *)\r* (* b *) x (* c *) .": {"*", "x (* c *) ."},
		"+":                              {"+", ""},
	} {
		if bullet, rest := CutBullet(sentence); [2]string{bullet, rest} != want {
			t.Errorf("%q: got %q and %q", sentence, bullet, rest)
		}
	}
}
