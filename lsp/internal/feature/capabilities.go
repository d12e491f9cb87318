package feature

import (
	"ecls/lsp/internal/client"

	"go.lsp.dev/protocol"
)

// Capabilities announces the features, in the forms that the client takes.
func Capabilities(editor *client.Client, commands []string) protocol.ServerCapabilities {
	yes := protocol.Boolean(true)
	capabilities := protocol.ServerCapabilities{
		PositionEncoding: editor.Encoding(),
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes,
		},
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
		},
		ExecuteCommandProvider: protocol.ExecuteCommandOptions{Commands: commands},
		CodeActionProvider:     yes,
		CodeLensProvider:       &protocol.CodeLensOptions{},
		HoverProvider:          yes,
		InlayHintProvider:      yes,

		DefinitionProvider:        yes,
		ReferencesProvider:        yes,
		DocumentHighlightProvider: yes,
		DocumentLinkProvider:      &protocol.DocumentLinkOptions{},
		DocumentSymbolProvider:    yes,
		WorkspaceSymbolProvider:   yes,
		FoldingRangeProvider:      yes,
		SelectionRangeProvider:    yes,
		SemanticTokensProvider:    &protocol.SemanticTokensOptions{Legend: tokenLegend, Range: yes, Full: yes},
		CompletionProvider:        &protocol.CompletionOptions{TriggerCharacters: []string{"."}},
		SignatureHelpProvider:     &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", " ", ","}},
		RenameProvider:            yes,

		DocumentFormattingProvider:      yes,
		DocumentRangeFormattingProvider: yes,
		DocumentOnTypeFormattingProvider: protocol.DocumentOnTypeFormattingOptions{
			FirstTriggerCharacter: "\n", MoreTriggerCharacter: []string{"}", "."},
		},
	}
	if editor.TextDocument.Rename.PrepareSupport {
		capabilities.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	if editor.TextDocument.CodeAction.CodeActionLiteralSupport != nil {
		capabilities.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{kindFix, kindRewrite, kindSource}}
	}
	return capabilities
}
