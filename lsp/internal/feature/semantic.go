package feature

import (
	"context"
	"slices"

	"ecls/compiler"
	"ecls/lsp/internal/session"
	"ecls/lsp/internal/text"

	"go.lsp.dev/protocol"
)

// The legend has only the protocol's own names, so that every theme colours them.
var tokenLegend = protocol.SemanticTokensLegend{
	TokenTypes: []string{
		"namespace", "class", "interface", "type", "typeParameter", "function", "enumMember", "property",
		"method", "variable", "parameter", "keyword", "macro", "number", "string", "comment",
	},
	TokenModifiers: []string{"declaration", "defaultLibrary", "readonly"},
}

// The bits of the legend's modifiers. Readonly tells facts from operators and variables.
const (
	modifierDeclaration = 1 << iota
	modifierLibrary
	modifierReadonly
)

// rangeParams without a range mean the whole document.
type rangeParams struct {
	Range *protocol.Range `json:"range"`
}

func (p rangeParams) spanIn(snap *session.Snapshot) compiler.Span {
	if p.Range == nil {
		return compiler.Span{End: len(snap.Src.Text)}
	}
	return snap.Span(*p.Range)
}

func SemanticTokens(ctx context.Context, snap *session.Snapshot, params rangeParams) (*protocol.SemanticTokens, error) {
	tokens := snap.Analysis(ctx).SemanticTokens(params.spanIn(snap))
	const fields = 5
	data := make([]uint32, 0, fields*len(tokens))
	var last protocol.Position
	walk := snap.Walker()
	for _, token := range tokens {
		start, end := walk(token.Span.Start), walk(token.Span.End)
		if start.Line != last.Line {
			last.Character = 0
		}
		kind := slices.Index(tokenLegend.TokenTypes, string(text.Appearances[token.Category].Token))
		data = append(data, start.Line-last.Line, start.Character-last.Character, end.Character-start.Character, uint32(kind), modifiers(token))
		last = start
	}
	return &protocol.SemanticTokens{Data: data}, nil
}

func modifiers(token compiler.SemanticToken) (bits uint32) {
	if token.Declares {
		bits |= modifierDeclaration
	}
	if token.Library {
		bits |= modifierLibrary
	}
	if c := token.Category; c == compiler.CategoryLemma || c == compiler.CategoryAxiom || c == compiler.CategoryHypothesis {
		bits |= modifierReadonly
	}
	return bits
}
