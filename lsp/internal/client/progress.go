package client

import (
	"context"
	"fmt"
	"time"

	"ecls/lsp/internal/text"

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
	// message and percentage are what the bar shows.
	message    string
	percentage int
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
	w.send(protocol.WorkDoneProgressBegin{Kind: "begin", Title: title, Cancellable: new(cancel != nil), Percentage: new(uint32(0))})
	return w
}

// Report moves the bar.
func (w *Work) Report(message string, percentage int) {
	if w != nil && (message != w.message || percentage != w.percentage) {
		w.message, w.percentage = message, percentage
		w.send(protocol.WorkDoneProgressReport{Kind: "report", Message: text.UnlessEmpty(message), Percentage: new(uint32(percentage))})
	}
}

// End removes the bar.
func (w *Work) End(message string) {
	if w != nil {
		w.client.cancellers.Delete(w.token)
		w.send(protocol.WorkDoneProgressEnd{Kind: "end", Message: text.UnlessEmpty(message)})
	}
}

func (w *Work) send(value any) {
	w.client.conn.Notify(protocol.MethodProgress, map[string]any{"token": w.token, "value": value})
}

// CancelWork serves a click on a progress bar's button.
func (c *Client) CancelWork(params protocol.WorkDoneProgressCancelParams) (any, error) {
	if cancel, ok := c.cancellers.Load(fmt.Sprint(params.Token)); ok {
		cancel.(func())()
	}
	return nil, nil
}
