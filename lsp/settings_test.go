package lsp

import (
	"testing"

	"ecls/lsp/internal/fake"

	"go.lsp.dev/protocol"
)

func TestChangedSettingsApplyToTheNextRequest(t *testing.T) {
	for _, capabilities := range []string{fake.Full, fake.Bare} {
		s := static(t, fake.Config{Capabilities: capabilities, Options: fake.Object{"inlayHints": fake.Object{"parameterNames": false}}})
		b := s.open("A.ec", "axiom same (b : bool) : b = b.\nlemma l : true = true.\nproof. exact (same true). qed.\n")
		hints := func() (hints []protocol.InlayHint) {
			s.Call("textDocument/inlayHint", b.Whole(), &hints)
			return hints
		}
		before := hints()
		s.Configure(fake.Object{"inlayHints": fake.Object{"parameterNames": true}, "timeout": "soon"})
		if after := hints(); len(before) != 0 || len(after) != 1 {
			t.Errorf("got the hints %v, and then %v", before, after)
		}
		s.Await("a warning", func(state *fake.State) bool { return state.Said("easycrypt.timeout") == 1 })
	}
}

func TestProversInTheSettingsReplaceThoseOfTheProject(t *testing.T) {
	s := live(t, fake.Config{})
	s.write("easycrypt.project", "[general]\nprovers = Absent@1.0\n")
	b := s.open("A.ec", "lemma l (b : bool) : b \\/ !b.\nproof. smt(). qed.\n")
	wantFindings(t, b, `environment: lemma l (b : bool) : b \/ !b.`)
	s.Inspect(func(state *fake.State) {
		if state.Said("Absent") != 1 {
			t.Errorf("got the messages %q", state.Messages)
		}
	})
	s.Configure(fake.Object{"provers": []string{"Z3"}})
	wantFindings(t, b)
}
