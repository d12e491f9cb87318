package nav

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"ecls/compiler/internal/index"
	"ecls/compiler/internal/loadpath"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Symbol is an entry of a file's outline.
type Symbol struct {
	Name     string
	Detail   string
	Category Category
	// Span covers the declaration with its proof or its members, and NameSpan lies inside it.
	Span, NameSpan source.Span
	Children       []Symbol
}

// Symbols returns the outline of the file.
func (v View) Symbols() []Symbol {
	var flat []Symbol
	for _, block := range v.File.Blocks {
		if block.Keyword == "section" {
			name := strings.TrimSpace("section " + block.Name)
			flat = append(flat, Symbol{Name: name, Category: Section, Span: blockSpan(block), NameSpan: block.Opening})
		}
	}
	for d := range v.File.Theory.Descendants {
		if isWritten(d) && d.Keyword != "parameter" {
			flat = append(flat, Symbol{d.Name, d.Keyword, categoryOf(d), extentOf(d), d.Span, nil})
		}
	}
	for _, proof := range v.File.Source.Proofs {
		if proof.Statement.Head == "realize" {
			flat = append(flat, Symbol{proof.Name, "realize", Lemma, proof.Span, proof.NameSpan, nil})
		}
	}
	slices.SortStableFunc(flat, func(a, b Symbol) int { return cmp.Or(a.Span.Start-b.Span.Start, b.Span.End-a.Span.End) })
	symbols, _ := nest(flat, len(v.File.Source.Text)+1)
	return symbols
}

// nest takes the symbols that start before end, and puts each under the one that contains it.
func nest(flat []Symbol, end int) (nested, rest []Symbol) {
	for len(flat) > 0 && flat[0].Span.Start < end {
		symbol := flat[0]
		if flat = flat[1:]; symbol.Category <= ModuleType {
			symbol.Children, flat = nest(flat, symbol.Span.End)
		} else if symbol.Category == Type {
			for ; len(flat) > 0 && (flat[0].Category == Constructor || flat[0].Category == Field); flat = flat[1:] {
				symbol.Children = append(symbol.Children, flat[0])
			}
		}
		nested = append(nested, symbol)
	}
	return nested, flat
}

func isWritten(d *index.Decl) bool {
	return d.Original == nil && d.Maker == nil && d.Name != "" && d.Keyword != "obligation"
}

func blockSpan(block index.Block) source.Span {
	return source.Span{Start: block.Opening.Start, End: max(block.Opening.End, block.Closing.End)}
}

// extentOf returns a declaration with its proof, or a theory with its contents.
func extentOf(d *index.Decl) source.Span {
	switch {
	case d.Keyword == "constructor" || d.Keyword == "field":
		return d.Span
	case d.Kind == index.Lemma:
		if proof := d.File.Source.ProofAt(d.Span.Start); proof != nil && proof.Start == d.Extent.Start {
			return proof.Span
		}
	case d.Keyword == "theory":
		blocks := d.File.Blocks
		if i, ok := slices.BinarySearchFunc(blocks, d.Extent.Start, func(b index.Block, at int) int { return b.Opening.Start - at }); ok {
			return blockSpan(blocks[i])
		}
	}
	return d.Extent
}

// Match is a declaration found in the workspace.
type Match struct {
	Location
	Name      string
	Container string
	Category  Category
}

const maxMatches = 256

// FindSymbols returns the declarations of the workspace whose name holds the letters of query in order,
// the closest first. A query with a dot is matched against qualified names.
func FindSymbols(ctx context.Context, workspace *index.Workspace, query string) ([]Match, error) {
	var found []scored[*index.Decl]
	for _, path := range workspace.Paths() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// What a file declares itself does not depend on what it requires.
		file := workspace.Load(path, loadpath.Path{})
		if file == nil {
			continue
		}
		for d := range file.Theory.Descendants {
			if !isWritten(d) || d.Keyword == "parameter" {
				continue
			}
			name := d.Name
			if strings.Contains(query, ".") {
				name = d.Qualified()
			}
			if score, ok := matchScore(query, name); ok {
				found = append(found, scored[*index.Decl]{d, score*1000 + len(name)})
			}
		}
	}
	var matches []Match
	for _, d := range best(found, maxMatches) {
		matches = append(matches, Match{locate(d.File, d.Span), d.Name, strings.Join(d.Parent.Path(), "."), categoryOf(d)})
	}
	return matches, nil
}

// FoldKind says what a Fold hides.
type FoldKind uint8

// The kinds of Fold.
const (
	FoldCode FoldKind = iota
	FoldComment
	FoldRequires
)

// Fold is a span of several lines that can be collapsed into its first.
type Fold struct {
	Span source.Span
	Kind FoldKind
}

