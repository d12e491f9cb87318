package mcpserver

import (
	"context"
	"testing"

	"github.com/modelcontextprotocol/go-sdk/mcp"
)

func TestAPanicFailsItsCallAlone(t *testing.T) {
	server, calls := newServer("test", ""), 0
	addTool(server, &mcp.Tool{Name: "tool", InputSchema: objectSchema(map[string]any{}, "x")},
		func(context.Context, *mcp.CallToolRequest) (*mcp.CallToolResult, error) {
			if calls++; calls == 1 {
				panic("a bug")
			}
			return textResult("fine", nil), nil
		})
	near, far := mcp.NewInMemoryTransports()
	if _, err := server.Connect(t.Context(), far, nil); err != nil {
		t.Fatal(err)
	}
	client, err := mcp.NewClient(&mcp.Implementation{Name: "test"}, nil).Connect(t.Context(), near, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer client.Close()
	for _, want := range []string{"internal error: a bug", "fine"} {
		result, err := client.CallTool(t.Context(), &mcp.CallToolParams{Name: "tool"})
		if err != nil || result.IsError != (want != "fine") || result.Content[0].(*mcp.TextContent).Text != want {
			t.Errorf("got %+v, %v, want %q", result, err, want)
		}
	}
}
