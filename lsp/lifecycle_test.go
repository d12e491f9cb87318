package lsp

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"ecls/ecbridge"
	"ecls/internal/ectest"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/fake"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/session"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

func TestRequestsOutsideTheSessionAreRefused(t *testing.T) {
	s := &user{Editor: fake.Connect(t, serveWith(t, ecbridge.Options{NoProcess: true}), fake.Config{}), t: t}
	s.wantError("workspace/symbol", fake.Object{}, jsonrpc2.ServerNotInitialized, "initialize")
	s.Initialize()
	s.wantError("initialize", fake.Object{}, jsonrpc2.InvalidRequest, "already")
	s.Call("shutdown", nil, nil)
	s.wantError("workspace/symbol", fake.Object{}, jsonrpc2.InvalidRequest, "shut down")
	s.Notify("exit", nil)
	if err := s.Exited(); err != nil {
		t.Error(err)
	}
}

func TestExitWithoutShutdownIsAFailure(t *testing.T) {
	s := static(t, fake.Config{})
	s.Notify("exit", nil)
	if err := s.Exited(); !errors.Is(err, ErrNoShutdown) {
		t.Errorf("got %v", err)
	}
}

func TestTheServerEndsWithTheEditorsProcess(t *testing.T) {
	editor := exec.CommandContext(t.Context(), "cat")
	input, err := editor.StdinPipe()
	if err = errors.Join(err, editor.Start()); err != nil {
		t.Fatal(err)
	}
	s := static(t, fake.Config{ProcessID: editor.Process.Pid})
	s.open("A.ec", "op n = 1.\n").Diagnostics()
	if err := errors.Join(input.Close(), editor.Wait()); err != nil {
		t.Fatal(err)
	}
	if err := s.Exited(); !errors.Is(err, ErrNoShutdown) {
		t.Errorf("got %v", err)
	}
}

func TestBadRequestsNameTheirFault(t *testing.T) {
	s := static(t, fake.Config{})
	b := s.open("A.ec", "op n = 1.\nlemma l : true.\nproof. admitted.\n")
	const execute = "workspace/executeCommand"
	s.wantError("textDocument/moniker", b.At(0), jsonrpc2.MethodNotFound, "moniker")
	s.wantError("textDocument/hover", b.Whole(), jsonrpc2.InvalidParams, "position")
	s.wantError("textDocument/hover", with(b.Whole(), "position", "here"), jsonrpc2.InvalidParams, "malformed")
	s.wantError("textDocument/hover", []int{1}, jsonrpc2.InvalidParams, "malformed")
	s.wantError("textDocument/documentSymbol", fake.Object{}, jsonrpc2.InvalidParams, "URI")
	s.wantError("textDocument/documentSymbol", fake.Object{"uri": s.uri("notes.txt")}, rpc.RequestFailed, "not open")
	s.wantError("easycrypt/query", with(b.At(0), "kind", "undo"), jsonrpc2.InvalidParams, "print, search or locate")
	s.wantError("easycrypt/query", with(with(b.At(0), "kind", "print"), "text", "n. admit"), jsonrpc2.InvalidParams, "one name")
	s.wantError(execute, commandCall("easycrypt.nothing", nil), jsonrpc2.InvalidParams, "easycrypt.nothing")
	s.wantError(execute, commandCall(client.CommandProve, fake.Object{"uri": b.URI}), jsonrpc2.InvalidParams, "a position or a lemma")
	s.wantError(execute, commandCall(client.CommandProve, fake.Object{"uri": b.URI, "lemma": "m"}), jsonrpc2.InvalidParams, `"m"`)
	s.wantError(execute, commandCall(client.CommandProve, b.Place(0)), rpc.RequestFailed, "no lemma here")
	s.wantError(execute, commandCall(client.CommandCancel, fake.Object{"run": "r"}), jsonrpc2.InvalidParams, `no run "r"`)
	s.wantError(execute, commandCall(client.CommandSetMode, fake.Object{"uri": b.URI, "mode": "x"}), jsonrpc2.InvalidParams, "manual")

	s.Notify("$/unknown", nil)
	s.Notify("textDocument/didChange", fake.Object{"textDocument": fake.Object{"uri": s.uri("Closed.ec")}})
	s.awaitMessage("could not follow an edit")
	wantFindings(t, b, "admitted: admitted.")
}

