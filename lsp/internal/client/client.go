// Package client is the editor as the server sees it: what it can do, its settings,
// and each way to reach its user. No other package sends anything but responses.
package client

import (
	"context"
	"sync"
	"sync/atomic"

	"ecls/lsp/internal/rpc"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// A Client is the editor at the other end of a connection. Whatever sends may wait, so none of it runs on the read loop.
type Client struct {
	// Capabilities are set once, by Learn.
	Capabilities
	// Warning, if not empty, is shown to the user at the start.
	Warning string

	conn       *rpc.Conn
	log        *zap.Logger
	lastToken  atomic.Int64
	cancellers sync.Map // of func(), by progress token
	told       sync.Map // the messages that are shown only once
	reports    sync.Map // the paths of the reports that were written
}

// New returns a client that has no capabilities yet.
func New(conn *rpc.Conn, log *zap.Logger) *Client { return &Client{conn: conn, log: log} }

// Notify sends a notification that needs no capability.
func (c *Client) Notify(method string, params any) { c.conn.Notify(method, params) }

// Greet follows the handshake.
func (c *Client) Greet(ctx context.Context) {
	if c.Warning != "" {
		c.Tell(protocol.MessageTypeWarning, c.Warning)
	}
	c.register(ctx)
}

// register asks for the notifications that a client sends only on request.
func (c *Client) register(ctx context.Context) {
	var wanted []protocol.Registration
	if c.Workspace.DidChangeWatchedFiles.DynamicRegistration {
		wanted = append(wanted, protocol.Registration{
			ID: "files", Method: protocol.MethodWorkspaceDidChangeWatchedFiles,
			RegisterOptions: protocol.LSPAny(`{"watchers":[{"globPattern":"**/*.{ec,eca,spec}"},{"globPattern":"**/easycrypt.project"}]}`),
		})
	}
	if c.Workspace.DidChangeConfiguration.DynamicRegistration {
		wanted = append(wanted, protocol.Registration{
			ID: "settings", Method: protocol.MethodWorkspaceDidChangeConfiguration,
			RegisterOptions: protocol.LSPAny(`{"section":"` + settingsSection + `"}`),
		})
	}
	if len(wanted) == 0 {
		return
	}
	if err := c.conn.Call(ctx, protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: wanted}, nil); err != nil {
		c.log.Debug("registration failed", zap.Error(err))
	}
}

// RefreshViews has the client ask again for what depends on the checker.
func (c *Client) RefreshViews(ctx context.Context) {
	for method, supported := range map[string]bool{
		protocol.MethodWorkspaceCodeLensRefresh:  c.Workspace.CodeLens.RefreshSupport,
		protocol.MethodWorkspaceInlayHintRefresh: c.Workspace.InlayHint.RefreshSupport,
	} {
		if !supported {
			continue
		}
		if err := c.ask(ctx, method, nil, nil); err != nil {
			c.log.Debug("refresh failed", zap.String("method", method), zap.Error(err))
		}
	}
}

// ask sends a request that the client answers by itself.
func (c *Client) ask(ctx context.Context, method string, params, result any) error {
	ctx, cancel := context.WithTimeout(ctx, AnswerPatience)
	defer cancel()
	return c.conn.Call(ctx, method, params, result)
}
