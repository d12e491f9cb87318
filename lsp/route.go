package lsp

import (
	"cmp"
	"context"
	"encoding/json"

	"ecls/lsp/internal/rpc"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// A route serves one method or command. It runs on the read loop, so it sees
// every edit that was sent before the request, and none that was sent after.
type route func(s *server, params json.RawMessage) (rpc.Task, error)

// none stands for parameters that a handler does not read.
type none struct{}

// A place is an offset in one version of a document.
type place struct {
	*snapshot
	at int
}

// An address is how requests and commands name a document, and a position in it.
type address struct {
	TextDocument struct {
		URI documentURI `json:"uri"`
	} `json:"textDocument"`
	URI      documentURI        `json:"uri"`
	Position *protocol.Position `json:"position"`
}

func (a address) uri() documentURI { return cmp.Or(a.TextDocument.URI, a.URI) }

func decode[P any](params json.RawMessage) (decoded P, err error) {
	if len(params) > 0 {
		if err := protocol.Unmarshal(params, &decoded); err != nil {
			return decoded, invalid("malformed parameters: %v", err)
		}
	}
	return decoded, nil
}

func invalid(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, format, args...)
}

// inOrder serves a message wholly on the read loop, so apply must not block.
func inOrder[P any](apply func(*server, P) (any, error)) route {
	return func(s *server, params json.RawMessage) (rpc.Task, error) {
		decoded, err := decode[P](params)
		if err != nil {
			return nil, err
		}
		result, err := apply(s, decoded)
		if result == nil {
			return nil, err
		}
		return func(context.Context) (any, error) { return result, err }, nil
	}
}

// concurrently serves a message that is about no particular version of a document.
func concurrently[P, R any](serve func(*server, context.Context, P) (R, error)) route {
	return func(s *server, params json.RawMessage) (rpc.Task, error) {
		decoded, err := decode[P](params)
		return func(ctx context.Context) (any, error) { return serve(s, ctx, decoded) }, err
	}
}

// onDocument serves a request about the version of a document that is current when it arrives.
func onDocument[P, R any](serve func(*server, context.Context, *snapshot, P) (R, error)) route {
	return func(s *server, params json.RawMessage) (rpc.Task, error) {
		target, err := decode[address](params)
		if err != nil {
			return nil, err
		}
		decoded, err := decode[P](params)
		if err != nil {
			return nil, err
		}
		load, err := s.snapshotLoader(target.uri())
		return func(ctx context.Context) (any, error) {
			snap, err := load()
			if err != nil {
				return nil, err
			}
			return serve(s, ctx, snap, decoded)
		}, err
	}
}

// atPlace is onDocument for a request that needs a position.
func atPlace[P, R any](serve func(*server, context.Context, place, P) (R, error)) route {
	return func(s *server, params json.RawMessage) (rpc.Task, error) {
		target, err := decode[address](params)
		if err == nil && target.Position == nil {
			err = invalid("the parameters lack a position")
		}
		if err != nil {
			return nil, err
		}
		return onDocument(func(s *server, ctx context.Context, snap *snapshot, decoded P) (R, error) {
			return serve(s, ctx, place{snap, snap.offset(*target.Position)}, decoded)
		})(s, params)
	}
}
