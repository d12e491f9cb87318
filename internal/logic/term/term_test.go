package term

import (
	"testing"

	"ecls/internal/ec/syntax"
)

func TestClaimsOpenTuplesAndDropTrue(t *testing.T) {
	formula, err := syntax.ParseFormula(`(a, b) = (1, 2) /\ true /\ ={x} && (c, d).` + "`2 < 3")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := syntax.Conjunction(Claims(Normal(formula))).String(), `a = 1 /\ b = 2 /\ x{1} = x{2} /\ d < 3`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
