package lsp

import (
	"context"
	"encoding/json"

	"ecls/lsp/internal/rpc"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// A phase is how far the connection has come.
type phase int

const (
	starting phase = iota
	serving
	shutDown
)

// handle routes a message, if the protocol allows it in this phase.
func (s *server) handle(request rpc.Request) (rpc.Task, error) {
	serve, known := methods[request.Method]
	switch {
	case request.Method == protocol.MethodExit:
		s.exited = true
		s.disconnect()
		return nil, nil
	case s.phase == starting && request.Method != protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	case s.phase == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	case known:
		return serve(s, request.Params)
	case request.IsCall:
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "ecls has no method %q", request.Method)
	}
	return nil, nil
}

type initializeParams struct {
	ProcessID    int               `json:"processId"`
	RootPath     string            `json:"rootPath"`
	RootURI      documentURI       `json:"rootUri"`
	Folders      []workspaceFolder `json:"workspaceFolders"`
	Options      json.RawMessage   `json:"initializationOptions"`
	Capabilities json.RawMessage   `json:"capabilities"`
}

func (s *server) initialize(params initializeParams) (any, error) {
	if s.phase != starting {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	}
	client, err := newClient(params.Capabilities)
	if err != nil {
		s.log.Warn("some of the client's capabilities are malformed, and count as absent", zap.Error(err))
	}
	s.phase, s.client, s.initial = serving, client, params.Options
	s.staticOnly = s.options.Bridge.NoProcess || wantsStaticOnly(params.Options)

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.folders = params.folders(); len(s.folders) > 0 {
		s.root = s.folders[0]
	}
	// Bad values are reported after the handshake, with those of the configuration section.
	s.settings, _ = defaultSettings().overlay(s.initial)
	s.engine = s.startEngine()
	s.spawn(func(ctx context.Context) { s.watchEditor(ctx, params.ProcessID) })
	return &protocol.InitializeResult{
		Capabilities: s.capabilities(),
		ServerInfo:   protocol.ServerInfo{Name: "ecls", Version: protocol.NewOptional(s.options.Version)},
	}, nil
}

func (p initializeParams) folders() []string {
	if len(p.Folders) == 0 && p.RootURI == "" && p.RootPath != "" {
		return []string{p.RootPath}
	}
	if len(p.Folders) == 0 {
		return folderPaths([]workspaceFolder{{p.RootURI}})
	}
	return folderPaths(p.Folders)
}

// initialized is the first moment at which the server may send requests.
func (s *server) initialized(none) (any, error) {
	s.greeted.Do(func() {
		s.spawn(s.register)
		s.spawn(s.followActivity)
		s.reconfigure(nil)
		if s.options.Warning != "" {
			s.spawn(func(context.Context) { s.tell(protocol.MessageTypeWarning, s.options.Warning) })
		}
	})
	return nil, nil
}

// shutdown answers once no checker is left, so that the editor may then kill the server.
func (s *server) shutdown(json.RawMessage) (rpc.Task, error) {
	s.phase = shutDown
	return func(context.Context) (any, error) {
		s.release()
		return nil, nil
	}, nil
}

// register asks for the notifications that a client sends only on request.
func (s *server) register(ctx context.Context) {
	var wanted []protocol.Registration
	if s.client.Workspace.DidChangeWatchedFiles.DynamicRegistration {
		wanted = append(wanted, protocol.Registration{
			ID: "files", Method: protocol.MethodWorkspaceDidChangeWatchedFiles,
			RegisterOptions: protocol.LSPAny(`{"watchers":[{"globPattern":"**/*.{ec,eca}"},{"globPattern":"**/easycrypt.project"}]}`),
		})
	}
	if s.client.Workspace.DidChangeConfiguration.DynamicRegistration {
		wanted = append(wanted, protocol.Registration{
			ID: "settings", Method: protocol.MethodWorkspaceDidChangeConfiguration,
			RegisterOptions: protocol.LSPAny(`{"section":"` + settingsSection + `"}`),
		})
	}
	if len(wanted) == 0 {
		return
	}
	if err := s.conn.Call(ctx, protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: wanted}, nil); err != nil {
		s.log.Debug("registration failed", zap.Error(err))
	}
}
