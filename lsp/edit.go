package lsp

import (
	"context"
	"errors"
	"time"

	"ecls/compiler"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

const (
	// typingPause is how long a buffer must rest before it gets an edit from a
	// client that cannot check the edit's version.
	typingPause = 300 * time.Millisecond
	// refusalPatience is how long a client may hold back its changes. Eglot sends none while the user types.
	refusalPatience = 5 * time.Second
)

var (
	errOutdated  = errors.New("the file changed meanwhile")
	errNoEdits   = errors.New("this editor does not take edits from a language server")
	errEditFails = errors.New("the editor did not apply the edit")
)

// A fileEdit is the edits to one version of one file.
type fileEdit struct {
	snap  *snapshot
	edits []compiler.Edit
}

// workspaceEdit names each open file's version where the client can check it,
// so that an edit never lands in text that it was not made for.
func (s *server) workspaceEdit(files ...fileEdit) *protocol.WorkspaceEdit {
	edit := &protocol.WorkspaceEdit{}
	if !s.client.checksVersions() {
		edit.Changes = map[uri.URI][]protocol.TextEdit{}
		for _, file := range files {
			edit.Changes[uri.URI(file.snap.uri)] = file.snap.textEdits(file.edits)
		}
		return edit
	}
	for _, file := range files {
		change := &protocol.TextDocumentEdit{}
		change.TextDocument.URI = uri.URI(file.snap.uri)
		if file.snap.doc != nil {
			change.TextDocument.Version = &file.snap.version
		}
		for _, textEdit := range file.snap.textEdits(file.edits) {
			change.Edits = append(change.Edits, &textEdit)
		}
		edit.DocumentChanges = append(edit.DocumentChanges, change)
	}
	return edit
}

// applyEdit asks the client to make one edit, which the user can undo in one
// step. On errOutdated, a newer snapshot is there to plan the edit again.
func (s *server) applyEdit(ctx context.Context, snap *snapshot, label string, edit compiler.Edit) error {
	if !s.client.Workspace.ApplyEdit {
		return errNoEdits
	}
	snap.doc.editing.Lock()
	defer snap.doc.editing.Unlock()
	if !s.client.checksVersions() {
		snap.awaitEdit(ctx, typingPause-time.Since(snap.made))
	}
	if snap.isOutdated() {
		return errOutdated
	}
	var result protocol.ApplyWorkspaceEditResult
	params := &protocol.ApplyWorkspaceEditParams{
		Label: &label,
		Edit:  *s.workspaceEdit(fileEdit{snap, []compiler.Edit{narrow(snap.src.Text, edit)}}),
	}
	err := s.conn.Call(ctx, protocol.MethodWorkspaceApplyEdit, params, &result)

	// Either way a change is on its way: this edit, or the one that made the client refuse it.
	if err == nil && result.Applied {
		snap.awaitEdit(ctx, answerPatience)
		return nil
	}
	snap.awaitEdit(ctx, refusalPatience)
	switch {
	case s.latest(snap.doc).src.Text == snap.src.Apply(edit).Text: // Eglot 1.9 applies an edit without saying so.
		return nil
	case snap.isOutdated():
		return errOutdated
	}
	return errEditFails
}
