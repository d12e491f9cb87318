package lsp

import (
	"context"
	"slices"

	"ecls/compiler"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// An atlas names the files of one answer as the client knows them.
type atlas struct {
	server *server
	files  map[string]*snapshot
}

// newAtlas starts from the file that a request is about, if there is one.
func (s *server) newAtlas(known ...*snapshot) atlas {
	a := atlas{s, map[string]*snapshot{}}
	for _, snap := range known {
		a.files[snap.path] = snap
	}
	return a
}

// file returns a snapshot of the text that the index saw. It is that of the open
// document, with its version, only if the document still has that very text.
func (a atlas) file(path string, src *compiler.Source) *snapshot {
	if snap := a.files[path]; snap != nil && snap.src == src {
		return snap
	}
	snap := a.server.buffered(path)
	switch {
	case snap == nil:
		snap = a.server.savedSnapshot(documentURI(uri.File(path)), path, src)
	case snap.src != src && snap.src.Text != src.Text:
		snap = a.server.savedSnapshot(snap.uri, path, src)
	}
	a.files[path] = snap
	return snap
}

func (a atlas) location(place compiler.Location) protocol.Location {
	snap := a.file(place.Path, place.Source)
	return protocol.Location{URI: uri.URI(snap.uri), Range: snap.rangeOf(place.Span)}
}

// each converts a list, into an empty one rather than null.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

func (s *server) definition(ctx context.Context, here place, _ none) ([]protocol.Location, error) {
	return each(s.analysis(ctx, here.snapshot).Definition(here.at), s.newAtlas(here.snapshot).location), nil
}

type referencesParams struct {
	Context protocol.ReferenceContext `json:"context"`
}

func (s *server) references(ctx context.Context, here place, params referencesParams) ([]protocol.Location, error) {
	found, err := s.analysis(ctx, here.snapshot).References(ctx, here.at)
	found = slices.DeleteFunc(found, func(r compiler.Reference) bool { return r.Declares && !params.Context.IncludeDeclaration })
	atlas := s.newAtlas(here.snapshot)
	return each(found, func(r compiler.Reference) protocol.Location { return atlas.location(r.Location) }), err
}

func (s *server) highlights(ctx context.Context, here place, _ none) ([]protocol.DocumentHighlight, error) {
	return each(s.analysis(ctx, here.snapshot).Highlights(here.at), func(r compiler.Reference) protocol.DocumentHighlight {
		highlight := protocol.DocumentHighlight{Range: here.rangeOf(r.Span), Kind: protocol.DocumentHighlightKindRead}
		if r.Declares || r.Assigns {
			highlight.Kind = protocol.DocumentHighlightKindWrite
		}
		return highlight
	}), nil
}

func (s *server) links(ctx context.Context, snap *snapshot, _ none) ([]protocol.DocumentLink, error) {
	return each(s.analysis(ctx, snap).Links(), func(link compiler.Link) protocol.DocumentLink {
		target := uri.File(link.Path)
		if open := s.buffered(link.Path); open != nil {
			target = uri.URI(open.uri)
		}
		return protocol.DocumentLink{Range: snap.rangeOf(link.Span), Target: &target}
	}), nil
}
