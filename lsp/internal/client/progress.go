package client

import (
	"context"
	"fmt"
	"time"

	"go.lsp.dev/protocol"
)

// AnswerPatience bounds the wait for an answer that a client gives without
// asking its user. Some clients never answer at all.
const AnswerPatience = 2 * time.Second

// A Work is one progress bar in the client. Its methods do nothing on nil, which
// stands for a client that shows no progress. One goroutine uses it at a time.
type Work struct {
	client *Client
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

// BeginWork shows a progress bar. The user can cancel it unless cancel is nil.
func (c *Client) BeginWork(ctx context.Context, title string, cancel func()) *Work {
	if !c.Window.WorkDoneProgress {
		return nil
	}
	w := &Work{client: c, token: fmt.Sprintf("ecls-%d", c.lastToken.Add(1))}
	if c.ask(ctx, protocol.MethodWindowWorkDoneProgressCreate, map[string]string{"token": w.token}, nil) != nil {
		return nil
	}
	if cancel != nil {
		c.cancellers.Store(w.token, cancel)
	}
	w.send(workProgress{Kind: "begin", Title: title, Cancellable: cancel != nil, Percentage: protocol.NewOptional(0)})
	return w
}

func (w *Work) Report(message string, percentage int) {
	if now := (workProgress{Kind: "report", Message: message, Percentage: protocol.NewOptional(percentage)}); w != nil && now != w.shown {
		w.shown = now
		w.send(now)
	}
}

func (w *Work) End(message string) {
	if w != nil {
		w.client.cancellers.Delete(w.token)
		w.send(workProgress{Kind: "end", Message: message})
	}
}

func (w *Work) send(value workProgress) {
	w.client.conn.Notify(protocol.MethodProgress, map[string]any{"token": w.token, "value": value})
}

type cancelWorkParams struct {
	Token any `json:"token"`
}

// CancelWork serves a click on a progress bar's button.
func (c *Client) CancelWork(params cancelWorkParams) (any, error) {
	if cancel, ok := c.cancellers.Load(fmt.Sprint(params.Token)); ok {
		cancel.(func())()
	}
	return nil, nil
}
