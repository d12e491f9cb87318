package feature

import (
	"context"
	"slices"

	"ecls/compiler"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

func Definition(ctx context.Context, here session.Place, _ struct{}) ([]protocol.Location, error) {
	return text.Each(here.Analysis(ctx).Definition(here.At), here.Atlas().Location), nil
}

func References(ctx context.Context, here session.Place, params protocol.ReferenceParams) ([]protocol.Location, error) {
	found, err := here.Analysis(ctx).References(ctx, here.At)
	found = slices.DeleteFunc(found, func(r compiler.Reference) bool { return r.Declares && !params.Context.IncludeDeclaration })
	atlas := here.Atlas()
	return text.Each(found, func(r compiler.Reference) protocol.Location { return atlas.Location(r.Location) }), err
}

func Highlights(ctx context.Context, here session.Place, _ struct{}) ([]protocol.DocumentHighlight, error) {
	return text.Each(here.Analysis(ctx).Highlights(here.At), func(r compiler.Reference) protocol.DocumentHighlight {
		highlight := protocol.DocumentHighlight{Range: here.RangeOf(r.Span), Kind: protocol.DocumentHighlightKindRead}
		if r.Declares || r.Assigns {
			highlight.Kind = protocol.DocumentHighlightKindWrite
		}
		return highlight
	}), nil
}

func Links(ctx context.Context, snap *session.Snapshot, _ struct{}) ([]protocol.DocumentLink, error) {
	return text.Each(snap.Analysis(ctx).Links(), func(link compiler.Link) protocol.DocumentLink {
		target := uri.File(link.Path)
		if open := snap.Atlas().Buffer(link.Path); open != nil {
			target = uri.URI(open.URI)
		}
		return protocol.DocumentLink{Range: snap.RangeOf(link.Span), Target: &target}
	}), nil
}
