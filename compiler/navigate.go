package compiler

import (
	"context"

	"ecls/compiler/internal/indent"
	"ecls/compiler/internal/nav"
)

// The answers to an editor's questions. Their texts are plain, and their spans count bytes.
type (
	Location      = nav.Location
	Reference     = nav.Reference
	Description   = nav.Description
	Symbol        = nav.Symbol
	SymbolMatch   = nav.Match
	Fold          = nav.Fold
	SemanticToken = nav.SemanticToken
	Link          = nav.Link
	Completions   = nav.Completions
	Completion    = nav.Completion
	SignatureHelp = nav.SignatureHelp
	FileEdits     = nav.FileEdits
	Category      = nav.Category
)

// What a symbol, a completion or a semantic token is.
const (
	CategoryTheory          = nav.Theory
	CategorySection         = nav.Section
	CategoryModule          = nav.Module
	CategoryModuleType      = nav.ModuleType
	CategoryType            = nav.Type
	CategoryTypeVariable    = nav.TypeVariable
	CategoryOperator        = nav.Operator
	CategoryConstructor     = nav.Constructor
	CategoryField           = nav.Field
	CategoryLemma           = nav.Lemma
	CategoryAxiom           = nav.Axiom
	CategoryProcedure       = nav.Procedure
	CategoryGlobalVariable  = nav.GlobalVariable
	CategoryProgramVariable = nav.ProgramVariable
	CategoryBoundVariable   = nav.BoundVariable
	CategoryHypothesis      = nav.Hypothesis
	CategoryMemory          = nav.Memory
	CategoryKeyword         = nav.Keyword
	CategoryTactic          = nav.Tactic
	CategoryNumber          = nav.Number
	CategoryString          = nav.String
	CategoryComment         = nav.Comment
)

// The kinds of [Fold] other than code.
const (
	FoldComment  = nav.FoldComment
	FoldRequires = nav.FoldRequires
)

func (f *File) view() nav.View {
	return nav.View{Workspace: f.workspace.index, File: f.index(), LoadPath: f.LoadPath}
}

// Definition returns where the name at offset is declared. An overloaded operator has several places.
func (f *File) Definition(offset int) []Location { return f.view().Definition(offset) }

// References returns the occurrences in the workspace of the name at offset, its declaration among them.
func (f *File) References(ctx context.Context, offset int) ([]Reference, error) {
	return f.view().References(ctx, offset)
}

// Highlights is [File.References] within this file.
func (f *File) Highlights(offset int) []Reference { return f.view().Highlights(offset) }

// Describe returns the declaration and the comment of the name at offset, or the forms of the tactic there.
func (f *File) Describe(offset int) (Description, bool) { return f.view().Describe(offset) }

// Symbols returns the outline of the file.
func (f *File) Symbols() []Symbol { return f.view().Symbols() }

// Symbols finds declarations in the roots and the buffers by the letters of their names, the closest first.
func (w *Workspace) Symbols(ctx context.Context, query string) ([]SymbolMatch, error) {
	return nav.FindSymbols(ctx, w.index, query)
}

// Folds returns the spans that can be collapsed, each from its first line through its last.
func (f *File) Folds() []Fold { return f.view().Folds() }

// Selections returns the spans around offset, innermost first.
func (f *File) Selections(offset int) []Span { return f.view().Selections(offset) }

// SemanticTokens classifies the tokens that touch span, in order. None crosses a line end.
func (f *File) SemanticTokens(span Span) []SemanticToken { return f.view().SemanticTokens(span) }

// Links returns the file behind each required theory.
func (f *File) Links() []Link { return f.view().Links() }

// Complete returns what can be typed at offset, the best first.
func (f *File) Complete(offset int) Completions { return f.view().Complete(offset) }

// SignatureHelp describes the lemma, operator or procedure whose argument is at offset.
func (f *File) SignatureHelp(offset int) (SignatureHelp, bool) { return f.view().SignatureHelp(offset) }

// PrepareRename returns the span of the name at offset. An error says why it cannot be renamed.
func (f *File) PrepareRename(offset int) (Span, error) { return f.view().PrepareRename(offset) }

// Rename returns the edits that rename what is at offset throughout the workspace.
// An error, meant for the user, says where it could not be sure.
func (f *File) Rename(ctx context.Context, offset int, name string) ([]FileEdits, error) {
	return f.view().Rename(ctx, offset, name)
}

// Indent returns the changes to the leading blanks of the lines that touch span. Unit is one level:
// some spaces, or a tab. An empty span on a blank line, as after a line break, indents that line.
func Indent(src *Source, span Span, unit string) []Edit { return indent.Edits(src, span, unit) }
