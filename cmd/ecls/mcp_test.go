package main

import (
	"context"
	"log"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/modelcontextprotocol/go-sdk/mcp"

	"ecls/internal/ectest"
)

type bearer string

func (b bearer) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.Header.Set("Authorization", "Bearer "+string(b))
	return http.DefaultTransport.RoundTrip(r)
}

func overHTTP(url, token string) mcp.Transport {
	return &mcp.StreamableClientTransport{Endpoint: url, HTTPClient: &http.Client{Transport: bearer(token)}}
}

func connect(ctx context.Context, transport mcp.Transport) (*mcp.ClientSession, error) {
	return mcp.NewClient(&mcp.Implementation{Name: "test"}, nil).Connect(ctx, transport, nil)
}

// scriptedAgent is a command agent that commits its arguments, tries to finish, and gives up until it is ended.
// Unlike those of the built-in prover, its questions to the checker never depend on the clock.
func scriptedAgent() {
	ctx := context.Background()
	session, err := connect(ctx, overHTTP(os.Getenv("ECLS_MCP_URL"), os.Getenv("ECLS_MCP_TOKEN")))
	if err != nil {
		log.Fatal(err)
	}
	submit := func(intent, tactic string) bool {
		result, err := session.CallTool(ctx, &mcp.CallToolParams{Name: "submit_proof_intent", Arguments: map[string]string{"intent": intent, "tactic": tactic}})
		return err == nil && !result.IsError
	}
	for _, tactic := range os.Args[1:] {
		submit("commit", tactic)
	}
	for isLive := submit("finish", ""); isLive; {
		isLive = submit("give_up", "")
	}
}

func expectOpenLemmas(t *testing.T, transport mcp.Transport) {
	t.Helper()
	session, err := connect(t.Context(), transport)
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	result, err := session.CallTool(t.Context(), &mcp.CallToolParams{Name: "list_open_lemmas", Arguments: map[string]string{"file": "Open.ec"}})
	if err != nil {
		t.Fatal(err)
	}
	if text := result.Content[0].(*mcp.TextContent).Text; text != "The file has 1 open lemma.\ntodo, line 1: admitted" {
		t.Errorf("got %q", text)
	}
}

func TestMCPServesItsWorkingDirectory(t *testing.T) {
	s := newSite(t, ectest.EasyCrypt(t), map[string]string{"Open.ec": "lemma todo : true.\nproof.\nadmitted.\n"})
	stdio := exec.CommandContext(t.Context(), "ecls", "mcp")
	stdio.Dir, stdio.Env = s.dir, s.environment()
	expectOpenLemmas(t, &mcp.CommandTransport{Command: stdio})

	t.Setenv("ECLS_MCP_TOKEN", "")
	server := s.start(s.dir, "mcp", "--http", "127.0.0.1:0")
	s.await(server, "Serving MCP at ")
	url := strings.TrimPrefix(server.lines.Text(), "Serving MCP at ")
	s.await(server, "Authorization: Bearer ")
	expectOpenLemmas(t, overHTTP(url, strings.TrimPrefix(server.lines.Text(), "Authorization: Bearer ")))
	s.check(server.Process.Signal(syscall.SIGTERM))
	s.finish(server, exitClean)
}
