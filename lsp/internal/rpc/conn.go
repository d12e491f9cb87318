// Package rpc is one end of a JSON-RPC connection with LSP's framing, on top of go.lsp.dev/jsonrpc2.
//
// A language server needs two things that pull apart: edits must be applied in
// the order in which they were sent, and no request may wait behind another. So
// a [Handler] has two stages. The first runs on the read loop, in wire order,
// and must neither block nor write: it applies an edit, or takes the snapshot
// that a request is about. It returns a [Task], which then runs concurrently and
// can be cancelled by the peer.
//
// What this adds to the library is that nothing a peer sends ends the connection. A malformed
// or oversized message gets an error response, and a panic fails only its own request.
package rpc

import (
	"bufio"
	"context"
	"errors"
	"io"

	"ecls/internal/outlet"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// RequestFailed is LSP's code for a well-formed request that could not be served.
const RequestFailed = jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed)

// ErrClosed is the outcome of a call that the peer can no longer answer.
var ErrClosed = errors.New("the connection is closed")

// A Handler is the ordered first stage of serving a request. A nil Task answers null.
type Handler func(*jsonrpc2.Request) (Task, error)

// A Task is the concurrent second stage of serving a request.
type Task func(context.Context) (any, error)

// A Conn serves the peer's requests, and sends requests of its own.
type Conn struct {
	peer   jsonrpc2.Conn
	stream *stream
	log    *zap.Logger
}

// NewConn returns a connection that reads nothing until Run is called. Closing
// in must unblock a read from it.
func NewConn(in io.ReadCloser, out io.Writer, log *zap.Logger) *Conn {
	wire := &stream{in: in, lines: bufio.NewReaderSize(in, maxHeaderLine), out: outlet.New(out), limit: MaxMessageSize}
	return &Conn{peer: jsonrpc2.NewConn(wire, jsonrpc2.WithCodec(codec{})), stream: wire, log: log}
}

// codec knows the protocol's unions and optional fields.
type codec struct{}

func (codec) Marshal(value any) ([]byte, error) {
	if encoded, ok := value.(jsonrpc2.RawMessage); ok {
		return encoded, nil
	}
	return protocol.Marshal(value)
}

func (codec) Unmarshal(data []byte, value any) error { return protocol.Unmarshal(data, value) }

// Run serves requests until the input or the context ends. It then cancels the
// tasks that are left, and waits for them. onRefusal hears of each message that could not be read.
func (c *Conn) Run(ctx context.Context, handle Handler, onRefusal func(reason error)) error {
	c.stream.open, c.stream.end = context.WithCancel(ctx)
	c.stream.onRefusal = onRefusal
	context.AfterFunc(c.stream.open, c.stream.hangUp)
	serve, cancel := jsonrpc2.CancelHandler(func(ctx context.Context, request *jsonrpc2.Request) (any, error) {
		return c.serve(ctx, request, handle)
	})
	c.peer.Go(context.WithoutCancel(ctx), func(served context.Context, request *jsonrpc2.Request) (any, error) {
		switch {
		case request.Method() == protocol.MethodCancelRequest && !request.IsCall():
			cancel(salvageID(request.Params()))
		case request.IsCall():
			// The library ends this context once it has written the response.
			c.stream.unanswered.Add(1)
			context.AfterFunc(served, c.stream.unanswered.Done)
			return serve(served, request)
		default:
			if _, err := serve(served, request); err != nil {
				c.log.Warn("notification failed", zap.String("method", request.Method()), zap.Error(err))
			}
		}
		return nil, nil
	})
	<-c.peer.Done()
	return c.stream.failure
}

// serve runs both stages. It leaves the read loop before it reports a failure of the first, since that means writing.
func (c *Conn) serve(ctx context.Context, request *jsonrpc2.Request, handle Handler) (jsonrpc2.RawMessage, error) {
	var task Task
	err := Guard(c.log, request.Method(), func() (err error) {
		task, err = handle(request)
		return err
	})
	if task == nil && !request.IsCall() {
		return nil, err
	}
	jsonrpc2.Async(ctx)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(c.stream.open, cancel)()

	encoded := []byte("null")
	if err == nil && task != nil {
		err = Guard(c.log, request.Method(), func() error {
			result, err := task(ctx)
			if err == nil {
				encoded, err = protocol.Marshal(result)
			}
			return err
		})
	}
	switch {
	case err == nil:
		return encoded, nil
	case ctx.Err() != nil:
		return nil, protocol.ErrRequestCancelled
	case errors.As(err, new(*jsonrpc2.Error)):
		return nil, err
	}
	return nil, jsonrpc2.NewError(RequestFailed, err.Error())
}

// Notify sends a notification. Nobody can act on its failure, so that is only logged.
func (c *Conn) Notify(method string, params any) {
	if err := c.peer.Notify(context.Background(), method, params); err != nil {
		c.log.Debug("notification not sent", zap.String("method", method), zap.Error(err))
	}
}

// Call sends a request and decodes its response into result, unless that is nil.
// If the context ends first, it asks the peer to cancel.
func (c *Conn) Call(ctx context.Context, method string, params, result any) error {
	id, err := c.peer.Call(ctx, method, params, result)
	if number, sent := id.Number(); sent && err != nil && ctx.Err() != nil {
		c.Notify(protocol.MethodCancelRequest, map[string]int64{"id": number})
		return context.Cause(ctx)
	}
	return err
}

// Invalid is the error for parameters that make no sense.
func Invalid(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, format, args...)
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