// Every method gets odd parameters and positions. serveWith fails the test on a panic.
func TestNoRequestPanics(t *testing.T) {
	s := static(t, fake.Config{})
	routed := server{session: &session.Session{}}
	routed.route()
	for _, text := range []string{"", "(* open", "lemma l : 𝔽.\r\nproof. exact (f _\n", "\uFEFFrequire import A.B\rend"} {
		b := s.Open("untitled:odd", text)
		for _, position := range []fake.Object{{"line": 0, "character": 0}, {"line": 0, "character": 11}, {"line": 1, "character": 99}, {"line": 1 << 30, "character": 0}} {
			params := fake.Object{
				"uri": b.URI, "position": position, "positions": []any{position}, "newName": "x", "kind": "goals", "text": "done.",
				"range": fake.Object{"start": position, "end": fake.Object{"line": 0, "character": 1}},
			}
			for method := range routed.methods {
				if strings.Contains(method, "/") && !strings.Contains(method, "/did") {
					_ = s.Try(t.Context(), method, params, nil)
				}
			}
			for name := range routed.commands {
				_ = s.Try(t.Context(), "workspace/executeCommand", commandCall(name, params), nil)
			}
		}
		b.Close()
	}
	wantFindings(t, s.open("A.ec", "op n = 1.\n"))
}

func TestCapabilitiesThatAreMalformedCountAsAbsent(t *testing.T) {
	s := static(t, fake.Config{Capabilities: `{"workspace": [], "window": {"workDoneProgress": {}}}`, Encoding: "utf-32"})
	if got := s.Server.Capabilities.PositionEncoding; got != protocol.PositionEncodingKindUTF32 {
		t.Errorf("got the encoding %q", got)
	}
}

func TestAnUntrustedWorkspaceStartsNoProgram(t *testing.T) {
	program, trace := filepath.Join(t.TempDir(), "easycrypt"), filepath.Join(t.TempDir(), "ran")
	if err := ectest.WriteProgram(program, "#!/bin/sh\ntouch '"+trace+"'\n"); err != nil {
		t.Fatal(err)
	}
	s := start(t, ecbridge.Options{EasyCrypt: program}, fake.Config{Options: fake.Object{"staticOnly": true}})
	s.Configure(fake.Object{"staticOnly": false, "provers": []string{"Z3"}})
	b := s.open("A.ec", "lemma l : true.\nproof. admitted.\n")
	wantFindings(t, b, "admitted: admitted.")
	s.wantError("easycrypt/goals", b.At(b.After("proof.")), rpc.RequestFailed, "static")
	s.wantError("workspace/executeCommand", commandCall(client.CommandProve, b.Place(0)), rpc.RequestFailed, "static")
	s.Command(client.CommandRestart, nil, nil)
	s.Await("the status", func(state *fake.State) bool { return state.Status == "static" })
	s.Call("shutdown", nil, nil)
	if _, err := os.Stat(trace); err == nil {
		t.Error("the program was run")
	}
}

func TestAMissingCheckerIsReportedOnceAndStaticFeaturesWork(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "easycrypt")
	s := start(t, ecbridge.Options{EasyCrypt: missing}, fake.Config{})
	b := s.open("A.ec", "op n = 1.\nlemma l : n = 1.\nproof. admitted.\n")
	s.open("B.ec", "op m = 1.\n").Diagnostics()
	b.Replace("n = 1", "n = 2")
	wantFindings(t, b, "environment: op n = 2.", "admitted: admitted.")
	s.wantError("easycrypt/goals", b.At(b.After("proof.")), rpc.RequestFailed, missing)
	s.wantError("workspace/executeCommand", commandCall(client.CommandProve, b.Place(b.Find("lemma"))), rpc.RequestFailed, missing)

	var places []protocol.Location
	s.Call("textDocument/definition", b.At(b.Find("n = 1")), &places)
	var lenses []protocol.CodeLens
	s.Call("textDocument/codeLens", b.Whole(), &lenses)
	if len(places) != 1 || len(lenses) != 0 {
		t.Errorf("got the definitions %v and the lenses %v", places, lenses)
	}
	s.Await("the status", func(state *fake.State) bool { return state.Status == "unavailable" })
	s.Inspect(func(state *fake.State) {
		if state.Said(missing) != 1 {
			t.Errorf("got the messages %q", state.Messages)
		}
	})
}
