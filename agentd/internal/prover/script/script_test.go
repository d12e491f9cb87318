package script

import (
	"strings"
	"testing"

	"ecls/internal/ec/tactic"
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
	if got := strings.Join(Bulleted([]*Proof{tree}, tactic.Bullets{}), "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if len(tree.Open()) != 1 {
		t.Errorf("%d open goals", len(tree.Open()))
	}
}
