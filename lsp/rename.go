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
	atlas := s.newAtlas(here.snapshot)
	edits := make([]fileEdit, len(files))
	for i, file := range files {
		edits[i] = fileEdit{atlas.file(file.Path, file.Source), file.Edits}
		if open := s.buffered(file.Path); open != nil && open.src.Text != file.Source.Text {
			return nil, protocol.ErrContentModified
		}
	}
	return s.workspaceEdit(edits...), nil
}
