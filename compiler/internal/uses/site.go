package uses

import (
	"slices"

	"ecls/compiler/internal/index"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// Site describes a place where a name is being typed. It is worked out from the text before the cursor alone.
type Site struct {
	// Word is the part of the name before the cursor. It may be empty.
	Word source.Span
	// Before holds the tokens of the sentence, or in a module those of the procedure, up to the word.
	Before []source.Token
	// Path holds the nodes around the cursor, outermost first. The word is in them, as x if it is empty.
	Path  []*syntax.Node
	Scope index.Scope
	// InProof holds inside a proof block.
	InProof bool

	// Use is nil if no name can be referred to here.
	Use *Use
	// Qualified holds after a dot, and Container is then what the qualifiers lead to, if that is known.
	Qualified bool
	Container *index.Decl
	// Locals lists the hypotheses and variables in force, the latest first.
	Locals []*Local
	// Uses maps the start of each name in the sentence to what its last part refers to.
	Uses map[int]*Use

	sentence source.Sentence
	tree     *syntax.Node
}

// SiteAt returns the site at a cursor, or nil inside a comment or a string.
func SiteAt(file *index.File, offset int) *Site {
	src := file.Source
	site := &Site{Scope: file.Scope(offset), Uses: map[int]*Use{}, Word: source.Span{Start: offset, End: offset}}
	before := sentencesBefore(src, offset)
	start := 0
	if before > 0 {
		start = src.Sentences[before-1].End
	}
	procedure := procedureAt(site.Scope, offset)
	if procedure != nil {
		start = procedure.Extent.Start
	}
	tokens, ok := site.lex(src.Text[:offset], start)
	if !ok {
		return nil
	}
	site.sentence = source.Sentence{Span: source.Span{Start: tokens[0].Start, End: offset}, Kind: source.Tactic}
	block := []source.Sentence{site.sentence}
	if procedure != nil {
		site.tree, _ = syntax.Procedure(tokens)
	} else {
		site.tree, _ = syntax.Sentence(tokens)
	}
	if proof := proofBefore(src, before); proof != nil {
		site.InProof, block = true, append(slices.Clone(src.Sentences[proof.First:before]), site.sentence)
	}
	w := newWalker(file, Options{}, func(use *Use) { site.Uses[use.Span.Start] = use })
	w.site = site
	w.block(block)
	syntax.Walk(site.tree, func(n *syntax.Node) bool {
		if n.End == offset && n.Start <= site.Word.Start {
			site.Path = append(site.Path, n)
		}
		return true
	})
	return site
}

// sentencesBefore counts the sentences that end before a cursor. "List." is the start of a name while the cursor is at its dot.
func sentencesBefore(src *source.Source, offset int) int {
	count := src.CountBefore(offset)
	if count > 0 && src.Sentences[count-1].End == offset {
		return count - 1
	}
	return count
}

// proofBefore returns the proof that is still open after some sentences.
func proofBefore(src *source.Source, count int) *source.Proof {
	if count == 0 {
		return nil
	}
	proof := src.ProofAt(src.Sentences[count-1].Start)
	if proof == nil || proof.Last < count-1 || proof.Last == count-1 && proof.Ending != source.Unfinished {
		return nil
	}
	return proof
}

func procedureAt(scope index.Scope, offset int) *index.Decl {
	if scope.Container().Kind != index.Module {
		return nil
	}
	for _, d := range scope.Container().Members() {
		if d.Kind == index.Procedure && d.Span.End < offset && offset < d.Extent.End {
			return d
		}
	}
	return nil
}

// lex returns the tokens up to the cursor, ending in a name.
func (s *Site) lex(text string, start int) ([]source.Token, bool) {
	lexer := source.NewLexer(text, start)
	for token := lexer.Next(); token.Kind != source.EOF; token = lexer.Next() {
		switch {
		case token.Kind == source.UnclosedComment || token.Kind == source.UnclosedString:
			return nil, false
		case token.End == len(text) && IsWord(token.Text):
			s.Word = token.Span
		case !token.IsComment():
			s.Before = append(s.Before, token)
		}
	}
	word := source.Token{Kind: source.Ident, Span: s.Word, Text: text[s.Word.Start:]}
	if word.Text == "" || word.Text == "_" || source.IsKeyword(word.Text) {
		word.Text = "x" // the start of a name may happen to be a keyword
	}
	return append(slices.Clip(s.Before), word), true
}

// watch records the surroundings of the name that is being typed.
func (w *walker) watch(n *syntax.Node, use *Use, container *index.Decl, qualified bool) {
	site := w.site
	if site == nil || n.End != site.Word.End || n.Start > site.Word.Start {
		return
	}
	site.Use, site.Container, site.Qualified, site.Scope = use, container, qualified, w.scope
	site.Locals = slices.Clone(w.locals.stack)
	slices.Reverse(site.Locals)
	for _, program := range w.programs {
		site.Locals = append(site.Locals, w.variablesOf(program, w.inTactic)...)
	}
}
