package index_test

import (
	"strings"
	"testing"

	"ecls/compiler/internal/fixture"
	"ecls/compiler/internal/index"
)

func TestABindingLeavesObligations(t *testing.T) {
	p := fixture.New(t, `require QFABV.
		bind bitstring bits unbits nat signed wrap byte 8. realize sized by done. realize round by admit.
		bind array get set list unlist vector 4.
		bind op [byte & bool] "_.[_]" "get".
		bind circuit mix <- "MIX" from "mix.spec".
		lemma here : true. ‸ qed.
-- QFABV.ec --
abstract theory BV. axiom sized : true. axiom round : true. end BV.
abstract theory A. axiom stored : true. end A.
theory BVOperators. abstract theory BVGet. clone BV as BV1. axiom getP : true. end BVGet. end BVOperators.`)
	var got []string
	for _, d := range p.File.Scope(p.Cursor).Assumptions() {
		got = append(got, d.Qualified()+map[index.Trust]string{index.Obligation: "?", index.Admitted: "!"}[d.Trust])
	}
	const want = "Main.BVA_Top_byte.round! Main.BVA_Top_vector.stored? Main.BVA_get_Top_byte_Top_bool.getP?"
	if strings.Join(got, " ") != want {
		t.Errorf("got %v", got)
	}
}
