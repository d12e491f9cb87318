package agentd

import (
	"context"

	"ecls/agentd/internal/run"
	"ecls/compiler"
)

// Finding is an edit that a search proposes for a lemma. It can be moved to another version of the file, and confirmed there.
type Finding = run.Finding

// ErrProofChanged means that a [Finding] would replace what the user has written since the search began.
var ErrProofChanged = run.ErrProofChanged

// Follow finds a lemma in another version of its file, even under another name. It returns nil if there is no one such lemma.
func Follow(old *compiler.Source, proof *compiler.Proof, now *compiler.Source) *compiler.Proof {
	return run.Follow(old, proof, now)
}

// Transplant fits a result that has an edit to the file's current text, where the proof
// goes through the gate again. It refuses if the lemma's own proof has been edited meanwhile.
func (s *Service) Transplant(ctx context.Context, req Request, result Result, current string) (Result, error) {
	return run.Transplant(ctx, s.bridge, req, result, current)
}
