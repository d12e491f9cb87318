package mcpserver

import (
	"context"
	"fmt"
	"net"

	"github.com/modelcontextprotocol/go-sdk/mcp"
	"github.com/sourcegraph/conc/panics"

	"ecls/agentd/internal/node"
)

// nodeReply is the structured content of open_proof and submit_proof_intent.
type nodeReply struct {
	Node string `json:"node"`
	node.Reply
	// View repeats the text, since some clients show a model the structured content alone.
	View string `json:"text"`
}

func replyResult(id string, reply node.Reply) *mcp.CallToolResult {
	return textResult(reply.Text, nodeReply{Node: id, Reply: reply, View: reply.Text})
}

func textResult(text string, structured any) *mcp.CallToolResult {
	return &mcp.CallToolResult{Content: []mcp.Content{&mcp.TextContent{Text: text}}, StructuredContent: structured}
}

func newServer(version, instructions string) *mcp.Server {
	return mcp.NewServer(&mcp.Implementation{Name: "ecls", Version: version},
		&mcp.ServerOptions{Instructions: instructions, Capabilities: &mcp.ServerCapabilities{}})
}

// toolHandler answers a call. Its error is shown to the model.
type toolHandler func(context.Context, *mcp.CallToolRequest) (*mcp.CallToolResult, error)

// addTool adds a tool whose errors and panics fail that call alone.
func addTool(server *mcp.Server, tool *mcp.Tool, handle toolHandler) {
	server.AddTool(tool, func(ctx context.Context, call *mcp.CallToolRequest) (result *mcp.CallToolResult, err error) {
		if panicked := panics.Try(func() { result, err = handle(ctx, call) }); panicked != nil {
			err = fmt.Errorf("internal error: %v", panicked.Value)
		}
		if err != nil {
			result = &mcp.CallToolResult{}
			result.SetError(err)
		}
		return result, nil
	})
}

func objectSchema(properties map[string]any, required ...string) map[string]any {
	return map[string]any{"type": "object", "properties": properties, "required": required}
}

func field(kind any, description string) map[string]any {
	return map[string]any{"type": kind, "description": description}
}

func intentTool(required ...string) *mcp.Tool {
	properties := node.SchemaProperties()
	properties["node"] = field("string", "the id that open_proof gave")
	return &mcp.Tool{
		Name: node.ToolName, Description: node.ToolDescription, InputSchema: objectSchema(properties, required...),
		Annotations: &mcp.ToolAnnotations{DestructiveHint: new(false), OpenWorldHint: new(false)},
	}
}

// ServeNode serves one node, and nothing else, until the context ends.
func ServeNode(ctx context.Context, n *node.Node, listener net.Listener, token string) error {
	server := newServer("1", "")
	addTool(server, intentTool("intent"), func(callCtx context.Context, call *mcp.CallToolRequest) (*mcp.CallToolResult, error) {
		in, err := node.ParseIntent(call.Params.Arguments)
		if err != nil {
			return nil, err
		}
		reply, err := submitWithin(callCtx, ctx, n, in)
		return replyResult(n.Branch(), reply), err
	})
	return serveHTTP(ctx, server, listener, token)
}

// submitWithin interrupts an intent when the client cancels its call or the branch ends.
func submitWithin(call, branch context.Context, n *node.Node, in node.Intent) (node.Reply, error) {
	ctx, cancel := context.WithCancel(call)
	defer cancel()
	defer context.AfterFunc(branch, cancel)()
	return n.Submit(ctx, in)
}
