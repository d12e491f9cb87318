package session

import (
	"ecls/compiler"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// An Atlas names the files of one answer as the client knows them.
type Atlas struct {
	session *Session
	files   map[string]*Snapshot
}

// Atlas returns one that knows no file yet.
func (s *Session) Atlas() Atlas { return Atlas{s, map[string]*Snapshot{}} }

// Atlas returns one that starts from the snapshot's file.
func (snap *Snapshot) Atlas() Atlas {
	return Atlas{snap.session, map[string]*Snapshot{snap.Path: snap}}
}

// Buffer returns the open document for a path, by whichever name it was opened, or nil.
func (a Atlas) Buffer(path string) *Snapshot { return a.session.buffered(path) }

// File returns a snapshot of the text that the index saw. It is that of the open
// document, with its version, only if the document still has that very text.
func (a Atlas) File(path string, src *compiler.Source) *Snapshot {
	if snap := a.files[path]; snap != nil && snap.Src == src {
		return snap
	}
	snap := a.Buffer(path)
	switch {
	case snap == nil:
		snap = a.session.savedSnapshot(text.URI(uri.File(path)), path, src)
	case snap.Src != src && snap.Src.Text != src.Text:
		snap = a.session.savedSnapshot(snap.URI, path, src)
	}
	a.files[path] = snap
	return snap
}

// Location converts a place in any file.
func (a Atlas) Location(place compiler.Location) protocol.Location {
	snap := a.File(place.Path, place.Source)
	return protocol.Location{URI: uri.URI(snap.URI), Range: snap.RangeOf(place.Span)}
}
