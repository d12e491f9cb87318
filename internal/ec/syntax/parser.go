package syntax

import (
	"fmt"
	"slices"

	"ecls/internal/ec/source"
)

// MaxDepth bounds the depth of a tree. Every operator of a chain a + b + c counts as a level.
const MaxDepth = 10_000

// Error marks the first place that the parser could not read.
type Error struct {
	Span    source.Span
	Message string
	TooDeep bool // the text nests past MaxDepth
}

func (e *Error) Error() string { return e.Message }

// ParseFormula parses all of text as a formula. Like the other entry points it
// returns a tree even with an error, and the error is an *Error.
func ParseFormula(text string) (*Node, error) { return parseText(text, (*parser).formula) }

// ParseType parses all of text as a type.
func ParseType(text string) (*Node, error) { return parseText(text, (*parser).typeExpr) }

// ParsePath parses all of text as the path of a module or a procedure.
func ParsePath(text string) (*Node, error) { return parseText(text, (*parser).path) }

// ParseBinders parses text such as "(A <: Adv{-M}) &m (x y : int)" into a Group.
func ParseBinders(text string) (*Node, error) { return parseText(text, (*parser).binders) }

// ParseStatements parses text into a Block. The last semicolon is optional.
func ParseStatements(text string) (*Node, error) { return parseText(text, (*parser).statements) }

// ParseSentence parses one declaration, command or tactic sentence. The final dot is optional.
func ParseSentence(text string) (*Node, error) { return Sentence(source.Lex(text)) }

// Sentence parses the tokens of one sentence, without its comments. Spans are those of the tokens.
func Sentence(tokens []source.Token) (*Node, error) {
	return newParser(tokens).run((*parser).sentence)
}

// Procedure parses the tokens of one procedure, from its keyword on.
func Procedure(tokens []source.Token) (*Node, error) {
	return newParser(tokens).run((*parser).proc)
}

func parseText(text string, rule func(*parser) *Node) (*Node, error) {
	return newParser(source.Lex(text)).run(rule)
}

type parser struct {
	tokens   []source.Token
	pos      int
	depth    int
	closers  []int32 // for an opening bracket, the index of its partner; built on demand
	err      *Error
	failures int
}

func newParser(tokens []source.Token) *parser {
	if n := len(tokens); n > 0 && tokens[n-1].Text == "." {
		tokens = tokens[:n-1]
	}
	return &parser{tokens: tokens}
}

func (p *parser) run(rule func(*parser) *Node) (*Node, error) {
	n := rule(p)
	if !p.done() {
		p.fail("the end")
	}
	if p.err != nil {
		return n, p.err
	}
	return n, nil
}

func (p *parser) done() bool { return p.pos >= len(p.tokens) }

// peek returns the token i places ahead. Past the end it is empty.
func (p *parser) peek(i int) source.Token {
	if p.pos+i < len(p.tokens) {
		return p.tokens[p.pos+i]
	}
	end := 0
	if len(p.tokens) > 0 {
		end = p.tokens[len(p.tokens)-1].Span.End
	}
	return source.Token{Span: source.Span{Start: end, End: end}}
}

func (p *parser) text() string {
	if p.done() {
		return ""
	}
	return p.tokens[p.pos].Text
}

func (p *parser) at(texts ...string) bool { return slices.Contains(texts, p.text()) }

// ahead reports whether the next tokens are exactly these.
func (p *parser) ahead(texts ...string) bool {
	for i, text := range texts {
		if p.peek(i).Text != text {
			return false
		}
	}
	return true
}

func (p *parser) next() source.Token {
	t := p.peek(0)
	p.pos = min(p.pos+1, len(p.tokens))
	return t
}

// accept consumes the next tokens if they are exactly these.
func (p *parser) accept(texts ...string) bool {
	if !p.ahead(texts...) {
		return false
	}
	p.pos += len(texts)
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.fail(text)
	}
}

func (p *parser) flag(text string, flag Flags) Flags {
	if p.accept(text) {
		return flag
	}
	return 0
}

// fail notes an error and returns an empty Bad node. It consumes nothing.
func (p *parser) fail(wanted string) *Node {
	t := p.peek(0)
	p.failures++
	if p.err == nil {
		p.err = &Error{Span: t.Span, Message: fmt.Sprintf("expected %s, found %q", wanted, t.Text)}
	}
	return p.node(Bad, p.pos, "")
}

