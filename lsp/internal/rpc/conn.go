// Package rpc is one end of a JSON-RPC connection with LSP's framing.
//
// A language server needs two things that pull apart: edits must be applied in
// the order in which they were sent, and no request may wait behind another. So
// a [Handler] has two stages. The first runs on the read loop, in wire order,
// and must neither block nor write: it applies an edit, or takes the snapshot
// that a request is about. It returns a [Task], which then runs concurrently and
// can be cancelled by the peer.
//
// Nothing that a peer sends ends the connection. A malformed or oversized
// message gets an error response, and a panic fails only its own request.
package rpc

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"ecls/internal/outlet"

	"github.com/sourcegraph/conc"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// A Request is an incoming request or notification.
type Request struct {
	Method string
	Params json.RawMessage
	// IsCall says whether the peer waits for a response.
	IsCall bool
}

// A Handler is the ordered first stage of serving a request. A nil Task answers null.
type Handler func(Request) (Task, error)

// A Task is the concurrent second stage of serving a request.
type Task func(context.Context) (any, error)

// A Conn serves the peer's requests, and sends requests of its own.
type Conn struct {
	// OnRefusal, if set before Run, hears of each message that could not be read.
	OnRefusal func(reason error)

	in    io.ReadCloser
	out   *outlet.Writer
	limit int
	log   *zap.Logger
	tasks conc.WaitGroup
	ended chan struct{}

	mu      sync.Mutex
	lastID  int64
	awaited map[jsonrpc2.ID]chan *jsonrpc2.Response
	serving map[jsonrpc2.ID]context.CancelCauseFunc
}

// NewConn returns a connection that does nothing until Run is called. Closing
// in must unblock a read from it.
func NewConn(in io.ReadCloser, out io.Writer, log *zap.Logger) *Conn {
	return &Conn{
		in: in, out: outlet.New(out), log: log, limit: MaxMessageSize,
		ended:   make(chan struct{}),
		awaited: map[jsonrpc2.ID]chan *jsonrpc2.Response{},
		serving: map[jsonrpc2.ID]context.CancelCauseFunc{},
	}
}

// Run serves requests until the input or the context ends. It then cancels the
// tasks that are left, and waits for them.
func (c *Conn) Run(ctx context.Context, handle Handler) error {
	ctx, cancel := context.WithCancel(ctx)
	defer c.tasks.Wait()
	defer cancel()
	defer close(c.ended)
	c.tasks.Go(func() {
		<-ctx.Done()
		c.out.HangUp()
		_ = c.in.Close() // Only to unblock the read.
	})

	in := bufio.NewReaderSize(c.in, maxHeaderLine)
	for ctx.Err() == nil {
		err := c.receive(ctx, in, handle)
		if refused, ok := errors.AsType[*refusal](err); ok {
			c.tasks.Go(func() { c.refuse(refused) })
		} else if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			break
		} else if err != nil && ctx.Err() == nil {
			return fmt.Errorf("reading from the editor: %w", err)
		}
	}
	return nil
}

func (c *Conn) receive(ctx context.Context, in *bufio.Reader, handle Handler) error {
	body, err := readFrame(in, c.limit)
	if err != nil {
		return err
	}
	message, err := decode(body)
	switch message := message.(type) {
	case *jsonrpc2.Response:
		c.deliver(message)
	case *jsonrpc2.Call:
		c.serveCall(ctx, message, handle)
	case *jsonrpc2.Notification:
		c.serveNotification(ctx, message, handle)
	}
	return err
}

func (c *Conn) refuse(refused *refusal) {
	c.log.Warn("refused a message", zap.Error(refused))
	c.respond(refused.id, nil, refused.reason)
	if c.OnRefusal != nil {
		c.OnRefusal(refused)
	}
}

func (c *Conn) serveCall(ctx context.Context, call *jsonrpc2.Call, handle Handler) {
	request := Request{Method: call.Method(), Params: json.RawMessage(call.Params()), IsCall: true}
	task := c.prepare(request, handle)
	ctx, cancel := context.WithCancelCause(ctx)
	c.mu.Lock()
	c.serving[call.ID()] = cancel
	c.mu.Unlock()

	c.tasks.Go(func() {
		defer cancel(nil)
		result, err := c.perform(ctx, request.Method, task)
		if err != nil && ctx.Err() != nil {
			err = protocol.ErrRequestCancelled
		}
		c.mu.Lock()
		delete(c.serving, call.ID())
		c.mu.Unlock()
		c.respond(call.ID(), result, err)
	})
}

func (c *Conn) serveNotification(ctx context.Context, note *jsonrpc2.Notification, handle Handler) {
	if note.Method() == protocol.MethodCancelRequest {
		c.cancel(salvageID(note.Params()))
		return
	}
	task := c.prepare(Request{Method: note.Method(), Params: json.RawMessage(note.Params())}, handle)
	if task == nil {
		return
	}
	c.tasks.Go(func() {
		if _, err := c.perform(ctx, note.Method(), task); err != nil && ctx.Err() == nil {
			c.log.Warn("notification failed", zap.String("method", note.Method()), zap.Error(err))
		}
	})
}

func (c *Conn) cancel(id jsonrpc2.ID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if cancel, ok := c.serving[id]; ok {
		cancel(protocol.ErrRequestCancelled)
	}
}

// prepare runs the first stage. Its failure becomes a task, since reporting it
// means writing, which the read loop must not wait for.
func (c *Conn) prepare(request Request, handle Handler) (task Task) {
	err := Guard(c.log, request.Method, func() (err error) {
		task, err = handle(request)
		return err
	})
	if err != nil {
		return func(context.Context) (any, error) { return nil, err }
	}
	return task
}

// perform runs the second stage, and encodes its result.
func (c *Conn) perform(ctx context.Context, method string, task Task) (encoded []byte, err error) {
	if task == nil {
		return []byte("null"), nil
	}
	err = Guard(c.log, method, func() error {
		result, err := task(ctx)
		if err == nil {
			encoded, err = protocol.Marshal(result)
		}
		return err
	})
	return encoded, err
}

// Guard runs work, and turns a panic in it into an internal error.
func Guard(log *zap.Logger, name string, work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			log.Error("panic", zap.String("in", name), zap.Any("cause", cause), zap.StackSkip("stack", 1))
			err = jsonrpc2.Errorf(jsonrpc2.InternalError,
				"internal error in %s: %v. This is a bug in ecls: the server's log has the details.", name, cause)
		}
	}()
	return work()
}
