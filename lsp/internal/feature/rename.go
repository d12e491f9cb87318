package feature

import (
	"context"

	"ecls/internal/disk"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/session"

	"go.lsp.dev/protocol"
)

func PrepareRename(ctx context.Context, here session.Place, _ struct{}) (protocol.Range, error) {
	span, err := here.Analysis(ctx).PrepareRename(here.At)
	return here.RangeOf(span), err
}

func Rename(ctx context.Context, here session.Place, params protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	files, err := here.Analysis(ctx).Rename(ctx, here.At, params.NewName)
	if err != nil {
		return nil, err
	}
	var edits []client.FileEdit
	atlas, seen := here.Atlas(), map[string]bool{}
	for _, file := range files {
		if open := atlas.Buffer(file.Path); open != nil && open.Src.Text != file.Source.Text {
			return nil, protocol.ErrContentModified
		}
		// A file that is reached by two names must not be edited twice.
		if resolved := disk.Real(file.Path); !seen[resolved] {
			seen[resolved] = true
			edits = append(edits, atlas.File(file.Path, file.Source).FileEdit(file.Edits...))
		}
	}
	return here.Client.WorkspaceEdit(edits...), nil
}