// enter goes one level deeper. Past the limit it drops the rest of the text, which ends every loop.
func (p *parser) enter() {
	if p.depth++; p.depth > MaxDepth && !p.done() {
		message := fmt.Sprintf("nested more than %d levels deep", MaxDepth)
		p.err = &Error{Span: p.peek(0).Span, Message: message, TooDeep: true}
		p.pos = len(p.tokens)
	}
}

func (p *parser) leave(depth int) { p.depth = depth }

// node makes a node of the tokens from start to the current one.
func (p *parser) node(kind Kind, start int, text string, kids ...*Node) *Node {
	n := &Node{Kind: kind, Text: text, Kids: kids}
	switch {
	case start < p.pos:
		n.Start, n.End = p.tokens[start].Span.Start, p.tokens[p.pos-1].Span.End
	case p.pos > 0:
		n.Start = p.tokens[p.pos-1].Span.End
		n.End = n.Start
	case len(p.tokens) > 0:
		n.Start = p.tokens[0].Span.Start
		n.End = n.Start
	}
	return n
}

// leaf makes a node of the next token.
func (p *parser) leaf(kind Kind) *Node {
	start := p.pos
	text := p.next().Text
	return p.node(kind, start, text)
}

func (p *parser) group(start int, kids []*Node) *Node { return p.node(Group, start, "", kids...) }

func withFlags(n *Node, flags Flags) *Node {
	n.Flags |= flags
	return n
}

// separated parses one or more items with sep between them.
func (p *parser) separated(sep string, item func() *Node) []*Node {
	items := []*Node{item()}
	for p.accept(sep) {
		items = append(items, item())
	}
	return items
}

// enclosed parses a bracketed list, which may be empty or end in sep.
func (p *parser) enclosed(open, sep, closing string, item func() *Node) []*Node {
	opener := p.pos
	if !p.accept(open) {
		p.fail(open)
		return nil
	}
	var items []*Node
	for !p.done() && !p.at(closing) {
		if items = append(items, item()); !p.accept(sep) {
			break
		}
	}
	p.close(opener, closing)
	return items
}

// close consumes the partner of the bracket at opener, skipping what is left inside.
func (p *parser) close(opener int, closing string) {
	if p.accept(closing) {
		return
	}
	p.fail(closing)
	if end := p.closer(opener); end > p.pos && end < len(p.tokens) {
		p.pos = end + 1
	}
}

// repeat parses items while more holds and they consume something.
func (p *parser) repeat(more func() bool, item func() *Node) []*Node {
	var items []*Node
	for !p.done() && more() {
		before := p.pos
		n := item()
		if p.pos == before {
			break
		}
		if n != nil {
			items = append(items, n)
		}
	}
	return items
}

// Closing returns the bracket that closes the token, or "" if it opens nothing.
func Closing(text string) string {
	switch text {
	case "(":
		return ")"
	case "[", ".[":
		return "]"
	case "{", "`{":
		return "}"
	case "{|":
		return "|}"
	}
	return ""
}

// closer returns the index of the partner of the bracket at i, or the number of tokens.
func (p *parser) closer(i int) int {
	if p.closers == nil {
		p.closers = make([]int32, len(p.tokens))
		var open []int
		for j := range p.tokens {
			text := p.tokens[j].Text
			if Closing(text) != "" {
				open = append(open, j)
			} else if last := len(open) - 1; last >= 0 && Closing(p.tokens[open[last]].Text) == text {
				p.closers[open[last]] = int32(j)
				open = open[:last]
			}
		}
	}
	if i >= len(p.tokens) || p.closers[i] == 0 {
		return len(p.tokens)
	}
	return int(p.closers[i])
}

// skip consumes one token, or a whole closed bracket.
func (p *parser) skip() {
	if Closing(p.text()) != "" && p.closer(p.pos) < len(p.tokens) {
		p.pos = p.closer(p.pos)
	}
	p.next()
}

// skipped consumes a bracket whose content names nothing, and returns it as a Word.
func (p *parser) skipped() *Node {
	start := p.pos
	p.skip()
	return p.node(Word, start, p.joined(start))
}

// joined returns the tokens from start on, with one space wherever the source has any gap.
func (p *parser) joined(start int) string {
	var text []byte
	for i := start; i < p.pos; i++ {
		if i > start && p.tokens[i].Span.Start > p.tokens[i-1].Span.End {
			text = append(text, ' ')
		}
		text = append(text, p.tokens[i].Text...)
	}
	return string(text)
}
