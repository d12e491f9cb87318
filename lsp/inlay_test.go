package lsp

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ecls/lsp/internal/fake"

	"go.lsp.dev/protocol"
)

func TestAStepThatCountsAsSlowShowsItsTime(t *testing.T) {
	for slowStep, want := range map[string]bool{"1us": true, "10m": false} {
		s := checked(t, fake.Config{Options: fake.Object{"slowStep": slowStep, "inlayHints": fake.Object{"goals": false, "lostResources": false}}})
		b := s.open("A.ec", twoLemmas)
		b.Diagnostics()
		var hints []protocol.InlayHint
		s.Call("textDocument/inlayHint", with(b.Whole(), "range", protocol.Range{End: b.Position(len(twoLemmas))}), &hints)
		isTime := func(hint protocol.InlayHint) bool {
			return hint.Position == b.Position(b.After("split.")) && strings.HasSuffix(fmt.Sprint(hint.Label), " s")
		}
		if slices.ContainsFunc(hints, isTime) != want {
			t.Errorf("from %s on, the hints are %+v", slowStep, hints)
		}
	}
}
