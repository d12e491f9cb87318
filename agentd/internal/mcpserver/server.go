// Package mcpserver lets a client of the Model Context Protocol be the agent.
//
// Each proof that a client opens is an ordinary search, with its own log and
// gate, whose only agent hands its node to the client. [ServeNode] is the same
// intent tool for one node of a larger search.
//
// A client reaches EasyCrypt files inside a fence and nothing else. The one
// write is apply_proof, which takes a node and no text.
package mcpserver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"path/filepath"
	"sync"

	"github.com/modelcontextprotocol/go-sdk/mcp"
	"github.com/sourcegraph/conc"

	"ecls/agentd/internal/fence"
	"ecls/agentd/internal/job"
	"ecls/agentd/internal/node"
	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/outlet"
	"ecls/internal/sourcefile"
)

// Config is what a server works with.
type Config struct {
	Bridge  *ecbridge.Bridge
	Version string
	// Dir is the working directory.
	Dir string
	// Search runs a search with one agent, which ends when that agent returns.
	Search func(ctx context.Context, req job.Request, agent node.Agent) job.Result
}

// Serve answers one client on a pair of streams, until it hangs up or the context ends.
func Serve(ctx context.Context, config Config, in io.Reader, out io.Writer) error {
	s := start(ctx, config)
	defer s.close()
	replies := outlet.New(out)
	defer context.AfterFunc(ctx, replies.HangUp)()
	return s.mcp.Run(ctx, streamTransport(in, replies))
}

// ServeHTTP answers the clients that send the token, until the context ends.
func ServeHTTP(ctx context.Context, config Config, listener net.Listener, token string) error {
	s := start(ctx, config)
	defer s.close()
	return serveHTTP(ctx, s.mcp, listener, token)
}

// server owns the searches that clients drive.
type server struct {
	Config
	mcp      *mcp.Server
	life     context.Context
	end      context.CancelFunc
	searches conc.WaitGroup

	mu sync.Mutex
	// recent is in order of last use.
	recent []*proof
	opened int

	// writing lets one apply_proof at a time read and replace a file.
	writing sync.Mutex
}

func (s *server) close() {
	s.end()
	s.searches.Wait()
}

const workflow = "\n\nStart with list_open_lemmas or open_proof. After finish says proved, apply_proof writes the proof into its file."

func start(ctx context.Context, config Config) *server {
	s := &server{Config: config, mcp: newServer(config.Version, node.Instructions+workflow)}
	s.life, s.end = context.WithCancel(ctx)
	file := field("string", "an .ec or .eca file: absolute, or relative to the server's working directory")
	readOnly := &mcp.ToolAnnotations{ReadOnlyHint: true, OpenWorldHint: new(false)}
	addTool(s.mcp, &mcp.Tool{
		Name: "open_proof", Annotations: readOnly,
		Description: "Start a new proof of a lemma, and see its goal. Gives the node id for " + node.ToolName + ". The file is not changed.",
		InputSchema: objectSchema(map[string]any{
			"file":        file,
			"lemma":       field("string", "a name, a qualified name or a line number"),
			"hide_proofs": field("boolean", "keep every existing proof out of what the read intent shows"),
		}, "file", "lemma"),
	}, s.withFile(s.openProof))
	addTool(s.mcp, intentTool("node", "intent"), s.submitIntent)
	addTool(s.mcp, &mcp.Tool{
		Name: "check_file", Annotations: readOnly,
		Description: "Check a file with EasyCrypt. Gives every error and warning, and the status of each lemma.",
		InputSchema: objectSchema(map[string]any{"file": file}, "file"),
	}, s.withFile(s.checkFile))
	addTool(s.mcp, &mcp.Tool{
		Name: "list_open_lemmas", Annotations: readOnly,
		Description: "List the lemmas of a file whose proofs are admitted, empty or failing.",
		InputSchema: objectSchema(map[string]any{"file": file}, "file"),
	}, s.withFile(s.listOpenLemmas))
	addTool(s.mcp, &mcp.Tool{
		Name: "apply_proof", Annotations: &mcp.ToolAnnotations{IdempotentHint: true, OpenWorldHint: new(false)},
		Description: "Write a node's proof into its file, in place of the old one. The node must be proved.",
		InputSchema: objectSchema(map[string]any{"node": field("string", "the id that open_proof gave")}, "node"),
	}, s.applyProof)
	return s
}

// arguments are those of every tool but the intent's.
type arguments struct {
	File string `json:"file"`
	// Lemma is text, or a number for a line.
	Lemma      any    `json:"lemma"`
	HideProofs bool   `json:"hide_proofs"`
	Node       string `json:"node"`
}

func parseArguments(call *mcp.CallToolRequest) (args arguments, err error) {
	if err := json.Unmarshal(call.Params.Arguments, &args); err != nil {
		return args, fmt.Errorf("the arguments do not fit the tool's schema: %w", err)
	}
	return args, nil
}

// withFile gives a tool its file, which must be inside the fence.
func (s *server) withFile(handle func(context.Context, *sourcefile.File, arguments) (*mcp.CallToolResult, error)) toolHandler {
	return func(ctx context.Context, call *mcp.CallToolRequest) (*mcp.CallToolResult, error) {
		args, err := parseArguments(call)
		if err != nil {
			return nil, err
		} else if args.File == "" {
			return nil, errors.New("`file` is required")
		}
		roots, asked := rootsOf(call)
		within := fence.Fence{Trees: append([]string{s.Dir}, roots...)}
		for _, dir := range s.loadPath(ctx).Dirs {
			within.Folders = append(within.Folders, dir.Path)
		}
		if args.File, err = within.Resolve(args.File); err == nil {
			file, err := sourcefile.Read(args.File)
			if err != nil {
				return nil, err
			}
			return handle(ctx, file, args)
		}
		// The roots are asked for afresh each time, so that one which was withdrawn stays withdrawn.
		if capabilities := call.ClientCapabilities(); !asked && capabilities != nil && capabilities.RootsV2 != nil { //nolint:staticcheck // Clients still use roots.
			return &mcp.CallToolResult{InputRequests: mcp.InputRequestMap{"roots": &mcp.ListRootsParams{}}}, nil //nolint:staticcheck // As above.
		}
		return nil, err
	}
}

// loadPath is that of the working directory. A file's own would let any file in.
func (s *server) loadPath(ctx context.Context) compiler.LoadPath {
	return s.Bridge.LoadPath(ctx, filepath.Join(s.Dir, "Any.ec"))
}

//nolint:staticcheck // Clients still use roots.
func rootsOf(call *mcp.CallToolRequest) (dirs []string, asked bool) {
	answer, ok := call.Params.InputResponses["roots"].(*mcp.ListRootsResult)
	if !ok {
		return nil, len(call.Params.InputResponses) > 0
	}
	for _, root := range answer.Roots {
		if u, err := url.Parse(root.URI); err == nil && u.Scheme == "file" && u.Path != "" {
			dirs = append(dirs, u.Path)
		}
	}
	return dirs, true
}