// Folds returns the theories, sections, proofs, declarations, braces, comments and runs of requires
// that span lines, in order. At most one starts on each line.
func (v View) Folds() []Fold {
	src := v.File.Source
	folds := bracesAndComments(src.Text)
	for _, block := range v.File.Blocks {
		folds = append(folds, Fold{Span: blockSpan(block)})
	}
	for _, proof := range src.Proofs {
		if folds = append(folds, Fold{Span: proof.Span}); len(proof.Steps) > 0 {
			folds = append(folds, Fold{Span: source.Span{Start: proof.Steps[0].Start, End: proof.End}})
		}
	}
	for i, sentence := range src.Sentences {
		switch {
		case source.IsRequire(sentence) && i > 0 && source.IsRequire(src.Sentences[i-1]):
			folds[len(folds)-1].Span.End = sentence.End
		case source.IsRequire(sentence):
			folds = append(folds, Fold{sentence.Span, FoldRequires})
		case sentence.Kind == source.Declaration:
			folds = append(folds, Fold{Span: sentence.Span})
		}
	}
	line := src.Lines().Line
	folds = slices.DeleteFunc(folds, func(f Fold) bool { return line(f.Span.Start) == line(f.Span.End) })
	slices.SortFunc(folds, func(a, b Fold) int { return cmp.Or(line(a.Span.Start)-line(b.Span.Start), b.Span.End-a.Span.End) })
	return slices.CompactFunc(folds, func(a, b Fold) bool { return line(a.Span.Start) == line(b.Span.Start) })
}

// bracesAndComments stops the fold of a brace before the closing one, whose line may open an else.
func bracesAndComments(text string) []Fold {
	var folds []Fold
	var open []int
	lexer := source.NewLexer(text, 0)
	for previous, token := (source.Token{}), lexer.Next(); token.Kind != source.EOF; previous, token = token, lexer.Next() {
		switch last := len(open) - 1; {
		case token.IsComment():
			folds = append(folds, Fold{token.Span, FoldComment})
		case token.Kind == source.Final:
			open = open[:0]
		case token.Text == "{":
			open = append(open, token.Start)
		case token.Text == "}" && last >= 0:
			folds, open = append(folds, Fold{Span: source.Span{Start: open[last], End: previous.End}}), open[:last]
		}
	}
	return folds
}

// Selections returns the spans around an offset, innermost first, each inside the next.
func (v View) Selections(offset int) []source.Span {
	src := v.File.Source
	spans := []source.Span{{End: len(src.Text)}}
	for _, block := range v.File.Blocks {
		spans = append(spans, blockSpan(block))
	}
	if proof := src.ProofAt(offset); proof != nil {
		spans = append(spans, proof.Span)
	}
	if sentence, ok := src.SentenceAt(offset); ok {
		spans = append(append(spans, sentence.Span), v.spansIn(sentence, offset)...)
	}
	spans = slices.DeleteFunc(spans, func(s source.Span) bool { return !s.Contains(offset) || s.Start == s.End })
	// Of two spans that meet at the cursor, the one that starts there is kept.
	slices.SortStableFunc(spans, func(a, b source.Span) int {
		return cmp.Or(cmp.Compare(min(b.End, offset+1), min(a.End, offset+1)), (a.End-a.Start)-(b.End-b.Start))
	})
	var chain []source.Span
	for _, span := range spans {
		if last := len(chain) - 1; last < 0 || span != chain[last] && span.Start <= chain[last].Start && chain[last].End <= span.End {
			chain = append(chain, span)
		}
	}
	return chain
}

// spansIn returns the tokens, brackets and nodes of a sentence. Of a module it reads only the procedure at offset.
func (v View) spansIn(sentence source.Sentence, offset int) []source.Span {
	var spans []source.Span
	unit, parse := unitAt(v.File, offset), syntax.Procedure
	if unit.Start <= sentence.Start || unit.End >= sentence.End {
		unit, parse = sentence.Span, syntax.Sentence
	} else {
		spans = appendNodes(spans, v.File.Outline(sentence))
	}
	tokens := v.File.Source.Tokens(unit)
	var open []source.Token
	for _, token := range tokens {
		if spans = append(spans, token.Span); syntax.Closing(token.Text) != "" {
			open = append(open, token)
		} else if last := len(open) - 1; last >= 0 && syntax.Closing(open[last].Text) == token.Text {
			spans, open = append(spans, source.Span{Start: open[last].Start, End: token.End}), open[:last]
		}
	}
	tree, _ := parse(tokens)
	return appendNodes(spans, tree)
}

func appendNodes(spans []source.Span, tree *syntax.Node) []source.Span {
	syntax.Walk(tree, func(n *syntax.Node) bool {
		spans = append(spans, n.Span)
		return true
	})
	return spans
}
