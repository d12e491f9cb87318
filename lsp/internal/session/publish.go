package session

import (
	"context"
	"reflect"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/text"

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

// A publisher tells the client what the checker finds in one document. It is the
// only one to do so, which keeps the notifications in order without a lock.
type publisher struct {
	changed signal
	// asked takes requests to publish at once.
	asked chan chan<- checked
	// done is closed when the diagnostics have been withdrawn.
	done chan struct{}

	// The rest is what the client was last told, and belongs to the publisher's goroutine.
	version     int32
	diagnostics []protocol.Diagnostic // nil before the first publication
	progress    fileProgress
}

func newPublisher() publisher {
	return publisher{changed: newSignal(), asked: make(chan chan<- checked), done: make(chan struct{})}
}

// checked is a snapshot with its report, which is nil if the checker has nothing on it yet.
type checked struct {
	snap   *Snapshot
	report *ecbridge.Report
}

type fileProgress struct {
	TextDocument struct {
		URI     text.URI `json:"uri"`
		Version int32    `json:"version"`
	} `json:"textDocument"`
	Processing []processing    `json:"processing"`
	Mode       client.Mode     `json:"mode"`
	Checked    *protocol.Range `json:"checked,omitzero"`
}

type processing struct {
	Range protocol.Range `json:"range"`
	Kind  string         `json:"kind"`
}

// startPublisher runs under the lock. A file that is opened again waits until its last diagnostics are withdrawn.
func (s *Session) startPublisher(key uri.URI, doc *Document) {
	previous := s.publishers[key]
	s.publishers[key] = doc
	s.Go(func(context.Context) {
		defer close(doc.publisher.done)
		if previous != nil {
			<-previous.publisher.done
			previous = nil
		}
		s.keepPublishing(doc)
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.publishers[key] == doc {
			delete(s.publishers, key)
		}
	})
}

// keepPublishing follows the checker's work on a document until it is closed.
func (s *Session) keepPublishing(doc *Document) {
	defer s.withdraw(doc)
	for {
		var answer chan<- checked
		select {
		case <-doc.publisher.changed:
		case answer = <-doc.publisher.asked:
		case <-doc.Life.Done():
			return
		}
		snap := doc.Latest()
		report := snap.Report()
		if report != nil {
			s.Guard(func() { s.publish(snap, report) })
		}
		if answer != nil {
			answer <- checked{snap, report}
		} else if time.Since(snap.made) > promptPeriod && (report == nil || !report.Done) {
			snap.awaitEdit(doc.Life, updatePause)
		}
	}
}

// publish tells the client what has changed.
func (s *Session) publish(snap *Snapshot, report *ecbridge.Report) {
	doc, last := snap.Doc, &snap.Doc.publisher
	// The final word on a version goes out even if it is unchanged, for clients that wait for it.
	diagnostics := text.Each(report.Diagnostics, snap.Diagnostic)
	changed := len(diagnostics)+len(last.diagnostics) > 0 && !reflect.DeepEqual(diagnostics, last.diagnostics)
	if changed || report.Done && (last.diagnostics == nil || last.version != snap.Version) {
		last.version, last.diagnostics = snap.Version, diagnostics
		s.Client.Notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
			URI: uri.URI(snap.URI), Version: protocol.NewOptional(snap.Version), Diagnostics: diagnostics,
		})
	}
	if progress := newFileProgress(snap, report, doc.currentLimit()); !reflect.DeepEqual(progress, last.progress) {
		last.progress = progress
		s.Client.Notify(methodFileProgress, progress)
	}
	if report.Fault != nil {
		s.Client.TellOnce(protocol.MessageTypeError, report.Fault.Error())
	}
	if replaced := s.Bridge().Replacements(); len(replaced) > 0 && !replaced[0].Chosen {
		s.Client.TellOnceAbout("provers", protocol.MessageTypeWarning, "ecls is "+replaced[0].String()+". To choose others, use the setting `provers`.")
	}
	if proof := snap.Src.ProofAt(int(doc.cursor.Load())); proof != nil && !IsBeingChecked(report, proof) {
		doc.reached.Store(int64(proof.Start))
	}
	s.noteActivity(doc, report)
}

func newFileProgress(snap *Snapshot, report *ecbridge.Report, limit int) fileProgress {
	progress := fileProgress{Processing: []processing{}, Mode: modeOf(limit)}
	progress.TextDocument.URI, progress.TextDocument.Version = snap.URI, snap.Version
	for _, span := range report.Running {
		progress.Processing = append(progress.Processing, processing{snap.RangeOf(span), "running"})
	}
	for _, span := range report.Pending {
		progress.Processing = append(progress.Processing, processing{snap.RangeOf(span), "pending"})
	}
	if limit != noLimit {
		progress.Checked = new(snap.RangeOf(compiler.Span{End: checkedEnd(snap.Src, report, limit)}))
	}
	return progress
}

// withdraw clears the diagnostics of a closed document, which nothing would keep true.
func (s *Session) withdraw(doc *Document) {
	if s.life.Err() != nil {
		return
	}
	defer s.activity.raise()
	last, name := &doc.publisher, doc.Latest().URI
	if len(last.diagnostics) > 0 {
		s.Client.Notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
			URI: uri.URI(name), Diagnostics: []protocol.Diagnostic{},
		})
	}
	if len(last.progress.Processing) > 0 {
		last.progress.Processing = []processing{}
		s.Client.Notify(methodFileProgress, last.progress)
	}
}

// AwaitChecked returns once the final diagnostics of a version, or of a later one, have been published.
func (doc *Document) AwaitChecked(ctx context.Context, version int32) (*Snapshot, *ecbridge.Report, error) {
	for ctx.Err() == nil {
		checker, err := doc.Checker(ctx)
		if err != nil {
			return nil, nil, err
		}
		// If Wait fails, the checker has been replaced or closed, which the next round finds out.
		if snap := doc.Latest(); snap.Version < version {
			snap.awaitEdit(ctx, time.Hour)
		} else if _, err := checker.Wait(ctx); err == nil {
			if told := doc.publishNow(ctx); told.report != nil && told.report.Done {
				return told.snap, told.report, nil
			}
		}
	}
	return nil, nil, ctx.Err()
}

// publishNow returns what the client has been told, or nothing if the document or the context ends first.
func (doc *Document) publishNow(ctx context.Context) checked {
	answer := make(chan checked, 1)
	select {
	case doc.publisher.asked <- answer:
		return <-answer
	case <-doc.Life.Done():
	case <-ctx.Done():
	}
	return checked{}
}
