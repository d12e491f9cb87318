package nav

import (
	"slices"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/uses"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// SemanticToken is a token and what it is. It lies within one line.
type SemanticToken struct {
	Span     source.Span
	Category Category
	Declares bool
	// Library marks a name from the standard library.
	Library bool
}

var tokenCategories = map[source.TokenKind]Category{
	source.Keyword: Keyword, source.Number: Number, source.Decimal: Number, source.String: String, source.Memory: Memory,
	source.TypeVar: TypeVariable, source.Comment: Comment, source.DocComment: Comment, source.UnclosedComment: Comment,
}

// SemanticTokens classifies the tokens that touch a span, in order. It leaves out punctuation and unknown names.
func (v View) SemanticTokens(span source.Span) []SemanticToken {
	src := v.File.Source
	meanings := v.tokenMeanings(span)
	start := 0
	if before := src.CountBefore(span.Start); before > 0 {
		start = src.Sentences[before-1].End
	}
	var tokens []SemanticToken
	lexer := source.NewLexer(src.Text, start)
	for token := lexer.Next(); token.Kind != source.EOF && token.Start < span.End; token = lexer.Next() {
		if token.End <= span.Start {
			continue
		}
		meaning, known := meanings[token.Start]
		if !known {
			meaning.Category, known = tokenCategories[token.Kind]
		}
		if meaning.Span = token.Span; known {
			tokens = appendByLine(tokens, meaning, src)
		}
	}
	return slices.Clip(tokens)
}

// tokenMeanings classifies names and tactics, by their start.
func (v View) tokenMeanings(span source.Span) map[int]SemanticToken {
	meanings := map[int]SemanticToken{}
	options := uses.Options{
		Wanted: func(s source.Span) bool { return s.Start <= span.End && span.Start <= s.End },
		Parsed: func(_ source.Sentence, tree *syntax.Node, _ error) {
			for n := range tree.All(syntax.Tactic) {
				meanings[n.Start] = SemanticToken{Category: Tactic}
			}
		},
	}
	uses.Walk(v.File, options, func(use *uses.Use) {
		switch {
		case !uses.IsWord(use.Name):
		case use.Known():
			library := use.Decl != nil && use.Decl.Home().Library && use.Decl.Home() != v.File
			meanings[use.Span.Start] = SemanticToken{Category: categoryAt(use), Declares: use.Defines, Library: library}
		case use.Kinds == index.Type:
			meanings[use.Span.Start] = SemanticToken{Category: Type}
		case use.Kinds == index.Theory:
			meanings[use.Span.Start] = SemanticToken{Category: Theory}
		}
	})
	return meanings
}

func appendByLine(tokens []SemanticToken, token SemanticToken, src *source.Source) []SemanticToken {
	if token.Category != Comment && token.Category != String {
		return append(tokens, token)
	}
	lines, whole := src.Lines(), token.Span
	for line := lines.Line(whole.Start); line <= lines.Line(whole.End); line++ {
		text := lines.Span(line)
		if token.Span = (source.Span{Start: max(text.Start, whole.Start), End: min(text.End, whole.End)}); token.Span.Start < token.Span.End {
			tokens = append(tokens, token)
		}
	}
	return tokens
}
