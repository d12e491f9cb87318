package lsp

import (
	"context"

	"go.lsp.dev/protocol"
)

func (s *server) prepareRename(ctx context.Context, here place, _ none) (protocol.Range, error) {
	span, err := s.analysis(ctx, here.snapshot).PrepareRename(here.at)
	return here.rangeOf(span), err
}

type renameParams struct {
	NewName string `json:"newName"`
}

func (s *server) rename(ctx context.Context, here place, params renameParams) (*protocol.WorkspaceEdit, error) {
	files, err := s.analysis(ctx, here.snapshot).Rename(ctx, here.at, params.NewName)
	if err != nil {
		return nil, err
	}
	var edits []fileEdit
	atlas, seen := s.newAtlas(here.snapshot), map[string]bool{}
	for _, file := range files {
		if open := s.buffered(file.Path); open != nil && open.src.Text != file.Source.Text {
			return nil, protocol.ErrContentModified
		}
		// A file that is reached by two names must not be edited twice.
		if resolved := realPath(file.Path); !seen[resolved] {
			seen[resolved] = true
			edits = append(edits, fileEdit{atlas.file(file.Path, file.Source), file.Edits})
		}
	}
	return s.workspaceEdit(edits...), nil
}
