package text

import (
	"ecls/compiler"

	"go.lsp.dev/protocol"
)

// An Appearance is what the protocol calls one of the compiler's categories.
// Symbol and completion kinds are those of its first version, which every client knows.
type Appearance struct {
	Symbol     protocol.SymbolKind
	Completion protocol.CompletionItemKind
	Token      protocol.SemanticTokenTypes
}

// Appearances has every category.
var Appearances = map[compiler.Category]Appearance{
	compiler.CategoryTheory:          {protocol.SymbolKindNamespace, protocol.CompletionItemKindModule, "namespace"},
	compiler.CategorySection:         {protocol.SymbolKindPackage, protocol.CompletionItemKindModule, "namespace"},
	compiler.CategoryModule:          {protocol.SymbolKindModule, protocol.CompletionItemKindClass, "class"},
	compiler.CategoryModuleType:      {protocol.SymbolKindInterface, protocol.CompletionItemKindInterface, "interface"},
	compiler.CategoryType:            {protocol.SymbolKindClass, protocol.CompletionItemKindClass, "type"},
	compiler.CategoryTypeVariable:    {protocol.SymbolKindVariable, protocol.CompletionItemKindVariable, "typeParameter"},
	compiler.CategoryOperator:        {protocol.SymbolKindFunction, protocol.CompletionItemKindFunction, "function"},
	compiler.CategoryConstructor:     {protocol.SymbolKindConstructor, protocol.CompletionItemKindConstructor, "enumMember"},
	compiler.CategoryField:           {protocol.SymbolKindField, protocol.CompletionItemKindField, "property"},
	compiler.CategoryLemma:           {protocol.SymbolKindConstant, protocol.CompletionItemKindReference, "function"},
	compiler.CategoryAxiom:           {protocol.SymbolKindConstant, protocol.CompletionItemKindReference, "function"},
	compiler.CategoryProcedure:       {protocol.SymbolKindMethod, protocol.CompletionItemKindMethod, "method"},
	compiler.CategoryGlobalVariable:  {protocol.SymbolKindVariable, protocol.CompletionItemKindField, "property"},
	compiler.CategoryProgramVariable: {protocol.SymbolKindVariable, protocol.CompletionItemKindVariable, "variable"},
	compiler.CategoryBoundVariable:   {protocol.SymbolKindVariable, protocol.CompletionItemKindVariable, "parameter"},
	compiler.CategoryHypothesis:      {protocol.SymbolKindVariable, protocol.CompletionItemKindValue, "variable"},
	compiler.CategoryMemory:          {protocol.SymbolKindVariable, protocol.CompletionItemKindVariable, "parameter"},
	compiler.CategoryKeyword:         {protocol.SymbolKindString, protocol.CompletionItemKindKeyword, "keyword"},
	compiler.CategoryTactic:          {protocol.SymbolKindString, protocol.CompletionItemKindKeyword, "macro"},
	compiler.CategoryNumber:          {protocol.SymbolKindNumber, protocol.CompletionItemKindValue, "number"},
	compiler.CategoryString:          {protocol.SymbolKindString, protocol.CompletionItemKindText, "string"},
	compiler.CategoryComment:         {protocol.SymbolKindString, protocol.CompletionItemKindText, "comment"},
}
