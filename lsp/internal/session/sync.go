package session

import (
	"context"
	"fmt"
	"path/filepath"
	"sync"

	"ecls/compiler"
	"ecls/internal/disk"
	"ecls/internal/sourcefile"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

type syncParams struct {
	TextDocument struct {
		URI     text.URI `json:"uri"`
		Version int32    `json:"version"`
		Text    string   `json:"text"`
	} `json:"textDocument"`
	Changes []text.Change `json:"contentChanges"`
}

// DidOpen starts keeping a document checked.
func (s *Session) DidOpen(params syncParams) (any, error) {
	item := params.TextDocument
	key, err := item.URI.Key()
	if err != nil {
		return nil, err
	}
	s.Begin() // For a client that never says that it is initialized.
	path := text.PathOf(key, s.root)
	if err := sourcefile.CheckLimits(item.Text); err != nil {
		return s.turnAway(item.URI, path, err)
	}
	doc := &Document{session: s, publisher: newPublisher(), editing: make(chan struct{}, 1), limit: noLimit}
	doc.realPath = sync.OnceValue(func() string { return disk.Real(path) })
	doc.Life, doc.close = context.WithCancel(s.life)
	blank := s.savedSnapshot(item.URI, path, nil)
	blank.Doc = doc
	doc.current = blank.next(compiler.NewSource(item.Text), item.Version)

	s.mu.Lock()
	defer s.mu.Unlock()
	if old := s.documents[key]; old != nil {
		s.detach(old)
	}
	s.documents[key] = doc
	doc.setMode(s.settings.Mode)
	s.engine.Workspace().SetBuffer(path, doc.current.Src)
	if s.checking {
		s.attach(doc)
	}
	s.startPublisher(key, doc)
	return nil, nil
}

// turnAway closes a document that is past a limit. Half an analysis would pass for a whole one.
func (s *Session) turnAway(name text.URI, path string, reason error) (any, error) {
	message := fmt.Sprintf("ecls does not check %s, because %v, and open it again.", filepath.Base(path), reason)
	s.Go(func(context.Context) { s.Client.Tell(protocol.MessageTypeError, message) })
	return s.DidClose(text.Address{URI: name})
}

// attach has the current engine check a document. It runs under the lock, as does detach.
func (s *Session) attach(doc *Document) {
	if doc.checker != nil {
		doc.checker.Close()
	}
	snap, changed := doc.current, doc.publisher.changed.raise
	s.engine.Workspace().SetBuffer(snap.Path, snap.Src)
	doc.checker = s.engine.OpenLimited(snap.Path, snap.Src, int(snap.Version), doc.limit, changed)
	changed()
}

func (s *Session) detach(doc *Document) {
	doc.close()
	s.engine.Workspace().SetBuffer(doc.current.Path, nil)
	if doc.checker != nil {
		doc.checker.Close()
		doc.checker = nil
	}
}

// DidClose ends all work on a document.
func (s *Session) DidClose(closed text.Address) (any, error) {
	key, err := closed.Document().Key()
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if doc := s.documents[key]; doc != nil {
		delete(s.documents, key)
		s.detach(doc)
	}
	return nil, nil
}

// DidChange makes the next snapshot of a document.
func (s *Session) DidChange(params syncParams) (any, error) {
	doc, err := s.document(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	// Only the read loop makes new versions, so none can appear meanwhile.
	old := doc.Latest()
	changed := old.ApplyChanges(params.Changes)
	if err := sourcefile.CheckLimits(changed); err != nil {
		return s.turnAway(old.URI, old.Path, err)
	}
	src, unchanged := text.Revise(old.Src, changed)

	s.mu.Lock()
	defer s.mu.Unlock()
	doc.current = old.next(src, params.TextDocument.Version)
	s.engine.Workspace().SetBuffer(old.Path, src)
	if doc.limit != noLimit {
		// Before the new text, so that the checker does not start on a part that was retracted.
		doc.setLimit(lastSentenceEnd(src, min(doc.limit, unchanged)))
	}
	if doc.checker != nil {
		doc.checker.Update(src, int(doc.current.Version))
	}
	doc.cursor.Store(int64(unchanged))
	old.outdate()
	return nil, nil
}
