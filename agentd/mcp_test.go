package agentd

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/modelcontextprotocol/go-sdk/mcp"
	"github.com/sourcegraph/conc"

	"ecls/internal/settings"
)

// serve starts the stdio server in dir, and returns the client's ends of its streams.
func (f *fixture) serve(dir string) (io.ReadCloser, io.WriteCloser) {
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	var server conc.WaitGroup
	server.Go(func() { _ = f.ServeMCP(f.t.Context(), MCP{Version: "test", Dir: dir}, serverIn, serverOut) })
	f.t.Cleanup(func() {
		serverIn.Close()
		serverOut.Close()
		server.Wait()
	})
	return clientIn, clientOut
}

type client struct {
	t *testing.T
	*mcp.ClientSession
}

func (f *fixture) connect(dir string, roots ...string) client {
	in, out := f.serve(dir)
	c := mcp.NewClient(&mcp.Implementation{Name: "test"}, nil)
	for _, root := range roots {
		c.AddRoots(&mcp.Root{URI: "file://" + root}) //nolint:staticcheck // Clients still use roots.
	}
	return client{f.t, must(c.Connect(f.t.Context(), &mcp.IOTransport{Reader: in, Writer: out}, nil))}
}

type toolAnswer struct {
	Node, Status, Proof string
	Accepted            bool
	State               struct{ Goals []struct{ Layer string } }
	text                string
	failed              bool
}

// call takes the tool's arguments as names and values in turn.
func (c client) call(tool string, fields ...any) (a toolAnswer) {
	arguments := map[string]any{}
	for i := 0; i < len(fields); i += 2 {
		arguments[fields[i].(string)] = fields[i+1]
	}
	result := must(c.CallTool(c.t.Context(), &mcp.CallToolParams{Name: tool, Arguments: arguments}))
	must(0, json.Unmarshal(must(json.Marshal(result.StructuredContent)), &a))
	a.text, a.failed = result.Content[0].(*mcp.TextContent).Text, result.IsError
	return a
}

// expect submits an intent, and checks whether it is accepted and what its text holds.
func (c client) expect(node string, accepted bool, text, intent string, fields ...any) toolAnswer {
	c.t.Helper()
	a := c.call("submit_proof_intent", append(fields, "node", node, "intent", intent)...)
	if a.Accepted != accepted || !strings.Contains(a.text, text) {
		c.t.Errorf("%s %v: want accepted=%v and %q, got %+v", intent, fields, accepted, text, a)
	}
	return a
}

func TestAClientProvesALemmaAndAppliesIt(t *testing.T) {
	f := newFixture(t)
	c := f.connect(filepath.Dir(f.path))
	expectIn(t, c.call("list_open_lemmas", "file", "Count.ec").text, "4 open lemmas", "two_spec, line 30: admitted")
	opened := c.call("open_proof", "file", "Count.ec", "lemma", "two_spec", "hide_proofs", true)
	n := opened.Node
	if opened.Status != "open" || opened.State.Goals[0].Layer != "judgement" {
		t.Fatalf("got %+v", opened)
	}

	expectIn(t, opened.text, "Count.n = m + 1].\n\nTo prove")

	c.expect(n, true, "live    step_spec", "commit", "tactic", "proc")
	c.expect(n, true, "Lost: step_spec", "probe", "tactic", "inline *.")
	c.expect(n, false, "binding missing for step_spec", "commit", "tactic", "call step_spec.")
	c.expect(n, false, "Kept the 1 sentence", "commit", "tactic", "inline *. call (step_spec 1).")
	c.expect(n, true, "`inline *.`: accepted, then undone", "undo", "checkpoint", 1)
	c.expect(n, false, "script has 1 sentence", "undo", "steps", 2)
	c.expect(n, true, "Count.n = m", "inspect", "name", "Count, step_spec")
	c.expect(n, true, "limit_positive", "search", "pattern", "0 < limit")
	c.expect(n, true, "Count.n = m + 1]. (* proof hidden *)", "read")
	c.expect(n, false, "outside", "read", "file", "../Other.ec")
	c.expect(n, false, "1 goal left", "finish")
	c.expect(n, false, "not an intent", "prove_it")
	if a := c.expect(n, true, "finish", "commit", "tactic", strings.TrimPrefix(twoSpecProof, "proc.")); a.Status != "closed" || !c.call("apply_proof", "node", n).failed {
		t.Fatalf("a closed proof is %+v, and must not be applied", a)
	}
	c.expect(n, true, "[5] by auto.", "workbench")
	if a := c.expect(n, true, "Proved", "finish"); a.Status != "proved" || a.Proof != twoSpecProof || a.Node != n {
		t.Fatalf("got %+v", a)
	}

	// An edit to the proof itself is never overwritten. One above it is gated again.
	for _, edited := range []struct{ text, want string }{
		{strings.Replace(f.text, "proof.\nadmitted.", "proof.\nproc.\nadmitted.", 1), "has been edited"},
		{strings.Replace(f.text, "res = 2", "res = 3", 1), "does not pass"},
		{"(* new *)\n" + f.text, "is now in"},
	} {
		must(0, os.WriteFile(f.path, []byte(edited.text), 0o600))
		expectIn(t, c.call("apply_proof", "node", n).text, edited.want)
	}
	expectIn(t, string(must(os.ReadFile(f.path))), "(* new *)", "proof.\n"+twoSpecProof+"\nqed.")
	expectIn(t, c.call("check_file", "file", f.path).text, "2 of 5 lemmas are proved", "[admitted]")
}

