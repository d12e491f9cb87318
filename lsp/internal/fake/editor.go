// Package fake is an editor for the language server's tests.
//
// It shares nothing with the server: it has its own framing, counts positions
// its own way, and passes every message through a second implementation of LSP
// (see conformance.go). It also fails the test when the server uses a capability
// that the editor did not announce. Tests never sleep: they [Editor.Await] a
// condition on what the editor has heard.
package fake

import (
	"context"
	"encoding/json"
	"io"
	"sync"
	"testing"
	"time"

	"github.com/sourcegraph/conc"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// patience only turns a hang into a failure: no test waits for it to pass.
const patience = 3 * time.Minute

// Object is a JSON object.
type Object = map[string]any

// A Server serves one editor until the input ends or the editor asks it to exit.
type Server func(ctx context.Context, in io.ReadCloser, out io.Writer) error

// Config describes an editor.
type Config struct {
	// Capabilities is the JSON of the client's capabilities: Full, Eglot or Bare.
	Capabilities string
	// Encoding is the only position encoding offered. Empty offers none.
	Encoding string
	// Root is the workspace folder, if any.
	Root string
	// Options are the initialization options.
	Options Object
	// ProcessID is the editor's process, if it names one.
	ProcessID int
}

// An Editor is connected to one server.
type Editor struct {
	// Server is what the server announced.
	Server protocol.InitializeResult

	t       testing.TB
	config  Config
	conn    jsonrpc2.Conn
	serving conc.WaitGroup
	exited  chan struct{}
	exitErr error

	// editing keeps versions in order when the test and the server edit at once.
	editing sync.Mutex

	mu           sync.Mutex
	changed      *sync.Cond
	state        State
	hooks        Hooks
	lastVersions map[string]int
}

// Connect starts a server without initializing it. The test's cleanup disconnects it.
func Connect(t testing.TB, serve Server, config Config) *Editor {
	t.Helper()
	if config.Capabilities == "" {
		config.Capabilities = Full
	}
	e := &Editor{t: t, config: config, exited: make(chan struct{}), state: newState(), lastVersions: map[string]int{}}
	e.changed = sync.NewCond(&e.mu)
	serverIn, toServer := io.Pipe()
	fromServer, serverOut := io.Pipe()
	e.serving.Go(func() {
		defer close(e.exited)
		e.exitErr = serve(context.Background(), serverIn, serverOut)
		_, _ = serverOut.Close(), serverIn.Close()
	})
	e.conn = jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(pipes{fromServer, toServer}))
	e.conn.Go(context.Background(), e.hear)
	t.Cleanup(func() {
		_ = toServer.Close()
		e.serving.Wait()
		<-e.conn.Done()
	})
	return e
}

type pipes struct {
	io.ReadCloser
	out io.WriteCloser
}

func (p pipes) Write(data []byte) (int, error) { return p.out.Write(data) }

func (p pipes) Close() error {
	_ = p.out.Close()
	return p.ReadCloser.Close()
}

// Start connects to a server and initializes it.
func Start(t testing.TB, serve Server, config Config) *Editor {
	t.Helper()
	e := Connect(t, serve, config)
	e.Initialize()
	return e
}

// Initialize performs the handshake.
func (e *Editor) Initialize() {
	e.t.Helper()
	var capabilities Object
	if err := json.Unmarshal([]byte(e.config.Capabilities), &capabilities); err != nil {
		e.t.Fatal(err)
	}
	if e.config.Encoding != "" {
		capabilities["general"] = Object{"positionEncodings": []string{e.config.Encoding}}
	}
	params := Object{"processId": nil, "rootUri": nil, "capabilities": capabilities, "initializationOptions": e.config.Options}
	if e.config.Root != "" {
		params["rootUri"] = uri.File(e.config.Root)
	}
	if e.config.ProcessID != 0 {
		params["processId"] = e.config.ProcessID
	}
	e.Call("initialize", params, &e.Server)
	e.Notify("initialized", Object{})
}

// Exited waits for the server to end, and returns its error.
func (e *Editor) Exited() error {
	e.t.Helper()
	select {
	case <-e.exited:
	case <-time.After(patience):
		e.t.Fatal("the server did not exit")
	}
	return e.exitErr
}

// Notify sends a notification.
func (e *Editor) Notify(method string, params any) {
	e.t.Helper()
	if err := e.conn.Notify(context.Background(), method, params); err != nil {
		e.t.Errorf("%s: %v", method, err)
	}
}

// Call sends a request that must succeed, and decodes its result unless that is nil.
func (e *Editor) Call(method string, params, result any) {
	e.t.Helper()
	if err := e.Try(context.Background(), method, params, result); err != nil {
		e.t.Fatalf("%s: %v", method, err)
	}
}

// Try sends a request that may fail. If the context ends, it cancels the request.
func (e *Editor) Try(ctx context.Context, method string, params, result any) error {
	e.t.Helper()
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var raw jsonrpc2.RawMessage
	id, err := e.conn.Call(ctx, method, params, &raw)
	if number, ok := id.Number(); ok && ctx.Err() != nil {
		e.Notify("$/cancelRequest", Object{"id": number})
	}
	if err != nil || len(raw) == 0 {
		return err
	}
	e.conform(method, raw)
	if result == nil {
		return nil
	}
	return protocol.Unmarshal(raw, result)
}

// Command executes a command that must succeed.
func (e *Editor) Command(name string, argument, result any) {
	e.t.Helper()
	e.Call("workspace/executeCommand", Object{"command": name, "arguments": []any{argument}}, result)
}

// Await returns once the condition holds. The condition runs under the editor's
// lock, so it may copy out of the state but must not call the editor.
func (e *Editor) Await(what string, holds func(*State) bool) {
	e.t.Helper()
	expired := false
	timer := time.AfterFunc(patience, func() { e.update(func(*State) { expired = true }) })
	defer timer.Stop()
	e.mu.Lock()
	defer e.mu.Unlock()
	for !holds(&e.state) {
		if expired {
			e.t.Fatalf("gave up waiting for %s; messages so far: %q", what, e.state.Messages)
		}
		e.changed.Wait()
	}
}

// Inspect looks at the state as it is now.
func (e *Editor) Inspect(look func(*State)) {
	e.mu.Lock()
	defer e.mu.Unlock()
	look(&e.state)
}

func (e *Editor) update(change func(*State)) {
	e.Inspect(change)
	e.changed.Broadcast()
}
