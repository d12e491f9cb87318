package lsp

import (
	"encoding/json"

	"ecls/agentd"
	"ecls/lsp/internal/rpc"
)

// methods and commands are filled by init, since some of their entries refer back to them.
var methods, commands map[string]route

func init() {
	methods = map[string]route{
		"initialize":                          inOrder((*server).initialize),
		"initialized":                         inOrder((*server).initialized),
		"shutdown":                            (*server).shutdown,
		"window/workDoneProgress/cancel":      inOrder((*server).cancelWork),
		"workspace/didChangeConfiguration":    inOrder((*server).didChangeConfiguration),
		"workspace/didChangeWatchedFiles":     inOrder((*server).didChangeFiles),
		"workspace/didChangeWorkspaceFolders": inOrder((*server).didChangeFolders),
		"workspace/executeCommand":            (*server).executeCommand,

		"textDocument/didOpen":   inOrder((*server).didOpen),
		"textDocument/didChange": (*server).didChangeOrWarn,
		"textDocument/didSave":   inOrder((*server).didSave),
		"textDocument/didClose":  inOrder((*server).didClose),

		"textDocument/waitForDiagnostics": onDocument((*server).waitForDiagnostics),
		"textDocument/codeAction":         onDocument((*server).codeActions),
		"textDocument/codeLens":           onDocument((*server).codeLenses),
		"textDocument/inlayHint":          onDocument((*server).inlayHints),
		"textDocument/hover":              atPlace((*server).hover),
		"textDocument/completion":         atPlace((*server).completion),

		"textDocument/signatureHelp":        atPlace((*server).signatureHelp),
		"textDocument/definition":           atPlace((*server).definition),
		"textDocument/references":           atPlace((*server).references),
		"textDocument/documentHighlight":    atPlace((*server).highlights),
		"textDocument/documentLink":         onDocument((*server).links),
		"textDocument/documentSymbol":       onDocument((*server).documentSymbols),
		"textDocument/foldingRange":         onDocument((*server).foldingRanges),
		"textDocument/selectionRange":       onDocument((*server).selectionRanges),
		"textDocument/semanticTokens/full":  onDocument((*server).semanticTokens),
		"textDocument/semanticTokens/range": onDocument((*server).semanticTokens),
		"textDocument/prepareRename":        atPlace((*server).prepareRename),
		"textDocument/rename":               atPlace((*server).rename),
		"textDocument/formatting":           onDocument((*server).indent),
		"textDocument/rangeFormatting":      onDocument((*server).indent),
		"textDocument/onTypeFormatting":     atPlace((*server).indentOnType),
		"workspace/symbol":                  concurrently((*server).workspaceSymbols),

		"easycrypt/goals":    atPlace((*server).goals),
		"easycrypt/goalView": atPlace((*server).goalView),
		"easycrypt/runView":  inOrder((*server).runView),
		"easycrypt/query":    atPlace((*server).query),
		"easycrypt/agents":   concurrently((*server).listAgents),
		"easycrypt/runs":     inOrder((*server).listRuns),
	}
	commands = map[string]route{
		commandProve:      searching(agentd.ModeLemma),
		commandProveGoal:  searching(agentd.ModeGoal),
		commandRepair:     searching(agentd.ModeRepair),
		commandMinimize:   searching(agentd.ModeMinimize),
		commandProveAll:   onDocument((*server).proveAll),
		commandCancel:     inOrder((*server).cancelRuns),
		commandAccept:     inOrder((*server).acceptOffer),
		commandShowReport: inOrder((*server).showReport),

		commandInterrupt: inOrder((*server).interrupt),
		commandRestart:   inOrder((*server).restart),
		commandInsert:    atPlace((*server).insert),
		commandApply:     inOrder((*server).apply),
		commandShow:      atPlace((*server).show),

		commandNext:     stepping(stepForward),
		commandBack:     stepping(stepBack),
		commandToCursor: stepping(stepToCursor),
		commandToEnd:    stepping(stepToEnd),
		commandSetMode:  inOrder((*server).switchMode),
	}
}

const (
	commandProve      = "easycrypt.prove"
	commandProveGoal  = "easycrypt.proveGoal"
	commandRepair     = "easycrypt.repair"
	commandMinimize   = "easycrypt.minimize"
	commandProveAll   = "easycrypt.proveAll"
	commandCancel     = "easycrypt.cancel"
	commandAccept     = "easycrypt.accept"
	commandShowReport = "easycrypt.showReport"
	commandInterrupt  = "easycrypt.interrupt"
	commandRestart    = "easycrypt.restart"
	commandInsert     = "easycrypt.insert"
	commandApply      = "easycrypt.apply"
	commandShow       = "easycrypt.show"
	commandNext       = "easycrypt.next"
	commandBack       = "easycrypt.back"
	commandToCursor   = "easycrypt.toCursor"
	commandToEnd      = "easycrypt.toEnd"
	commandSetMode    = "easycrypt.setMode"
)

type commandParams struct {
	Command   string            `json:"command"`
	Arguments []json.RawMessage `json:"arguments"`
}

// executeCommand routes a command like a method, with its one argument as the parameters.
func (s *server) executeCommand(params json.RawMessage) (rpc.Task, error) {
	call, err := decode[commandParams](params)
	if err != nil {
		return nil, err
	}
	serve, known := commands[call.Command]
	switch {
	case !known:
		return nil, invalid("ecls has no command %q", call.Command)
	case len(call.Arguments) > 1:
		return nil, invalid("%s takes one object as its argument, not %d arguments", call.Command, len(call.Arguments))
	case len(call.Arguments) == 0 || string(call.Arguments[0]) == "[]": // Lua's empty object.
		return serve(s, nil)
	}
	return serve(s, call.Arguments[0])
}
