package lsp

import (
	"context"
	"encoding/json"

	"ecls/agentd"
	"ecls/lsp/internal/client"
	"ecls/lsp/internal/feature"
	"ecls/lsp/internal/rpc"
	"ecls/lsp/internal/runs"
	"ecls/lsp/internal/session"

	"go.lsp.dev/protocol"
)

// route fills the tables of methods and commands.
func (s *server) route() {
	docs, searches := s.session, feature.Searches{Runs: s.runs}
	s.methods = map[string]route{
		"initialize":                          inOrder(s.initialize),
		"initialized":                         inOrder(s.initialized),
		"shutdown":                            s.shutdown,
		"window/workDoneProgress/cancel":      inOrder(docs.Client.CancelWork),
		"workspace/didChangeConfiguration":    inOrder(docs.DidChangeConfiguration),
		"workspace/didChangeWatchedFiles":     inOrder(docs.DidChangeFiles),
		"workspace/didChangeWorkspaceFolders": inOrder(docs.DidChangeFolders),
		"workspace/executeCommand":            s.executeCommand,

		"textDocument/didOpen":   inOrder(docs.DidOpen),
		"textDocument/didChange": didChangeOrWarn,
		"textDocument/didSave":   inOrder(docs.DidChangeFiles),
		"textDocument/didClose":  inOrder(docs.DidClose),

		"textDocument/waitForDiagnostics": onDocument(feature.WaitForDiagnostics),
		"textDocument/codeAction":         onDocument(searches.CodeActions),
		"textDocument/codeLens":           onDocument(searches.CodeLenses),
		"textDocument/inlayHint":          onDocument(feature.InlayHints),
		"textDocument/hover":              atPlace(feature.Hover),
		"textDocument/completion":         atPlace(feature.Completion),

		"textDocument/signatureHelp":        atPlace(feature.SignatureHelp),
		"textDocument/definition":           atPlace(feature.Definition),
		"textDocument/references":           atPlace(feature.References),
		"textDocument/documentHighlight":    atPlace(feature.Highlights),
		"textDocument/documentLink":         onDocument(feature.Links),
		"textDocument/documentSymbol":       onDocument(feature.DocumentSymbols),
		"textDocument/foldingRange":         onDocument(feature.FoldingRanges),
		"textDocument/selectionRange":       onDocument(feature.SelectionRanges),
		"textDocument/semanticTokens/full":  onDocument(feature.SemanticTokens),
		"textDocument/semanticTokens/range": onDocument(feature.SemanticTokens),
		"textDocument/prepareRename":        atPlace(feature.PrepareRename),
		"textDocument/rename":               atPlace(feature.Rename),
		"textDocument/formatting":           onDocument(feature.Indent),
		"textDocument/rangeFormatting":      onDocument(feature.Indent),
		"textDocument/onTypeFormatting":     atPlace(feature.IndentOnType),
		"workspace/symbol":                  concurrently(feature.WorkspaceSymbols),

		"easycrypt/goals":    atPlace(feature.Goals),
		"easycrypt/goalView": atPlace(feature.GoalView),
		"easycrypt/runView":  inOrder(searches.RunView),
		"easycrypt/query":    atPlace(feature.Query),
		"easycrypt/agents":   concurrently(runs.Agents),
		"easycrypt/runs":     inOrder(s.runs.List),
	}
	s.commands = map[string]route{
		client.CommandProve:      onDocument(s.runs.Searching(agentd.ModeLemma)),
		client.CommandProveGoal:  onDocument(s.runs.Searching(agentd.ModeGoal)),
		client.CommandRepair:     onDocument(s.runs.Searching(agentd.ModeRepair)),
		client.CommandMinimize:   onDocument(s.runs.Searching(agentd.ModeMinimize)),
		client.CommandProveAll:   onDocument(s.runs.ProveAll),
		client.CommandCancel:     inOrder(s.runs.Cancel),
		client.CommandAccept:     inOrder(s.runs.AcceptOffer),
		client.CommandShowReport: inOrder(s.runs.ShowReport),

		client.CommandInterrupt: inOrder(docs.Interrupt),
		client.CommandRestart:   inOrder(docs.Restart),
		client.CommandInsert:    atPlace(feature.Insert),
		client.CommandApply:     concurrently(feature.Apply),
		client.CommandShow:      atPlace(feature.Show),

		client.CommandNext:     inOrder(docs.Stepping(session.StepForward)),
		client.CommandBack:     inOrder(docs.Stepping(session.StepBack)),
		client.CommandToCursor: inOrder(docs.Stepping(session.StepToCursor)),
		client.CommandToEnd:    inOrder(docs.Stepping(session.StepToEnd)),
		client.CommandSetMode:  inOrder(docs.SwitchMode),
	}
}

type commandParams struct {
	Command   string            `json:"command"`
	Arguments []json.RawMessage `json:"arguments"`
}

// executeCommand routes a command like a method, with its one argument as the parameters.
func (s *server) executeCommand(docs *session.Session, params json.RawMessage) (rpc.Task, error) {
	call, err := decode[commandParams](params)
	if err != nil {
		return nil, err
	}
	serve, known := s.commands[call.Command]
	switch {
	case !known:
		return nil, rpc.Invalid("ecls has no command %q", call.Command)
	case len(call.Arguments) > 1:
		return nil, rpc.Invalid("%s takes one object as its argument, not %d arguments", call.Command, len(call.Arguments))
	case len(call.Arguments) == 0 || string(call.Arguments[0]) == "[]": // Lua's empty object.
		return serve(docs, nil)
	}
	return serve(docs, call.Arguments[0])
}

// didChangeOrWarn tells the user of a change that was lost, after which every position is in doubt.
func didChangeOrWarn(docs *session.Session, params json.RawMessage) (rpc.Task, error) {
	_, err := inOrder(docs.DidChange)(docs, params)
	if err == nil {
		return nil, nil
	}
	return func(context.Context) (any, error) {
		docs.Client.TellOnce(protocol.MessageTypeError, "ecls could not follow an edit, so close the file and open it again: "+err.Error())
		return nil, err
	}, nil
}
