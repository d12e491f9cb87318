package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"sync/atomic"
	"time"

	"ecls/compiler"
	"ecls/internal/sourcefile"
	"ecls/lsp/internal/rpc"

	"go.lsp.dev/protocol"
)

type openParams struct {
	TextDocument struct {
		URI     documentURI `json:"uri"`
		Version int32       `json:"version"`
		Text    string      `json:"text"`
	} `json:"textDocument"`
}

func (s *server) didOpen(params openParams) (any, error) {
	item := params.TextDocument
	key, err := item.URI.key()
	if err != nil {
		return nil, err
	}
	_, _ = s.initialized(none{}) // For a client that left that notification out.
	path := pathOf(key, s.root)
	if err := sourcefile.CheckLimits(item.Text); err != nil {
		return s.turnAway(item.URI, path, err)
	}
	doc := &document{realPath: realPath(path), changed: newSignal(), limit: noLimit}
	doc.life, doc.close = context.WithCancel(s.life)
	doc.current = (&snapshot{mapper: s.mapperOf(nil), uri: item.URI, path: path, doc: doc}).next(compiler.NewSource(item.Text), item.Version)

	s.mu.Lock()
	defer s.mu.Unlock()
	if old := s.documents[key]; old != nil {
		s.detach(old)
	}
	s.documents[key] = doc
	doc.setMode(s.settings.mode)
	s.engine.bridge.Workspace().SetBuffer(path, doc.current.src)
	if s.checking {
		s.attach(doc)
	}
	s.spawn(func(context.Context) { s.keepPublishing(doc) })
	return nil, nil
}

// turnAway closes a document that is past a limit. Half an analysis would pass for a whole one.
func (s *server) turnAway(name documentURI, path string, reason error) (any, error) {
	message := fmt.Sprintf("ecls does not check %s, because %v, and open it again.", filepath.Base(path), reason)
	s.spawn(func(context.Context) { s.tell(protocol.MessageTypeError, message) })
	return s.didClose(address{URI: name})
}

// next returns the version that follows.
func (snap *snapshot) next(src *compiler.Source, version int32) *snapshot {
	next := *snap
	next.src, next.version, next.made = src, version, time.Now()
	next.hintRetries = new(atomic.Int32)
	next.fresh, next.outdate = context.WithCancel(snap.doc.life)
	return &next
}

// attach has the current engine check a document. It runs under the lock, as does detach.
func (s *server) attach(doc *document) {
	if doc.checker != nil {
		doc.checker.Close()
	}
	snap, bridge := doc.current, s.engine.bridge
	bridge.Workspace().SetBuffer(snap.path, snap.src)
	if doc.limit == noLimit {
		doc.checker = bridge.Open(snap.path, snap.src, int(snap.version), doc.changed.raise)
	} else {
		doc.checker = bridge.OpenLimited(snap.path, snap.src, int(snap.version), doc.limit, doc.changed.raise)
	}
	doc.changed.raise()
}

func (s *server) detach(doc *document) {
	doc.close()
	s.engine.bridge.Workspace().SetBuffer(doc.current.path, nil)
	if doc.checker != nil {
		doc.checker.Close()
		doc.checker = nil
	}
}

func (s *server) didClose(closed address) (any, error) {
	key, err := closed.uri().key()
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

type changeParams struct {
	TextDocument struct {
		URI     documentURI `json:"uri"`
		Version int32       `json:"version"`
	} `json:"textDocument"`
	Changes []contentChange `json:"contentChanges"`
}

// A contentChange without a range replaces the whole text.
type contentChange struct {
	Range *protocol.Range `json:"range"`
	Text  string          `json:"text"`
}

// didChangeOrWarn tells the user of a change that was lost, after which every position is in doubt.
func (s *server) didChangeOrWarn(params json.RawMessage) (rpc.Task, error) {
	_, err := inOrder((*server).didChange)(s, params)
	if err == nil {
		return nil, nil
	}
	return func(context.Context) (any, error) {
		s.tellOnce(protocol.MessageTypeError, "ecls could not follow an edit, so close the file and open it again: "+err.Error())
		return nil, err
	}, nil
}

func (s *server) didChange(params changeParams) (any, error) {
	docs, err := s.selectDocuments(params.TextDocument.URI)
	if err != nil || params.TextDocument.URI == "" {
		return nil, err
	}
	// Only the read loop makes new versions, so none can appear meanwhile.
	doc := docs[0]
	old := s.latest(doc)
	text := old.applyChanges(params.Changes)
	if err := sourcefile.CheckLimits(text); err != nil {
		return s.turnAway(old.uri, old.path, err)
	}
	src, unchanged := revise(old.src, text)
	indexed := s.bridge()
	indexed.Workspace().SetBuffer(old.path, src) // Outside the lock, since the index may be busy.

	s.mu.Lock()
	defer s.mu.Unlock()
	doc.current = old.next(src, params.TextDocument.Version)
	if s.engine.bridge != indexed {
		s.engine.bridge.Workspace().SetBuffer(old.path, src)
	}
	if doc.limit != noLimit {
		// Before the new text, so that the checker does not start on a part that was retracted.
		doc.setLimit(lastSentenceEnd(src, min(doc.limit, unchanged)))
	}
	if doc.checker != nil {
		doc.checker.Update(src, int(doc.current.version))
	}
	doc.cursor.Store(int64(unchanged))
	old.outdate()
	return nil, nil
}

// applyChanges returns the new text.
func (m mapper) applyChanges(changes []contentChange) string {
	for _, change := range changes {
		text := change.Text
		if change.Range != nil {
			span := m.span(*change.Range)
			text = m.src.Text[:span.Start] + text + m.src.Text[span.End:]
		}
		m.src = &compiler.Source{Text: text} // Not split into sentences: it only maps the next change.
	}
	return m.src.Text
}

// revise returns the version with text, and the length of the part at its start that stayed as it was.
// However many changes there were, only the stretch that differs in the end is lexed, and only once.
func revise(old *compiler.Source, text string) (src *compiler.Source, unchanged int) {
	if text == old.Text {
		return old, len(old.Text)
	}
	edit := narrow(old.Text, compiler.Edit{Span: compiler.Span{End: len(old.Text)}, Text: text})
	return old.Edit(edit.Span, edit.Text), edit.Span.Start
}
