package lsp

import (
	"encoding/json"
	"strings"

	"ecls/lsp/internal/fake"
	"ecls/lsp/internal/text"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// An action is a code action as the editor sees it.
type action struct {
	Title, Kind string
	IsPreferred bool
	Edit        *fake.WorkspaceEdit
	Command     json.RawMessage
	Arguments   []json.RawMessage
}

func (s *user) actions(b *fake.Buffer, offset int, only ...string) (actions []action) {
	s.t.Helper()
	var raw protocol.LSPAny
	s.Call("textDocument/codeAction", with(with(b.Whole(), "range", protocol.Range{Start: b.Position(offset), End: b.Position(offset)}),
		"context", fake.Object{"diagnostics": []any{}, "only": only}), &raw)
	if err := json.Unmarshal(raw, &actions); err != nil {
		s.t.Fatal(err)
	}
	return actions
}

// runAction does what an editor does with the first action whose title starts as given. It returns the run, if that starts one.
func (s *user) runAction(b *fake.Buffer, offset int, title string) string {
	s.t.Helper()
	actions := s.actions(b, offset)
	for _, chosen := range actions {
		if !strings.HasPrefix(chosen.Title, title) {
			continue
		}
		var result struct {
			Run string `json:"run"`
		}
		if chosen.Kind == "" { // A bare command.
			s.Call("workspace/executeCommand", fake.Object{"command": chosen.Command, "arguments": chosen.Arguments}, &result)
		} else if chosen.Edit == nil {
			s.Call("workspace/executeCommand", jsonrpc2.RawMessage(chosen.Command), &result)
		} else if err := s.Apply(*chosen.Edit); err != nil {
			s.t.Fatal(err)
		}
		return result.Run
	}
	s.t.Fatalf("no action %q is among %q", title, text.Each(actions, func(a action) string { return a.Title }))
	return ""
}

func rawArguments(command protocol.Command) []json.RawMessage {
	return text.Each(command.Arguments, func(argument protocol.LSPAny) json.RawMessage { return json.RawMessage(argument) })
}
