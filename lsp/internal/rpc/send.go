package rpc

import (
	"context"
	"errors"
	"fmt"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// RequestFailed is LSP's code for a well-formed request that could not be served.
const RequestFailed = jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed)

// ErrClosed is the outcome of a call that the peer can no longer answer.
var ErrClosed = errors.New("the connection is closed")

// Notify sends a notification. Nobody can act on its failure, so that is only logged.
func (c *Conn) Notify(method string, params any) {
	encoded, err := encodeParams(params)
	if err == nil {
		err = writeFrame(c.out, jsonrpc2.NewNotification(method, encoded))
	}
	if err != nil {
		c.log.Debug("notification not sent", zap.String("method", method), zap.Error(err))
	}
}

// Call sends a request and decodes its response into result, unless that is nil.
// If the context ends first, it asks the peer to cancel.
func (c *Conn) Call(ctx context.Context, method string, params, result any) error {
	encoded, err := encodeParams(params)
	if err != nil {
		return fmt.Errorf("encoding %s: %w", method, err)
	}
	number, answer := c.expect()
	id := jsonrpc2.NewNumberID(number)
	defer c.forget(id)
	if err := writeFrame(c.out, jsonrpc2.NewCall(id, method, encoded)); err != nil {
		return err
	}
	select {
	case response := <-answer:
		if response.Err() != nil || result == nil {
			return response.Err()
		}
		return protocol.Unmarshal(response.Result(), result)
	case <-ctx.Done():
		c.Notify(protocol.MethodCancelRequest, map[string]int64{"id": number})
		return context.Cause(ctx)
	case <-c.ended:
		return ErrClosed
	}
}

func encodeParams(params any) ([]byte, error) {
	if params == nil {
		return nil, nil
	}
	return protocol.Marshal(params)
}

func (c *Conn) expect() (int64, <-chan *jsonrpc2.Response) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lastID++
	answer := make(chan *jsonrpc2.Response, 1)
	c.awaited[jsonrpc2.NewNumberID(c.lastID)] = answer
	return c.lastID, answer
}

func (c *Conn) forget(id jsonrpc2.ID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.awaited, id)
}

func (c *Conn) deliver(response *jsonrpc2.Response) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if answer, ok := c.awaited[response.ID()]; ok {
		delete(c.awaited, response.ID())
		answer <- response
	}
}

func (c *Conn) respond(id jsonrpc2.ID, result []byte, failure error) {
	if _, coded := errors.AsType[*jsonrpc2.Error](failure); failure != nil && !coded {
		failure = jsonrpc2.NewError(RequestFailed, failure.Error())
	}
	if err := writeFrame(c.out, jsonrpc2.NewResponse(id, result, failure)); err != nil {
		c.log.Debug("response not sent", zap.Error(err))
	}
}

// Invalid is the error for parameters that make no sense.
func Invalid(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, format, args...)
}
