package agentd

import (
	"context"
	"io"
	"time"

	"ecls/agentd/internal/mcpserver"
	"ecls/agentd/internal/node"
	"ecls/agentd/internal/runlog"
)

const (
	// clientAgent is how a log names an MCP client.
	clientAgent = "MCP client"
	// clientBudget only ends a proof that its client has forgotten.
	clientBudget = 7 * 24 * time.Hour
)

// MCP describes a server of the Model Context Protocol.
type MCP struct {
	// Version is what the server tells clients.
	Version string
	// Dir is the working directory: clients may use the EasyCrypt files below it.
	Dir string
}

// ServeMCP answers one client on a pair of streams, until it hangs up or the context ends.
func (s *Service) ServeMCP(ctx context.Context, server MCP, in io.Reader, out io.Writer) error {
	return mcpserver.Serve(ctx, s.mcpConfig(server), in, out)
}

// ServeMCPOverHTTP answers the clients that send the token to a loopback
// address, until the context ends. It calls listening with the server's URL.
func (s *Service) ServeMCPOverHTTP(ctx context.Context, server MCP, address, token string, listening func(url string)) error {
	listener, err := mcpserver.Listen(ctx, address)
	if err != nil {
		return err
	}
	listening(mcpserver.URL(listener))
	return mcpserver.ServeHTTP(ctx, s.mcpConfig(server), listener, token)
}

func (s *Service) mcpConfig(server MCP) mcpserver.Config {
	// The client has its own caps, and when it gives up it means it.
	plan := runlog.Plan{Agents: []runlog.Member{{Name: clientAgent}}, Single: true, Budget: runlog.MillisOf(clientBudget), MaxGiveUps: 1}
	return mcpserver.Config{
		Bridge: s.bridge, Version: server.Version, Dir: server.Dir,
		Search: func(ctx context.Context, req Request, client node.Agent) Result {
			req.Agent = clientAgent
			return s.search(ctx, req, plan, s.config(map[string]node.Agent{clientAgent: client}, nil))
		},
	}
}
