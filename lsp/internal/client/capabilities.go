package client

import (
	"encoding/json"

	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// Capabilities are what the editor can do: the part of its capabilities that the
// server consults before each use of an optional part of the protocol.
type Capabilities struct {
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
			CodeActionLiteralSupport *struct{}
			IsPreferredSupport       bool
		}
		DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
		Rename         struct{ PrepareSupport bool }
		FoldingRange   struct{ RangeLimit int }
	}
}

// Learn reads what it can: clients written in Lua or Lisp mix up empty lists,
// empty objects and false, and that must not cost them the server.
func (c *Client) Learn(capabilities json.RawMessage) {
	if err := json.Unmarshal(capabilities, &c.Capabilities); err != nil && len(capabilities) > 0 {
		c.log.Warn("some of the client's capabilities are malformed, and count as absent", zap.Error(err))
	}
}

func (c *Capabilities) Encoding() protocol.PositionEncodingKind {
	return text.NegotiateEncoding(c.General.PositionEncodings)
}

// ChecksVersions reports whether the client takes edits that name a version.
// Resource operations come only in that form, so they imply it.
func (c *Capabilities) ChecksVersions() bool {
	return c.Workspace.WorkspaceEdit.DocumentChanges || len(c.Workspace.WorkspaceEdit.ResourceOperations) > 0
}
