package session

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sync/atomic"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/disk"
	"ecls/internal/sourcefile"
	"ecls/lsp/internal/text"

	"go.lsp.dev/uri"
)

// noLimit is the limit of a document in continuous mode.
const noLimit = -1

// ErrNotOpen is the answer to what only an open document can do.
var ErrNotOpen = errors.New("the file is not open in the editor")

// A Document is a file that is open in the editor.
type Document struct {
	// Life ends when the editor closes the file.
	Life context.Context

	session *Session
	close   context.CancelFunc
	// realPath recognises the file when another names it through a symbolic link.
	realPath  func() string
	publisher publisher
	// editing has room for one, since the server has one edit on its way at a time.
	editing chan struct{}
	// cursor is the offset of the last edit or request for goals.
	cursor atomic.Int64
	// reached is the start of the last proof at the cursor that the checker got to.
	reached atomic.Int64

	// The session's lock guards the rest.
	current *Snapshot
	// checker is nil until the settings are known.
	checker *ecbridge.Document
	// limit is how far the user has asked to check, in manual mode.
	limit    int
	standing standing
}

// Latest returns the current version, which is the last if the document has been closed.
func (doc *Document) Latest() *Snapshot {
	doc.session.mu.Lock()
	defer doc.session.mu.Unlock()
	return doc.current
}

// Cursor returns the offset of the last edit or request for goals.
func (doc *Document) Cursor() int { return int(doc.cursor.Load()) }

// Checker returns the document's checker, under the settings that the editor last sent.
func (doc *Document) Checker(ctx context.Context) (*ecbridge.Document, error) {
	if doc == nil {
		return nil, ErrNotOpen
	}
	if err := doc.session.awaitChores(ctx); err != nil {
		return nil, err
	}
	if checker := doc.currentChecker(); checker != nil {
		return checker, nil
	}
	return nil, ErrNotOpen
}

func (doc *Document) currentChecker() *ecbridge.Document {
	if doc == nil || doc.Life.Err() != nil {
		return nil
	}
	doc.session.mu.Lock()
	defer doc.session.mu.Unlock()
	return doc.checker
}

func (s *Session) document(name text.URI) (*Document, error) {
	key, err := name.Key()
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if doc := s.documents[key]; doc != nil {
		return doc, nil
	}
	return nil, fmt.Errorf("%s: %w", name, ErrNotOpen)
}

// Documents gives the named document, or all if the name is empty.
func (s *Session) Documents(name text.URI) ([]*Document, error) {
	if name == "" {
		s.mu.Lock()
		defer s.mu.Unlock()
		return slices.Collect(maps.Values(s.documents)), nil
	}
	doc, err := s.document(name)
	if err != nil {
		return nil, err
	}
	return []*Document{doc}, nil
}

// Loader fixes the version of an open document now. A file that is not open is
// read when the loader is called, so that the read loop waits for no disk.
func (s *Session) Loader(name text.URI) (func() (*Snapshot, error), error) {
	key, err := name.Key()
	if err != nil {
		return nil, err
	}
	doc, notOpen := s.document(name)
	if notOpen == nil {
		snap := doc.Latest()
		return func() (*Snapshot, error) { return snap, nil }, nil
	}
	path := text.PathOf(key, s.root)
	if extension := filepath.Ext(path); !key.IsFile() || extension != ".ec" && extension != ".eca" {
		return nil, notOpen
	}
	return func() (*Snapshot, error) { return s.readSnapshot(name, path) }, nil
}

func (s *Session) readSnapshot(name text.URI, path string) (*Snapshot, error) {
	saved, err := sourcefile.Read(path)
	if err != nil {
		return nil, err
	}
	return s.savedSnapshot(name, path, compiler.NewSource(saved.Text)), nil
}

func (s *Session) savedSnapshot(name text.URI, path string, src *compiler.Source) *Snapshot {
	return &Snapshot{Mapper: text.NewMapper(src, s.Client.Encoding()), URI: name, Path: path, Client: s.Client, session: s, fresh: s.life}
}

// buffered returns the open document for a path, by whichever name it was opened.
func (s *Session) buffered(path string) *Snapshot {
	if doc, err := s.document(text.URI(uri.File(path))); err == nil {
		return doc.Latest()
	}
	resolved := disk.Real(path)
	docs, _ := s.Documents("")
	for _, doc := range docs {
		if doc.realPath() == resolved {
			return doc.Latest()
		}
	}
	return nil
}
