package fake

import (
	"bytes"
	"encoding/json"
	"strings"

	glsp "github.com/tliron/glsp/protocol_3_16"
)

// The capabilities of three kinds of client.
const (
	// Full announces everything that the server can use.
	Full = `{
	"workspace": {"applyEdit": true, "configuration": true, "workspaceFolders": true,
		"workspaceEdit": {"documentChanges": true}, "didChangeWatchedFiles": {"dynamicRegistration": true},
		"didChangeConfiguration": {"dynamicRegistration": true},
		"codeLens": {"refreshSupport": true}, "inlayHint": {"refreshSupport": true}},
	"window": {"workDoneProgress": true, "showDocument": {"support": true}},
	"textDocument": {"publishDiagnostics": {"relatedInformation": true, "versionSupport": true},
		"hover": {"contentFormat": ["markdown", "plaintext"]},
		"completion": {"completionItem": {"snippetSupport": true, "documentationFormat": ["markdown"]}},
		"signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": {"valueSet": [1, 26]}},
		"rename": {"prepareSupport": true},
		"codeAction": {"isPreferredSupport": true, "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}}}`

	// Eglot has no code lenses, no refresh, no progress and no related locations.
	Eglot = `{
	"workspace": {"applyEdit": true, "configuration": true, "workspaceEdit": {"documentChanges": true}},
	"textDocument": {"publishDiagnostics": {"relatedInformation": false}, "hover": {"contentFormat": ["plaintext"]},
		"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}}}`

	// Bare announces nothing.
	Bare = `{}`
)

// needs gives the capability without which the server may not send a message.
var needs = map[string]string{
	"workspace/applyEdit":              "workspace.applyEdit",
	"workspace/configuration":          "workspace.configuration",
	"workspace/codeLens/refresh":       "workspace.codeLens.refreshSupport",
	"workspace/inlayHint/refresh":      "workspace.inlayHint.refreshSupport",
	"workspace/semanticTokens/refresh": "workspace.semanticTokens.refreshSupport",
	"client/registerCapability":        "workspace.didChangeWatchedFiles.dynamicRegistration",
	"window/workDoneProgress/create":   "window.workDoneProgress",
	"$/progress":                       "window.workDoneProgress",
	"window/showDocument":              "window.showDocument.support",
}

func (e *Editor) requireCapability(method string) {
	if capability, ok := needs[method]; ok && !e.announced(capability) {
		e.t.Errorf("the server sent %s, though the editor did not announce %s", method, capability)
	}
}

func (e *Editor) announced(capability string) bool {
	var value any
	if err := json.Unmarshal([]byte(e.config.Capabilities), &value); err != nil {
		e.t.Error(err)
	}
	for key := range strings.SplitSeq(capability, ".") {
		object, _ := value.(Object)
		value = object[key]
	}
	return value == true
}

// shapes decodes what the server sends for a method, be it parameters or a
// result, with the types of glsp. That library stops at LSP 3.16, so it stands
// for older clients too.
var shapes = map[string]func([]byte) error{
	"initialize":                        func(data []byte) error { return json.Unmarshal(data, new(glsp.InitializeResult)) },
	"textDocument/publishDiagnostics":   strictly[glsp.PublishDiagnosticsParams],
	"window/showMessage":                strictly[glsp.ShowMessageParams],
	"window/showMessageRequest":         strictly[glsp.ShowMessageRequestParams],
	"window/showDocument":               strictly[glsp.ShowDocumentParams],
	"window/workDoneProgress/create":    strictly[glsp.WorkDoneProgressCreateParams],
	"$/progress":                        strictly[glsp.ProgressParams],
	"client/registerCapability":         strictly[glsp.RegistrationParams],
	"workspace/applyEdit":               strictly[glsp.ApplyWorkspaceEditParams],
	"workspace/configuration":           strictly[glsp.ConfigurationParams],
	"workspace/symbol":                  strictly[[]glsp.SymbolInformation],
	"textDocument/hover":                strictly[glsp.Hover],
	"textDocument/definition":           strictly[[]glsp.Location],
	"textDocument/references":           strictly[[]glsp.Location],
	"textDocument/documentHighlight":    strictly[[]glsp.DocumentHighlight],
	"textDocument/documentSymbol":       either(strictly[[]glsp.DocumentSymbol], strictly[[]glsp.SymbolInformation]),
	"textDocument/documentLink":         strictly[[]glsp.DocumentLink],
	"textDocument/foldingRange":         strictly[[]glsp.FoldingRange],
	"textDocument/selectionRange":       strictly[[]glsp.SelectionRange],
	"textDocument/semanticTokens/full":  strictly[glsp.SemanticTokens],
	"textDocument/semanticTokens/range": strictly[glsp.SemanticTokens],
	"textDocument/completion":           strictly[glsp.CompletionList],
	"textDocument/signatureHelp":        strictly[glsp.SignatureHelp],
	"textDocument/prepareRename":        strictly[glsp.Range],
	"textDocument/rename":               strictly[glsp.WorkspaceEdit],
	"textDocument/formatting":           strictly[[]glsp.TextEdit],
	"textDocument/rangeFormatting":      strictly[[]glsp.TextEdit],
	"textDocument/onTypeFormatting":     strictly[[]glsp.TextEdit],
	"textDocument/codeLens":             strictly[[]glsp.CodeLens],
	"textDocument/codeAction":           either(strictly[[]glsp.CodeAction], strictly[[]glsp.Command]),
}

func (e *Editor) conform(method string, data []byte) {
	if decode, ok := shapes[method]; ok && string(data) != "null" {
		if err := decode(data); err != nil {
			e.t.Errorf("%s is not LSP 3.16 according to glsp: %v\n%s", method, err, data)
		}
	}
}

func strictly[T any](data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(new(T))
}

func either(first, second func([]byte) error) func([]byte) error {
	return func(data []byte) error {
		if first(data) == nil {
			return nil
		}
		return second(data)
	}
}
