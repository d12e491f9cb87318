package client

import (
	"context"
	"errors"

	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// Why an edit was not made.
var (
	ErrNoEdits   = errors.New("this editor does not take edits from a language server")
	ErrEditFails = errors.New("the editor did not apply the edit")
)

// A FileEdit is the edits to one version of one file. A file that is not open has no version.
type FileEdit struct {
	URI     text.URI
	Version *int32
	Edits   []protocol.TextEdit
}

// WorkspaceEdit names each open file's version where the client can check it,
// so that an edit never lands in text that it was not made for.
func (c *Client) WorkspaceEdit(files ...FileEdit) *protocol.WorkspaceEdit {
	edit := &protocol.WorkspaceEdit{}
	if !c.ChecksVersions() {
		edit.Changes = map[uri.URI][]protocol.TextEdit{}
		for _, file := range files {
			edit.Changes[uri.URI(file.URI)] = file.Edits
		}
		return edit
	}
	for _, file := range files {
		change := &protocol.TextDocumentEdit{}
		change.TextDocument.URI, change.TextDocument.Version = uri.URI(file.URI), file.Version
		for _, textEdit := range file.Edits {
			change.Edits = append(change.Edits, &textEdit)
		}
		edit.DocumentChanges = append(edit.DocumentChanges, change)
	}
	return edit
}

// Apply sends workspace/applyEdit with the given parameters.
func (c *Client) Apply(ctx context.Context, params any) error {
	var result protocol.ApplyWorkspaceEditResult
	if err := c.conn.Call(ctx, protocol.MethodWorkspaceApplyEdit, params, &result); err != nil || !result.Applied {
		return ErrEditFails
	}
	return nil
}
