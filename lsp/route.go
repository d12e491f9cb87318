package lsp

import (
	"context"
	"encoding/json"

	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

// A route serves one method or command. It runs on the read loop, so it sees
// every edit that was sent before the request, and none that was sent after.
type route func(docs *session.Session, params json.RawMessage) (rpc.Task, error)

func decode[P any](params json.RawMessage) (decoded P, err error) {
	if len(params) > 0 {
		if err := protocol.Unmarshal(params, &decoded); err != nil {
			return decoded, rpc.Invalid("malformed parameters: %v", err)
		}
	}
	return decoded, nil
}

// inOrder serves a message wholly on the read loop, so apply must not block.
func inOrder[P, R any](apply func(P) (R, error)) route {
	return func(docs *session.Session, params json.RawMessage) (rpc.Task, error) {
		decoded, err := decode[P](params)
		if err != nil {
			return nil, err
		}
		result, err := apply(decoded)
		if err != nil || any(result) == nil {
			return nil, err
		}
		return func(context.Context) (any, error) { return result, nil }, nil
	}
}

// concurrently serves a message that is about no particular version of a document.
func concurrently[P, R any](serve func(context.Context, *session.Session, P) (R, error)) route {
	return func(docs *session.Session, params json.RawMessage) (rpc.Task, error) {
		decoded, err := decode[P](params)
		return func(ctx context.Context) (any, error) { return serve(ctx, docs, decoded) }, err
	}
}

// onDocument serves a request about the version of a document that is current when it arrives.
func onDocument[P, R any](serve func(context.Context, *session.Snapshot, P) (R, error)) route {
	return func(docs *session.Session, params json.RawMessage) (rpc.Task, error) {
		target, err := decode[text.Address](params)
		if err != nil {
			return nil, err
		}
		decoded, err := decode[P](params)
		if err != nil {
			return nil, err
		}
		load, err := docs.Loader(target.Document())
		return func(ctx context.Context) (any, error) {
			snap, err := load()
			if err != nil {
				return nil, err
			}
			return serve(ctx, snap, decoded)
		}, err
	}
}

// atPlace is onDocument for a request that needs a position.
func atPlace[P, R any](serve func(context.Context, session.Place, P) (R, error)) route {
	return func(docs *session.Session, params json.RawMessage) (rpc.Task, error) {
		target, err := decode[text.Address](params)
		if err == nil && target.Position == nil {
			err = rpc.Invalid("the parameters lack a position")
		}
		if err != nil {
			return nil, err
		}
		return onDocument(func(ctx context.Context, snap *session.Snapshot, decoded P) (R, error) {
			return serve(ctx, snap.Place(snap.Offset(*target.Position)), decoded)
		})(docs, params)
	}
}
