// Package lsp is the language server: it translates between the Language Server
// Protocol and the layers below, and knows nothing about proofs.
//
// This package is only the wiring: methods.go lists every method and command with
// the function that serves it. A request takes the snapshot that is current when it
// arrives and then runs concurrently, so no request waits for another or sees half
// an edit. docs/architecture.md has the packages below, and docs/protocol.md
// describes the server as its clients see it.
package lsp

import (
	"cmp"
	"context"
	"errors"
	"io"

	"ecls/agentd"
	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/runs"
	"ecls/lsp/internal/session"

	"go.lsp.dev/protocol"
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
	connected, disconnect := context.WithCancel(ctx)
	defer disconnect()
	log := cmp.Or(options.Bridge.Log, zap.NewNop())
	conn := rpc.NewConn(in, out, log)
	editor := client.New(conn, log)
	editor.Warning = options.Warning
	docs := session.New(connected, editor, session.Options{Bridge: options.Bridge, Log: log})
	s := &server{release: options.Version, session: docs, runs: runs.New(docs, options.Cluster, log), disconnect: disconnect}
	s.route()

	err := conn.Run(connected, s.handle, func(reason error) {
		log.Warn("refused a message", zap.Error(reason))
		editor.TellOnce(protocol.MessageTypeError, "ecls: "+reason.Error()+". If that was an edit, close the file and open it again.")
	})
	docs.Close()
	if err == nil && ctx.Err() == nil && s.phase != shutDown && (s.phase == serving || s.exited) {
		return ErrNoShutdown
	}
	return err
}

type server struct {
	release           string
	session           *session.Session
	runs              *runs.Runs
	methods, commands map[string]route
	disconnect        context.CancelFunc

	// phase and exited belong to the read loop.
	phase  phase
	exited bool
}