func TestAFinishedProofIsGatedAgainWhenARequiredFileChanges(t *testing.T) {
	f := newFixture(t)
	dir := filepath.Dir(f.path)
	write := func(name, text string) { must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600)) }
	write("Defs.ec", "op p = true.")
	write("Claim.ec", "require import Defs.\nlemma claim : p.\nproof.\nadmitted.\n")
	c := f.connect(dir)
	n := c.call("open_proof", "file", "Claim.ec", "lemma", "claim").Node
	c.expect(n, true, "", "commit", "tactic", "by rewrite /p.")
	c.expect(n, true, "Proved", "finish")

	write("Defs.ec", "op p = false.")
	if a := c.expect(n, false, "now refuses", "finish"); a.Status == "proved" || !c.call("apply_proof", "node", n).failed {
		t.Errorf("the proof still counts: %+v", a)
	}
	write("Defs.ec", "op p = true. (* again *)")
	c.expect(n, true, "Proved", "finish")
	expectIn(t, c.call("apply_proof", "node", n).text, "is now in")
}

func TestAClosedGoalIsReusedAndGivingUpReports(t *testing.T) {
	f := newFixture(t)
	c := f.connect(filepath.Dir(f.path))
	n := c.call("open_proof", "file", "Count.ec", "lemma", 39).Node
	c.expect(n, true, "", "commit", "tactic", "move=> hp hq; split. exact hp.")
	c.expect(n, true, "", "undo", "checkpoint", 0)
	c.expect(n, true, "has closed this goal", "commit", "tactic", "move=> hp hq. split.")
	c.expect(n, true, "exact hp.", "auto")
	if a := c.expect(n, true, "lemma both_goal1 (p : bool) (q : bool) :\n      p =>\n      q =>\n      q.", "give_up"); a.Status != "given_up" {
		t.Errorf("got %+v", a)
	}
	c.expect(n, false, "given up", "commit", "tactic", "done.")
}

func TestClientsStayInsideTheirFiles(t *testing.T) {
	f := newFixture(t)
	elsewhere := t.TempDir()
	must(0, os.Symlink(f.path, filepath.Join(elsewhere, "Link.ec")))
	c := f.connect(elsewhere)
	for _, tool := range []string{"open_proof", "check_file", "list_open_lemmas"} {
		for _, file := range []string{f.path, "Link.ec"} {
			if a := c.call(tool, "file", file, "lemma", "both"); !a.failed || !strings.Contains(a.text, "outside") {
				t.Errorf("%s %s: got %+v", tool, file, a)
			}
		}
	}
	expectIn(t, f.connect(elsewhere, filepath.Dir(f.path)).call("open_proof", "file", f.path, "lemma", "absent").text, "no lemma named")
}

func TestMalformedMessagesGetErrorsAndTheServerGoesOn(t *testing.T) {
	f := &fixture{t: t, Service: New(Options{CacheDir: t.TempDir()})}
	in, out := f.serve(t.TempDir())
	answers := bufio.NewReader(in)
	for _, exchange := range [][2]string{
		{`{"jsonrpc": "2.0", "id": 1, "meth`, "-32700"},
		{"\xff\x00", "-32700"},
		{`[]`, "-32600"},
		{`{"id": {}, "method": "ping"}`, `"id":null`},
		{`{"id": 2, "method": "ping"}`, `"id":2`},
		{`"` + strings.Repeat("x", 5<<20) + `"`, "at most"},
		{`{"jsonrpc": "2.0", "id": 3, "method": "initialize", "params": {"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "t", "version": "1"}}}`, "ecls"},
		{`{"jsonrpc": "2.0", "id": 4, "method": "tools/call", "params": {"name": "submit_proof_intent", "arguments": {"node": 7}}}`, "schema"},
		{`{"jsonrpc": "2.0", "id": 5, "method": "tools/call", "params": {"name": "apply_proof", "arguments": {"node": "n9"}}}`, "no node"},
		{`{"jsonrpc": "2.0", "id": 6, "method": "tools/call", "params": {"name": "shell"}}`, "-32602"},
	} {
		must(io.WriteString(out, exchange[0]+"\n"))
		expectIn(t, must(answers.ReadString('\n')), exchange[1])
	}
}

