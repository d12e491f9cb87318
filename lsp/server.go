// Package lsp is the language server: it translates between the Language Server
// Protocol and the layers below, and knows nothing about proofs.
//
// methods.go lists every method and command with the function that serves it,
// one file per feature. Each edit makes an immutable snapshot of its document. A
// request takes the snapshot that is current when it arrives and then runs
// concurrently, so no request waits for another or sees half an edit. Results that
// come later are pushed: publish.go follows the checker on each document, and
// prove.go and deliver.go follow a search until its proof is in the buffer.
//
// docs/protocol.md describes the server as its clients see it.
package lsp

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"sync"
	"sync/atomic"

	"ecls/agentd"
	"ecls/ecbridge"
	"ecls/lsp/internal/rpc"

	"github.com/sourcegraph/conc"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
)

// Options are the user's own choices, from the command line.
type Options struct {
	// Bridge configures the checker. The editor's settings replace its provers and
	// timeout, and the editor can turn NoProcess on. Its logger is also the server's.
	Bridge ecbridge.Options
	// Version is what the server calls itself.
	Version string
	// Warning, if not empty, is shown to the user at the start.
	Warning string
	// Cluster, if not nil, has workers do the searches.
	Cluster *agentd.Cluster
}

// ErrNoShutdown means that the editor left without asking the server to shut down.
// The protocol prescribes exit status 1 for that.
var ErrNoShutdown = errors.New("the editor left without a shutdown request")

// Serve serves one editor until it leaves or the context ends. Closing in must
// unblock a read from it. No checker outlives the call, and no goroutine, but for a
// write to out that an editor which has left never reads.
func Serve(ctx context.Context, in io.ReadCloser, out io.Writer, options Options) error {
	s := &server{
		options: options, log: cmp.Or(options.Bridge.Log, zap.NewNop()),
		documents: map[uri.URI]*document{}, configured: make(chan struct{}), activity: newSignal(),
	}
	close(s.configured)
	s.conn = rpc.NewConn(in, out, s.log)
	s.conn.OnRefusal = func(reason error) {
		s.tellOnce(protocol.MessageTypeError, "ecls: "+reason.Error()+". If that was an edit, close the file and open it again.")
	}
	connected, disconnect := context.WithCancel(ctx)
	defer disconnect()
	s.disconnect = disconnect
	s.life, s.end = context.WithCancel(connected)

	err := s.conn.Run(connected, s.handle)
	s.release()
	if err == nil && ctx.Err() == nil && s.phase != shutDown && (s.phase == serving || s.exited) {
		return ErrNoShutdown
	}
	return err
}

type server struct {
	options Options
	log     *zap.Logger
	conn    *rpc.Conn

	// life ends at shutdown, and with it all work in the background.
	life                 context.Context
	end, disconnect      context.CancelFunc
	background, retiring conc.WaitGroup
	greeted, released    sync.Once

	// phase and exited belong to the read loop. The fields after them are set once, by initialize.
	phase      phase
	exited     bool
	client     client
	root       string
	initial    json.RawMessage
	staticOnly bool

	// activity wakes the goroutine that reports on all documents together.
	activity   signal
	staleViews atomic.Bool
	// publishing and announcing keep notifications about documents and runs in order.
	publishing, announcing sync.Mutex
	lastToken              atomic.Int64
	cancellers             sync.Map // of func(), by progress token
	told                   sync.Map // the messages that are shown only once

	// mu guards the fields below, and those of documents. Nothing blocks while it is held.
	mu       sync.Mutex
	settings editorSettings
	// configured is closed when the last change of the settings has been applied.
	// No checking starts before the first, lest it run with the wrong provers.
	configured chan struct{}
	checking   bool
	engine     *engine
	folders    []string
	documents  map[uri.URI]*document
	runs       []*run
	reports    string

	spawning sync.Mutex
}

// spawn runs work in the background until shutdown. A panic ends only that work.
// It reports false, and does nothing, once the server is ending.
func (s *server) spawn(work func(context.Context)) bool {
	s.spawning.Lock()
	defer s.spawning.Unlock()
	if s.life.Err() != nil {
		return false
	}
	s.background.Go(func() { s.guard(func() { work(s.life) }) })
	return true
}

func (s *server) guard(work func()) {
	if err := rpc.Guard(s.log, "the background", func() error { work(); return nil }); err != nil {
		s.tellOnce(protocol.MessageTypeError, err.Error())
	}
}

// release ends all work and every checker, and waits for that.
func (s *server) release() {
	s.released.Do(func() {
		s.spawning.Lock()
		s.end()
		s.spawning.Unlock()
		s.background.Wait()
		s.retiring.Wait()
		if s.engine != nil {
			s.engine.bridge.Close()
		}
		if s.reports != "" {
			_ = os.RemoveAll(s.reports) // It is in the temporary folder, which is swept anyway.
		}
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
