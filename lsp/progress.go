package lsp

import (
	"context"
	"fmt"
	"time"

	"go.lsp.dev/protocol"
)

// answerPatience bounds the wait for an answer that a client gives without
// asking its user. Some clients never answer at all.
const answerPatience = 2 * time.Second

// A work is one progress bar in the client. Its methods do nothing on nil, which
// stands for a client that shows no progress. One goroutine uses it at a time.
type work struct {
	server *server
	token  string
	shown  workProgress
}

type workProgress struct {
	Kind        string                 `json:"kind"`
	Title       string                 `json:"title,omitempty"`
	Cancellable bool                   `json:"cancellable,omitzero"`
	Message     string                 `json:"message,omitempty"`
	Percentage  protocol.Optional[int] `json:"percentage,omitzero"`
}

// beginWork shows a progress bar. The user can cancel it unless cancel is nil.
func (s *server) beginWork(ctx context.Context, title string, cancel func()) *work {
	if !s.client.Window.WorkDoneProgress {
		return nil
	}
	w := &work{server: s, token: fmt.Sprintf("ecls-%d", s.lastToken.Add(1))}
	if s.ask(ctx, protocol.MethodWindowWorkDoneProgressCreate, map[string]string{"token": w.token}, nil) != nil {
		return nil
	}
	if cancel != nil {
		s.cancellers.Store(w.token, cancel)
	}
	w.send(workProgress{Kind: "begin", Title: title, Cancellable: cancel != nil, Percentage: protocol.NewOptional(0)})
	return w
}

func (w *work) report(message string, percentage int) {
	if now := (workProgress{Kind: "report", Message: message, Percentage: protocol.NewOptional(percentage)}); w != nil && now != w.shown {
		w.shown = now
		w.send(now)
	}
}

func (w *work) end(message string) {
	if w != nil {
		w.server.cancellers.Delete(w.token)
		w.send(workProgress{Kind: "end", Message: message})
	}
}

func (w *work) send(value workProgress) {
	w.server.conn.Notify(protocol.MethodProgress, map[string]any{"token": w.token, "value": value})
}

type cancelWorkParams struct {
	Token any `json:"token"`
}

func (s *server) cancelWork(params cancelWorkParams) (any, error) {
	if cancel, ok := s.cancellers.Load(fmt.Sprint(params.Token)); ok {
		cancel.(func())()
	}
	return nil, nil
}

// ask sends a request that the client answers by itself.
func (s *server) ask(ctx context.Context, method string, params, result any) error {
	ctx, cancel := context.WithTimeout(ctx, answerPatience)
	defer cancel()
	return s.conn.Call(ctx, method, params, result)
}
