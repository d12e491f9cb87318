package lsp

import (
	"context"

	"ecls/compiler"

	"go.lsp.dev/protocol"
)

func (s *server) documentSymbols(ctx context.Context, snap *snapshot, _ none) (any, error) {
	symbols := s.analysis(ctx, snap).Symbols()
	if s.client.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return each(symbols, snap.nestedSymbol), nil
	}
	return each(flatten(snap, symbols, ""), s.newAtlas(snap).symbol), nil
}

func (m mapper) nestedSymbol(symbol compiler.Symbol) protocol.DocumentSymbol {
	return protocol.DocumentSymbol{
		Name: symbol.Name, Detail: unlessEmpty(symbol.Detail), Kind: appearances[symbol.Category].symbol,
		Range: m.rangeOf(symbol.Span), SelectionRange: m.rangeOf(symbol.NameSpan),
		Children: each(symbol.Children, m.nestedSymbol),
	}
}

func flatten(snap *snapshot, symbols []compiler.Symbol, container string) (flat []compiler.SymbolMatch) {
	for _, symbol := range symbols {
		location := compiler.Location{Path: snap.path, Source: snap.src, Span: symbol.Span}
		flat = append(flat, compiler.SymbolMatch{Location: location, Name: symbol.Name, Container: container, Category: symbol.Category})
		flat = append(flat, flatten(snap, symbol.Children, symbol.Name)...)
	}
	return flat
}

func (a atlas) symbol(match compiler.SymbolMatch) protocol.SymbolInformation {
	symbol := protocol.SymbolInformation{Location: a.location(match.Location)}
	symbol.Name, symbol.Kind, symbol.ContainerName = match.Name, appearances[match.Category].symbol, unlessEmpty(match.Container)
	return symbol
}

type symbolQuery struct {
	Query string `json:"query"`
}

func (s *server) workspaceSymbols(ctx context.Context, params symbolQuery) ([]protocol.SymbolInformation, error) {
	matches, err := s.bridge().Workspace().Symbols(ctx, params.Query)
	return each(matches, s.newAtlas().symbol), err
}

func unlessEmpty(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}
