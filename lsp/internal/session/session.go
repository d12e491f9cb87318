// Package session holds the editor's open documents and the engine that checks them.
//
// Each edit makes an immutable [Snapshot], which is all that a feature sees. The
// methods that serve notifications run on the read loop, and never wait. What has
// to wait, for the client or the disk, is queued as a chore.
package session

import (
	"context"
	"encoding/json"
	"sync"
	"sync/atomic"

	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/rpc"

	"github.com/sourcegraph/conc"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
)

// Options are the user's own choices.
type Options struct {
	Bridge ecbridge.Options
	Log    *zap.Logger
}

// A Session is the documents of one editor.
type Session struct {
	Client *client.Client

	options Options
	// life ends at shutdown, and with it all work in the background.
	life                 context.Context
	end                  context.CancelFunc
	background, retiring conc.WaitGroup
	greeted, closed      sync.Once
	spawning             sync.Mutex

	// These are set once, by Initialize.
	root       string
	initial    json.RawMessage
	staticOnly bool

	// activity wakes the goroutine that reports on all documents together.
	activity   signal
	staleViews atomic.Bool
	// staleFiles is set while a look at the disk is queued.
	staleFiles atomic.Bool

	// mu guards the fields below, and those of documents. Nothing blocks while it is held.
	mu       sync.Mutex
	settings client.Settings
	// choresDone is closed when the last chore that was queued has been done.
	choresDone chan struct{}
	// checking is false until the settings are known, lest the checker run with the wrong provers.
	checking  bool
	engine    *Engine
	folders   []string
	documents map[uri.URI]*Document
	// publishers has the last document of each name whose publisher is still at work.
	publishers map[uri.URI]*Document
}

// New returns a session that must be initialized before use, and closed after.
func New(ctx context.Context, editor *client.Client, options Options) *Session {
	s := &Session{
		Client: editor, options: options, activity: newSignal(), choresDone: make(chan struct{}),
		documents: map[uri.URI]*Document{}, publishers: map[uri.URI]*Document{},
	}
	close(s.choresDone)
	s.life, s.end = context.WithCancel(ctx)
	return s
}

// Initialize takes the workspace's folders and the editor's initialization options.
func (s *Session) Initialize(folders []string, options json.RawMessage) {
	s.initial, s.staticOnly = options, s.options.Bridge.NoProcess || client.WantsStaticOnly(options)
	if s.folders = folders; len(folders) > 0 {
		s.root = folders[0]
	}
	// Bad values are reported after the handshake, with those of the configuration section.
	s.settings, _ = client.DefaultSettings().Overlay(options)
	s.engine = s.startEngine()
}

// Begin marks the first moment at which the server may send requests.
func (s *Session) Begin() {
	s.greeted.Do(func() {
		s.Go(s.Client.Greet)
		s.Go(s.followActivity)
		s.reconfigure(nil)
	})
}

// Go runs work in the background until shutdown. A panic ends only that work.
// It reports false, and does nothing, once the session is ending.
func (s *Session) Go(work func(context.Context)) bool {
	s.spawning.Lock()
	defer s.spawning.Unlock()
	if s.life.Err() != nil {
		return false
	}
	s.background.Go(func() { s.Guard(func() { work(s.life) }) })
	return true
}

// Guard runs work, and tells the user if it panics.
func (s *Session) Guard(work func()) {
	if err := rpc.Guard(s.options.Log, "the background", func() error { work(); return nil }); err != nil {
		s.Client.TellOnce(protocol.MessageTypeError, err.Error())
	}
}

// queue does a chore off the read loop, after those before it. Later requests for the checker wait for it.
func (s *Session) queue(chore func(context.Context)) {
	s.mu.Lock()
	previous, done := s.choresDone, make(chan struct{})
	s.choresDone = done
	s.mu.Unlock()
	s.Go(func(ctx context.Context) {
		defer close(done)
		<-previous
		chore(ctx)
	})
}

// awaitChores returns once every change of the settings or the disk so far has been applied.
func (s *Session) awaitChores(ctx context.Context) error {
	s.mu.Lock()
	done := s.choresDone
	s.mu.Unlock()
	select {
	case <-done:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-s.life.Done():
		return rpc.ErrClosed
	}
}

// Close ends all work and every checker, and waits for that.
func (s *Session) Close() {
	s.closed.Do(func() {
		s.spawning.Lock()
		s.end()
		s.spawning.Unlock()
		s.background.Wait()
		s.retiring.Wait()
		if s.engine != nil {
			s.engine.Close()
		}
		s.Client.RemoveReports()
	})
}

// A signal wakes one goroutine. Raising it never blocks, and many raises wake it once.
type signal chan struct{}

func newSignal() signal { return make(signal, 1) }

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}
