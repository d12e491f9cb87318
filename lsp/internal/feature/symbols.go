package feature

import (
	"context"

	"ecls/compiler"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

func DocumentSymbols(ctx context.Context, snap *session.Snapshot, _ struct{}) (any, error) {
	symbols := snap.Analysis(ctx).Symbols()
	if snap.Client.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return nestedSymbols(snap, symbols), nil
	}
	return flatSymbols(snap.Atlas(), flatten(snap, symbols, "")), nil
}

func nestedSymbols(snap *session.Snapshot, symbols []compiler.Symbol) []protocol.DocumentSymbol {
	return text.Each(symbols, func(symbol compiler.Symbol) protocol.DocumentSymbol {
		return protocol.DocumentSymbol{
			Name: symbol.Name, Detail: text.UnlessEmpty(symbol.Detail), Kind: text.Appearances[symbol.Category].Symbol,
			Range: snap.RangeOf(symbol.Span), SelectionRange: snap.RangeOf(symbol.NameSpan),
			Children: nestedSymbols(snap, symbol.Children),
		}
	})
}

func flatSymbols(atlas session.Atlas, matches []compiler.SymbolMatch) []protocol.SymbolInformation {
	return text.Each(matches, func(match compiler.SymbolMatch) protocol.SymbolInformation {
		symbol := protocol.SymbolInformation{Location: atlas.Location(match.Location)}
		symbol.Name, symbol.Kind, symbol.ContainerName = match.Name, text.Appearances[match.Category].Symbol, text.UnlessEmpty(match.Container)
		return symbol
	})
}

func flatten(snap *session.Snapshot, symbols []compiler.Symbol, container string) (flat []compiler.SymbolMatch) {
	for _, symbol := range symbols {
		location := compiler.Location{Path: snap.Path, Source: snap.Src, Span: symbol.Span}
		flat = append(flat, compiler.SymbolMatch{Location: location, Name: symbol.Name, Container: container, Category: symbol.Category})
		flat = append(flat, flatten(snap, symbol.Children, symbol.Name)...)
	}
	return flat
}

func WorkspaceSymbols(ctx context.Context, docs *session.Session, params protocol.WorkspaceSymbolParams) ([]protocol.SymbolInformation, error) {
	matches, err := docs.Bridge().Workspace().Symbols(ctx, params.Query)
	return flatSymbols(docs.Atlas(), matches), err
}
