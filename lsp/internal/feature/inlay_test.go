package feature

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
	"testing"

	"ecls/ecbridge"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/session"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

func notify[P any](t *testing.T, handle func(P) (any, error), params string) {
	t.Helper()
	var decoded P
	err := json.Unmarshal([]byte(params), &decoded)
	if err == nil {
		_, err = handle(decoded)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestInlayHintsAreNeverForAnOlderVersion(t *testing.T) {
	// The editor never answers, so the request waits for the settings until the edit comes.
	editor := client.New(rpc.NewConn(io.NopCloser(strings.NewReader("")), io.Discard, zap.NewNop()), zap.NewNop())
	editor.Workspace.Configuration = true
	docs := session.New(t.Context(), editor, session.Options{Bridge: ecbridge.Options{NoProcess: true, NoCache: true}, Log: zap.NewNop()})
	docs.Initialize(nil, nil)
	defer docs.Close()
	notify(t, docs.DidOpen, `{"textDocument": {"uri": "untitled:a", "version": 1}}`)
	open, _ := docs.Documents("")
	old, answered := open[0].Latest(), make(chan error)
	go func() {
		_, err := InlayHints(t.Context(), old, rangeParams{})
		answered <- err
	}()
	notify(t, docs.DidChange, `{"textDocument": {"uri": "untitled:a", "version": 2}}`)
	if err := <-answered; !errors.Is(err, protocol.ErrContentModified) {
		t.Errorf("got %v", err)
	}
}
