package lsp

import (
	"encoding/json"
	"strings"
	"testing"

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
		if chosen.Edit == nil {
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

func TestAMissingBindingIsFixedByACheckedEdit(t *testing.T) {
	s := live(t, fake.Config{Capabilities: fake.Eglot})
	b := s.open("Twin.ec", strings.Replace(sample(t, "Twin.ec"), "exact (twice_eq P Q I f_eq)", "exact twice_eq", 1))
	wantText(t, string(b.Diagnostics()[0].Message.(protocol.String)), "binding missing for twice_eq")
	fix := s.actions(b, b.Find("+ exact"), "quickfix")[0]
	if fix.Edit == nil || strings.Contains(fix.Title, "unchecked") || s.Apply(*fix.Edit) != nil {
		t.Fatalf("got %+v", fix)
	}
	wantFindings(t, b)
}

func TestAClientWithoutActionLiteralsGetsFixesAsCommands(t *testing.T) {
	s := static(t, fake.Config{Capabilities: `{"workspace": {"applyEdit": true}}`})
	b := s.open("A.ec", `module type T = { proc f() : unit }.
axiom ends (M <: T) : islossless M.f.
lemma l (P <: T) : islossless P.f.
proof. conseq ends. qed.
`)
	at := b.Position(b.Find("conseq ends"))
	b.Diagnostics()
	var commands []protocol.Command
	s.Call("textDocument/codeAction", with(b.Whole(), "range", protocol.Range{Start: at, End: at}), &commands)
	if len(commands) == 0 {
		t.Fatal("there is no fix")
	}
	wantText(t, commands[0].Title, "unchecked")
	s.Call("workspace/executeCommand", fake.Object{"command": commands[0].Command, "arguments": rawArguments(commands[0])}, nil)
	s.Await("the edit", func(state *fake.State) bool { return state.Heard["workspace/applyEdit"] == 1 })
	wantText(t, b.Text(), "conseq (ends P)")
}
