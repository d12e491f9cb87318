package lsp

import (
	"encoding/json"
	"maps"
	"slices"

	"go.lsp.dev/protocol"
)

// A client is what the editor can do: the part of its capabilities that the
// server consults before each use of an optional part of the protocol.
type client struct {
	General struct {
		PositionEncodings []protocol.PositionEncodingKind
	}
	Workspace struct {
		ApplyEdit, Configuration bool
		WorkspaceEdit            struct {
			DocumentChanges    bool
			ResourceOperations []string
		}
		DidChangeConfiguration, DidChangeWatchedFiles struct{ DynamicRegistration bool }
		CodeLens, InlayHint                           struct{ RefreshSupport bool }
	}
	Window struct {
		WorkDoneProgress bool
		ShowDocument     struct{ Support bool }
	}
	TextDocument struct {
		PublishDiagnostics struct{ RelatedInformation bool }
		Hover              struct{ ContentFormat []protocol.MarkupKind }
		Completion         struct {
			CompletionItem struct{ SnippetSupport bool }
		}
		SignatureHelp struct {
			SignatureInformation struct {
				ParameterInformation struct{ LabelOffsetSupport bool }
			}
		}
		CodeAction struct {
			CodeActionLiteralSupport *none
			IsPreferredSupport       bool
		}
		DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
		Rename         struct{ PrepareSupport bool }
		FoldingRange   struct{ RangeLimit int }
	}
}

// newClient reads what it can: clients written in Lua or Lisp mix up empty lists,
// empty objects and false, and that must not cost them the server.
func newClient(capabilities json.RawMessage) (c client, err error) {
	if len(capabilities) > 0 {
		err = json.Unmarshal(capabilities, &c)
	}
	return c, err
}

func (c *client) encoding() protocol.PositionEncodingKind {
	return negotiateEncoding(c.General.PositionEncodings)
}

// checksVersions reports whether the client takes edits that name a version.
// Resource operations come only in that form, so they imply it.
func (c *client) checksVersions() bool {
	return c.Workspace.WorkspaceEdit.DocumentChanges || len(c.Workspace.WorkspaceEdit.ResourceOperations) > 0
}

func (s *server) capabilities() protocol.ServerCapabilities {
	yes := protocol.Boolean(true)
	capabilities := protocol.ServerCapabilities{
		PositionEncoding: s.client.encoding(),
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes,
		},
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
		},
		ExecuteCommandProvider: protocol.ExecuteCommandOptions{Commands: slices.Sorted(maps.Keys(commands))},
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
	if s.client.TextDocument.Rename.PrepareSupport {
		capabilities.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	if s.client.TextDocument.CodeAction.CodeActionLiteralSupport != nil {
		capabilities.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{kindFix, kindRewrite, kindSource}}
	}
	return capabilities
}
