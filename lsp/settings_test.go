package lsp

import (
	"testing"

	"ecls/lsp/internal/fake"
)

func TestAMissingProverIsReplacedAndSaidOnce(t *testing.T) {
	s := live(t, fake.Config{})
	s.write("easycrypt.project", "[general]\nprovers = Absent@1.0\n")
	b := s.open("A.ec", "lemma l (b : bool) : b \\/ !b.\nproof. smt(). qed.\n")
	wantFindings(t, b)
	wantFindings(t, s.open("B.ec", "prover [\"Absent\"].\n"))
	s.Inspect(func(state *fake.State) {
		if state.Said("Absent") != 1 {
			t.Errorf("got the messages %q", state.Messages)
		}
	})
	s.Configure(fake.Object{"provers": []string{"Z3"}})
	wantFindings(t, b)
}
