package lsp

import (
	"context"
	"reflect"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

const (
	methodFileProgress = "$/easycrypt/fileProgress"
	// Updates soon after an edit go out at once: they are what the user waits for.
	// Those of the long tail of background checks are merged.
	promptPeriod = 250 * time.Millisecond
	updatePause  = 25 * time.Millisecond
)

// A publication is what the client was last told about a document. The server's publishing lock guards it.
type publication struct {
	version     int32
	diagnostics []protocol.Diagnostic // nil before the first publication
	progress    fileProgress
}

type fileProgress struct {
	TextDocument struct {
		URI     documentURI `json:"uri"`
		Version int32       `json:"version"`
	} `json:"textDocument"`
	Processing []processing    `json:"processing"`
	Mode       checkMode       `json:"mode"`
	Checked    *protocol.Range `json:"checked,omitzero"`
}

type processing struct {
	Range protocol.Range `json:"range"`
	Kind  string         `json:"kind"`
}

// keepPublishing follows the checker's work on a document until it is closed.
func (s *server) keepPublishing(doc *document) {
	defer s.withdraw(doc)
	for {
		select {
		case <-doc.changed:
		case <-doc.life.Done():
			return
		}
		s.guard(func() { s.publish(doc) })
		if snap := s.latest(doc); time.Since(snap.made) > promptPeriod {
			snap.awaitEdit(doc.life, updatePause)
		}
	}
}

// publish tells the client what has changed. It returns the report that the client
// now has, or nil if the checker has nothing on the current version yet.
func (s *server) publish(doc *document) (*snapshot, *ecbridge.Report) {
	s.publishing.Lock()
	defer s.publishing.Unlock()
	last, snap := &doc.published, s.latest(doc)
	report := s.report(snap)
	if report == nil {
		return snap, nil
	}
	// The final word on a version goes out even if it is unchanged, for clients that wait for it.
	diagnostics := s.diagnostics(snap, report.Diagnostics)
	changed := len(diagnostics)+len(last.diagnostics) > 0 && !reflect.DeepEqual(diagnostics, last.diagnostics)
	if changed || report.Done && (last.diagnostics == nil || last.version != snap.version) {
		last.version, last.diagnostics = snap.version, diagnostics
		s.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
			URI: uri.URI(snap.uri), Version: protocol.NewOptional(snap.version), Diagnostics: diagnostics,
		})
	}
	if progress := newFileProgress(snap, report, s.limitOf(doc)); !reflect.DeepEqual(progress, last.progress) {
		last.progress = progress
		s.conn.Notify(methodFileProgress, progress)
	}
	if report.Fault != nil {
		s.tellOnce(protocol.MessageTypeError, report.Fault.Error())
	}
	if proof := snap.src.ProofAt(int(doc.cursor.Load())); proof != nil && !isBeingChecked(report, proof) {
		doc.reached.Store(int64(proof.Start))
	}
	s.noteActivity(doc, report)
	return snap, report
}

func newFileProgress(snap *snapshot, report *ecbridge.Report, limit int) fileProgress {
	progress := fileProgress{Processing: []processing{}, Mode: modeOf(limit)}
	progress.TextDocument.URI, progress.TextDocument.Version = snap.uri, snap.version
	for _, span := range report.Running {
		progress.Processing = append(progress.Processing, processing{snap.rangeOf(span), "running"})
	}
	for _, span := range report.Pending {
		progress.Processing = append(progress.Processing, processing{snap.rangeOf(span), "pending"})
	}
	if limit != noLimit {
		progress.Checked = new(snap.rangeOf(compiler.Span{End: checkedEnd(snap.src, report, limit)}))
	}
	return progress
}

// withdraw clears the diagnostics of a closed document, which nothing would keep true.
func (s *server) withdraw(doc *document) {
	if s.life.Err() != nil {
		return
	}
	defer s.activity.raise()
	s.publishing.Lock()
	defer s.publishing.Unlock()
	last, name := &doc.published, s.latest(doc).uri
	if reopened, err := s.selectDocuments(name); err == nil && reopened[0].published.diagnostics != nil {
		return
	}
	if len(last.diagnostics) > 0 {
		s.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
			URI: uri.URI(name), Diagnostics: []protocol.Diagnostic{},
		})
	}
	if len(last.progress.Processing) > 0 {
		last.progress.Processing = []processing{}
		s.conn.Notify(methodFileProgress, last.progress)
	}
}

type waitParams struct {
	Version int32 `json:"version"`
}

func (s *server) waitForDiagnostics(ctx context.Context, snap *snapshot, params waitParams) (none, error) {
	_, _, err := s.awaitChecked(ctx, snap.doc, params.Version)
	return none{}, err
}

// awaitChecked returns once the final diagnostics of a version, or of a later one, have been published.
func (s *server) awaitChecked(ctx context.Context, doc *document, version int32) (*snapshot, *ecbridge.Report, error) {
	for ctx.Err() == nil {
		checker, err := s.checkerOf(ctx, doc)
		if err != nil {
			return nil, nil, err
		}
		// If Wait fails, the checker has been replaced or closed, which the next round finds out.
		if snap := s.latest(doc); snap.version < version {
			snap.awaitEdit(ctx, time.Hour)
		} else if _, err := checker.Wait(ctx); err == nil {
			if snap, report := s.publish(doc); report != nil && report.Done {
				return snap, report, nil
			}
		}
	}
	return nil, nil, ctx.Err()
}
