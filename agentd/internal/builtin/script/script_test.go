package script

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func proof(tactic string, subs ...*Proof) *Proof { return &Proof{Tactic: tactic, Subs: subs} }

func TestLayout(t *testing.T) {
	tree := proof("proc", proof("while (inv)",
		proof("split", proof("rewrite a", proof("rewrite b", proof("done"))), proof("")),
		proof("auto", proof("smt(c)"))))
	want := `proc; while (inv).
+ split.
  - by rewrite a b.
  admit.
by auto; smt(c).`
	if got := strings.Join(Bulleted([]*Proof{tree}, Bullets{}), "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if len(tree.Open()) != 1 {
		t.Errorf("%d open goals", len(tree.Open()))
	}
}

func TestStrictBulletsAreNeverReused(t *testing.T) {
	var usual, strict []string
	for depth := range 4 {
		usual, strict = append(usual, Bullets{}.At(depth)), append(strict, Bullets{isStrict: true, taken: []string{"-"}}.At(depth))
	}
	if got := strings.Join(append(usual, strict...), " "); got != "+ - * + + * ++ --" {
		t.Errorf("got %s", got)
	}
}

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
