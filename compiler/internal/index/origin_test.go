package index_test

import (
	"slices"
	"testing"

	"ecls/compiler/internal/fixture"
	"ecls/compiler/internal/index"
)

func TestTheAxiomsOfASubtypeAreTheLibrarys(t *testing.T) {
	p := fixture.New(t, `require Subtype Word.
		clone Word as W.
		subtype small = { n : int | true }. realize inhabited by done.
		clone Subtype as Forced with type sT <- int proof *. realize inhabited by done. ‸
-- ../lib/Subtype.eca --
type T, sT. axiom [prove] inhabited : true. axiom [explicit] valK : true.
-- ../lib/Word.eca --
require Subtype. axiom ge0_n : true. subtype word = { n : int | true }. realize inhabited by done.`)
	var own []string
	for _, d := range p.File.Scope(p.Cursor).Assumptions() {
		if !index.IsOfLibrary(d) {
			own = append(own, d.Qualified())
		}
	}
	if want := []string{"Main.W.ge0_n", "Main.Forced.valK"}; !slices.Equal(own, want) {
		t.Errorf("got %q, want %q", own, want)
	}
}
