package lsp

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/sourcefile"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// noLimit is the limit of a document in continuous mode.
const noLimit = -1

var errNotOpen = errors.New("the file is not open in the editor")

// A document is a file that is open in the editor.
type document struct {
	// life ends when the editor closes the file.
	life  context.Context
	close context.CancelFunc
	// realPath recognises the file when another names it through a symbolic link.
	realPath string
	// changed wakes the document's publisher.
	changed   signal
	published publication
	// editing lets the server have one edit on its way at a time.
	editing sync.Mutex
	// cursor is the offset of the last edit or request for goals.
	cursor atomic.Int64
	// reached is the start of the last proof at the cursor that the checker got to.
	reached atomic.Int64

	// The server's lock guards the rest.
	current *snapshot
	// checker is nil until the settings are known.
	checker *ecbridge.Document
	// limit is how far the user has asked to check, in manual mode.
	limit    int
	standing standing
}

// A snapshot is one version of a file. It never changes.
type snapshot struct {
	mapper
	uri     documentURI
	path    string
	version int32
	made    time.Time
	// doc is nil for a file that was read from the disk.
	doc *document
	// fresh ends when the file is edited or closed.
	fresh   context.Context
	outdate context.CancelFunc
	// hintRetries counts the requests for inlay hints that ran out of time.
	hintRetries *atomic.Int32
}

func (snap *snapshot) isOutdated() bool { return snap.fresh.Err() != nil }

// awaitEdit waits for the snapshot to be outdated, for no longer than patience.
func (snap *snapshot) awaitEdit(ctx context.Context, patience time.Duration) {
	select {
	case <-snap.fresh.Done():
	case <-ctx.Done():
	case <-time.After(patience):
	}
}

// whileFresh returns a context that also ends, with ContentModified as its cause, at the next edit.
func (snap *snapshot) whileFresh(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(snap.fresh, func() { cancel(protocol.ErrContentModified) })
	return ctx, func() {
		stop()
		cancel(nil)
	}
}

// latest returns the current version of a document, which is its last if it has been closed.
func (s *server) latest(doc *document) *snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	return doc.current
}

// openDocument finds a document. It runs under the lock.
func (s *server) openDocument(name documentURI) (*document, error) {
	key, err := name.key()
	if err != nil {
		return nil, err
	}
	if doc := s.documents[key]; doc != nil {
		return doc, nil
	}
	return nil, fmt.Errorf("%s: %w", name, errNotOpen)
}

// selectDocuments gives the named document, or all if the name is empty.
func (s *server) selectDocuments(name documentURI) (docs []*document, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if name != "" {
		doc, err := s.openDocument(name)
		if err != nil {
			return nil, err
		}
		return []*document{doc}, nil
	}
	for _, doc := range s.documents {
		docs = append(docs, doc)
	}
	return docs, nil
}

// snapshotLoader fixes the version of an open document now. A file that is not
// open is read when the loader is called, so that the read loop waits for no disk.
func (s *server) snapshotLoader(name documentURI) (func() (*snapshot, error), error) {
	key, err := name.key()
	if err != nil {
		return nil, err
	}
	docs, notOpen := s.selectDocuments(name)
	if notOpen == nil {
		snap := s.latest(docs[0])
		return func() (*snapshot, error) { return snap, nil }, nil
	}
	path := pathOf(key, s.root)
	if extension := filepath.Ext(path); !key.IsFile() || extension != ".ec" && extension != ".eca" {
		return nil, notOpen
	}
	return func() (*snapshot, error) { return s.readSnapshot(name, path) }, nil
}

func (s *server) readSnapshot(name documentURI, path string) (*snapshot, error) {
	saved, err := sourcefile.Read(path)
	if err != nil {
		return nil, err
	}
	return s.savedSnapshot(name, path, compiler.NewSource(saved.Text)), nil
}

func (s *server) savedSnapshot(name documentURI, path string, src *compiler.Source) *snapshot {
	return &snapshot{mapper: s.mapperOf(src), uri: name, path: path, fresh: s.life}
}

func (s *server) mapperOf(src *compiler.Source) mapper {
	return mapper{src, encodings[s.client.encoding()]}
}

// buffered returns the open document for a path, by whichever name it was opened.
func (s *server) buffered(path string) *snapshot {
	resolved := realPath(path)
	s.mu.Lock()
	defer s.mu.Unlock()
	if doc := s.documents[uri.File(path)]; doc != nil {
		return doc.current
	}
	for _, doc := range s.documents {
		if doc.realPath == resolved {
			return doc.current
		}
	}
	return nil
}

// analysis returns the static view of a snapshot. It waits for no checker.
func (s *server) analysis(ctx context.Context, snap *snapshot) *compiler.File {
	return s.bridge().File(ctx, snap.path, snap.src)
}

// checkerOf returns the checker of a document, under the settings that the editor last sent.
func (s *server) checkerOf(ctx context.Context, doc *document) (*ecbridge.Document, error) {
	if doc == nil {
		return nil, errNotOpen
	}
	if err := s.awaitSettings(ctx); err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if doc.checker == nil || doc.life.Err() != nil {
		return nil, errNotOpen
	}
	return doc.checker, nil
}

// report returns what the checker knows of exactly this snapshot, or nil. It does not wait.
func (s *server) report(snap *snapshot) *ecbridge.Report {
	if snap.doc == nil {
		return nil
	}
	s.mu.Lock()
	checker := snap.doc.checker
	s.mu.Unlock()
	if checker == nil {
		return nil
	}
	if report := checker.Report(); report.Source == snap.src && report.Version == int(snap.version) {
		return report
	}
	return nil
}
