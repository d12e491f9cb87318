// Package feature answers the editor's requests, one file for each feature. A feature
// is a function of a snapshot, or a place in one, and the request. It keeps no state.
package feature

import (
	"context"

	"ecls/lsp/internal/runs"
	"ecls/lsp/internal/session"
)

// Searches has the features that also show the searches about a snapshot.
type Searches struct{ Runs *runs.Runs }

type waitParams struct {
	Version int32 `json:"version"`
}

// WaitForDiagnostics answers once the final diagnostics of a version have been published.
func WaitForDiagnostics(ctx context.Context, snap *session.Snapshot, params waitParams) (struct{}, error) {
	_, _, err := snap.Doc.AwaitChecked(ctx, params.Version)
	return struct{}{}, err
}
