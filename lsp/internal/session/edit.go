package session

import (
	"context"
	"errors"
	"time"

	"ecls/compiler"
	"ecls/lsp/internal/client"

	"go.lsp.dev/protocol"
)

const (
	// typingPause is how long a buffer must rest before it gets an edit from a
	// client that cannot check the edit's version.
	typingPause = 300 * time.Millisecond
	// refusalPatience is how long a client may hold back its changes. Eglot sends none while the user types.
	refusalPatience = 5 * time.Second
)

// ErrOutdated means that a newer snapshot is there to plan an edit again.
var ErrOutdated = errors.New("the file changed meanwhile")

// FileEdit converts edits of the snapshot for the client.
func (snap *Snapshot) FileEdit(edits ...compiler.Edit) client.FileEdit {
	edit := client.FileEdit{URI: snap.URI, Edits: snap.TextEdits(edits)}
	if snap.Doc != nil {
		edit.Version = &snap.Version
	}
	return edit
}

// Apply asks the client to make one edit, which the user can undo in one step.
func (snap *Snapshot) Apply(ctx context.Context, label string, edit compiler.Edit) error {
	if !snap.Client.Workspace.ApplyEdit {
		return client.ErrNoEdits
	}
	select {
	case snap.Doc.editing <- struct{}{}:
		defer func() { <-snap.Doc.editing }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if !snap.Client.ChecksVersions() {
		snap.AwaitRest(ctx, typingPause)
	}
	if snap.IsOutdated() {
		return ErrOutdated
	}
	change := snap.Client.WorkspaceEdit(snap.FileEdit(snap.Src.Narrow(edit)))
	err := snap.Client.Apply(ctx, &protocol.ApplyWorkspaceEditParams{Label: &label, Edit: *change})

	// Either way a change is on its way: this edit, or the one that made the client refuse it.
	if err == nil {
		snap.awaitEdit(ctx, client.AnswerPatience)
		return nil
	}
	snap.awaitEdit(ctx, refusalPatience)
	switch {
	case snap.Doc.Latest().Src.Text == snap.Src.Apply(edit).Text: // Eglot 1.9 applies an edit without saying so.
		return nil
	case snap.IsOutdated():
		return ErrOutdated
	}
	return err
}