// The children of a dead client keep its pipe open, and nobody reads it.
func TestTheServerEndsThoughItsOutputIsFull(t *testing.T) {
	for _, cancelled := range []bool{false, true} {
		unread, out := io.Pipe()
		in, client := io.Pipe()
		ctx, cancel := context.WithCancel(t.Context())
		ended := make(chan error)
		go func() { ended <- New(Options{CacheDir: t.TempDir()}).ServeMCP(ctx, MCP{Dir: t.TempDir()}, in, out) }()
		must(io.WriteString(client, `{"jsonrpc": "2.0", "id": 1, "method": "ping"}`+"\n"))
		must(unread.Read(make([]byte, 1))) // The answer is now on its way, and stays so.
		if cancelled {
			cancel()
		} else {
			client.Close()
		}
		if err := <-ended; cancelled && !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		cancel()
		client.Close()
		unread.Close()
	}
}

func TestHTTPNeedsTheTokenAndALocalOrigin(t *testing.T) {
	service := New(Options{CacheDir: t.TempDir()})
	if err := service.ServeMCPOverHTTP(t.Context(), MCP{}, ":0", "secret", nil); err == nil {
		t.Error("the server listens beyond loopback")
	}
	ctx, stop := context.WithCancel(t.Context())
	urls := make(chan string)
	var server conc.WaitGroup
	defer server.Wait()
	defer stop()
	server.Go(func() {
		must(0, service.ServeMCPOverHTTP(ctx, MCP{}, "127.0.0.1:0", "secret", func(url string) { urls <- url }))
	})
	url := <-urls
	for _, c := range []struct {
		token, origin string
		status        int
	}{
		{"secret", "", 200}, {"secret", "http://localhost:3000", 200},
		{"", "", 401}, {"secre", "", 401}, {"secret", "https://example.org", 403}, {"secret", "null", 403},
	} {
		body := `{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"protocolVersion": "2025-06-18"}}`
		request := must(http.NewRequestWithContext(ctx, http.MethodPost, url, strings.NewReader(body)))
		request.Header = http.Header{
			"Authorization": {"Bearer " + c.token}, "Origin": {c.origin},
			"Content-Type": {"application/json"}, "Accept": {"application/json, text/event-stream"},
		}
		response := must(http.DefaultClient.Do(request))
		if response.Body.Close(); response.StatusCode != c.status {
			t.Errorf("%+v: got %s", c, response.Status)
		}
	}
}

// TestCodingAgent is no test of its own: it is the program that TestACommandAgent starts.
func TestCodingAgent(t *testing.T) {
	if os.Getenv("ECLS_MCP_URL") == "" {
		return
	}
	var config struct {
		MCPServers map[string]struct {
			URL     string
			Headers map[string]string
		}
	}
	must(0, json.Unmarshal(must(os.ReadFile(os.Args[len(os.Args)-1])), &config))
	server := config.MCPServers["ecls"]
	transport := &mcp.StreamableClientTransport{Endpoint: server.URL, HTTPClient: &http.Client{Transport: authorization(server.Headers["Authorization"])}}
	c := client{t, must(mcp.NewClient(&mcp.Implementation{Name: "coder"}, nil).Connect(t.Context(), transport, nil))}
	if tools := must(c.ListTools(t.Context(), nil)).Tools; len(tools) != 1 {
		t.Fatalf("a private endpoint has %d tools", len(tools))
	}
	// The first time it stops halfway, and the second it picks up from the workbench.
	if strings.Contains(string(must(io.ReadAll(os.Stdin))), "[1] proc.") {
		c.expect("", true, "No goal is left", "commit", "tactic", strings.TrimPrefix(twoSpecProof, "proc."))
	} else {
		c.expect("", true, "step_spec", "commit", "tactic", "proc.")
	}
}

type authorization string

func (a authorization) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.Header.Set("Authorization", string(a))
	return http.DefaultTransport.RoundTrip(r)
}

func TestACommandAgent(t *testing.T) {
	f := newFixture(t)
	t.Setenv("SOME_API_KEY", "secret-of-the-user")
	for name, command := range map[string][]string{
		"coder":  {must(os.Executable()), "-test.run=^TestCodingAgent$", "{config}"},
		"liar":   {"sh", "-c", "echo Proved."},
		"broken": {"sh", "-c", "echo no login for $SOME_API_KEY; exit 3"},
	} {
		f.settings.Agents[name] = settings.Agent{Kind: settings.Command, Command: command}
	}
	if result := f.prove(Request{Lemma: "two_spec", Agent: "coder"}); result.Status != Proved || result.Proof != twoSpecProof {
		t.Errorf("got %+v", result)
	}
	if result := f.prove(Request{Lemma: "two_spec", Agent: "liar"}); result.Status != Unproved {
		t.Errorf("got %+v", result)
	}
	if result := f.prove(Request{Lemma: "two_spec", Agent: "broken"}); result.Status != Failed || !strings.HasSuffix(result.Reason, "no login for [SOME_API_KEY]") {
		t.Errorf("got %+v", result)
	}
}
