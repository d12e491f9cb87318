package lsp

import (
	"context"
	"encoding/json"
	"maps"
	"slices"

	"ecls/lsp/internal/feature"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// A phase is how far the connection has come.
type phase int

const (
	starting phase = iota
	serving
	shutDown
)

// handle routes a message, if the protocol allows it in this phase.
func (s *server) handle(request *jsonrpc2.Request) (rpc.Task, error) {
	serve, known := s.methods[request.Method()]
	switch {
	case request.Method() == protocol.MethodExit:
		s.exited = true
		s.disconnect()
		return nil, nil
	case s.phase == starting && request.Method() != protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	case s.phase == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	case known:
		return serve(s.session, json.RawMessage(request.Params()))
	case request.IsCall():
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "ecls has no method %q", request.Method())
	}
	return nil, nil
}

type initializeParams struct {
	ProcessID    int             `json:"processId"`
	RootPath     string          `json:"rootPath"`
	RootURI      text.URI        `json:"rootUri"`
	Folders      []text.Address  `json:"workspaceFolders"`
	Options      json.RawMessage `json:"initializationOptions"`
	Capabilities json.RawMessage `json:"capabilities"`
}

func (s *server) initialize(params initializeParams) (any, error) {
	if s.phase != starting {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	}
	s.phase = serving
	s.session.Client.Learn(params.Capabilities)
	s.session.Initialize(params.folders(), params.Options)
	s.session.Go(func(ctx context.Context) { s.watchEditor(ctx, params.ProcessID) })
	return &protocol.InitializeResult{
		Capabilities: feature.Capabilities(s.session.Client, slices.Sorted(maps.Keys(s.commands))),
		ServerInfo:   protocol.ServerInfo{Name: "ecls", Version: protocol.NewOptional(s.release)},
	}, nil
}

func (s *server) initialized(struct{}) (any, error) {
	s.session.Begin()
	return nil, nil
}

func (p initializeParams) folders() []string {
	if len(p.Folders) == 0 && p.RootURI == "" && p.RootPath != "" {
		return []string{p.RootPath}
	}
	if len(p.Folders) == 0 {
		return session.FolderPaths([]text.Address{{URI: p.RootURI}})
	}
	return session.FolderPaths(p.Folders)
}

// shutdown answers once no checker is left, so that the editor may then kill the server.
func (s *server) shutdown(*session.Session, json.RawMessage) (rpc.Task, error) {
	s.phase = shutDown
	return func(context.Context) (any, error) {
		s.session.Close()
		return nil, nil
	}, nil
}
