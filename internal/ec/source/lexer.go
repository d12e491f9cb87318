package source

import (
	"strings"
	"unicode/utf8"
)

const byteOrderMark = "\uFEFF"

// Lex returns the tokens of text, without comments and without the closing EOF.
func Lex(text string) []Token { return lexRange(text, Span{0, len(text)}) }

func lexRange(text string, span Span) []Token {
	tokens := make([]Token, 0, (span.End-span.Start)/3+1)
	lexer := NewLexer(text[:span.End], span.Start)
	for token := lexer.Next(); token.Kind != EOF; token = lexer.Next() {
		if !token.IsComment() {
			tokens = append(tokens, token)
		}
	}
	return tokens
}

// Lexer yields every token of a text, comments included. Only blanks lie between them.
type Lexer struct {
	text string
	pos  int
	// runEnd is where the run of operator characters that is being split ends.
	runEnd int
}

// NewLexer starts at offset, which must not be inside a token.
func NewLexer(text string, offset int) *Lexer { return &Lexer{text: text, pos: offset} }

// Next returns the next token, or one of kind EOF.
func (l *Lexer) Next() Token {
	l.pos = l.skip(l.pos, isSpace)
	if l.pos >= len(l.text) {
		return Token{Kind: EOF, Span: Span{l.pos, l.pos}}
	}
	start := l.pos
	kind, end := l.scan(start)
	l.pos = end
	return Token{kind, Span{start, end}, l.text[start:end]}
}

func (l *Lexer) scan(i int) (TokenKind, int) {
	c, next := l.text[i], l.at(i+1)
	switch {
	case i < l.runEnd:
		return l.operatorPiece(i)
	case isLetter(c) || c == '_' && isIdentChar(next):
		return l.word(i)
	case isDigit(c):
		return l.number(i)
	case c == '.' && (i+1 == len(l.text) || isSpace(next)):
		return Final, i + 1
	case c == '"':
		return l.stringLiteral(i)
	case c == '\'':
		return l.quoted(i)
	case c == '&' && isDigit(next):
		return Memory, l.skip(i+1, isDigit)
	case c == '&' && l.lowerIdent(i+1) > 0:
		return Memory, l.lowerIdent(i + 1)
	case c == '\\' && isIdentChar(next), c == '`' && l.binaryOperator(i) > 0:
		return Operator, l.binaryOperator(i)
	case c == '(':
		return l.parenthesis(i)
	case c == '[':
		return l.bracket(i)
	}
	return l.symbol(i)
}

func (l *Lexer) word(i int) (TokenKind, int) {
	end := l.skip(i, isIdentChar)
	switch {
	case keywords[l.text[i:end]]:
		return Keyword, end
	case isUpper(l.text[i]):
		return UpperIdent, end
	}
	return Ident, end
}

func (l *Lexer) number(i int) (TokenKind, int) {
	if strings.HasPrefix(l.text[i:], "0x") && isHexDigit(l.at(i+2)) {
		return Number, l.skip(i+2, isHexDigit)
	}
	end := l.skip(i, isDigit)
	if l.at(end) == '.' && isDigit(l.at(end+1)) {
		return Decimal, l.skip(end+1, isDigit)
	}
	return Number, end
}

func (l *Lexer) stringLiteral(i int) (TokenKind, int) {
	for i++; i < len(l.text); i++ {
		switch l.text[i] {
		case '\\':
			i++
		case '"':
			return String, i + 1
		}
	}
	return UnclosedString, len(l.text)
}

func (l *Lexer) quoted(i int) (TokenKind, int) {
	switch next := l.at(i + 1); {
	case l.lowerIdent(i+1) > 0:
		return TypeVar, l.lowerIdent(i + 1)
	case isDigit(next):
		return NumberOp, l.skip(i+1, isDigit)
	case isUpper(next):
		return Illegal, l.skip(i+1, isIdentChar)
	}
	return Illegal, i + 1
}

// parenthesis decides by longest match, as EasyCrypt does: "(*)" and "(* )" name
// multiplication and open no comment, while "(***)" is a whole comment.
func (l *Lexer) parenthesis(i int) (TokenKind, int) {
	opensComment := l.at(i+1) == '*'
	if end := l.enclosed(i, l.nameableOperator, ')'); end > 0 {
		if opensComment && end-i > len("(**)") && l.skip(i+1, isOperatorChar) == end-1 && l.text[end-2] == '*' {
			return Comment, end
		}
		return OperatorName, end
	}
	if opensComment {
		return l.comment(i)
	}
	return Symbol, i + 1
}

func (l *Lexer) comment(start int) (TokenKind, int) {
	kind := Comment
	if mark := l.at(start + 2); mark == '&' || mark == '^' {
		kind = DocComment
	}
	for i, depth := start+2, 1; i+1 < len(l.text); i++ {
		switch l.text[i : i+2] {
		case "(*":
			depth++
			i++
		case "*)":
			i++
			if depth--; depth == 0 {
				return kind, i + 1
			}
		}
	}
	return UnclosedComment, len(l.text)
}

func (l *Lexer) bracket(i int) (TokenKind, int) {
	if end := l.enclosed(i, l.unaryOperator, ']'); end > 0 {
		return OperatorName, end
	}
	return Symbol, i + 1
}

func (l *Lexer) symbol(i int) (TokenKind, int) {
	rest := l.text[i:]
	for _, mark := range punctuationFrom[rest[0]] {
		if strings.HasPrefix(rest, mark) {
			return Symbol, i + len(mark)
		}
	}
	if isOperatorChar(rest[0]) {
		return l.operatorRun(i)
	}
	if i == 0 && strings.HasPrefix(rest, byteOrderMark) {
		return Comment, len(byteOrderMark)
	}
	_, size := utf8.DecodeRuneInString(rest)
	return Illegal, i + size
}

// operatorRun takes a run of operator characters whole where EasyCrypt does, and else begins to split it.
func (l *Lexer) operatorRun(i int) (TokenKind, int) {
	end := l.skip(i, isOperatorChar)
	switch run := l.text[i:end]; {
	case reservedOperators[run]:
		return Symbol, end
	case strings.Trim(run, ":") == "", len(run) > 1 && strings.Trim(run[:len(run)-1], "%") == "":
		return Operator, end
	}
	l.runEnd = end
	return l.operatorPiece(i)
}

func (l *Lexer) operatorPiece(i int) (TokenKind, int) {
	if size := separatorAt(l.text[i:l.runEnd]); size > 0 {
		return Symbol, i + size
	}
	end := i + 1
	for end < l.runEnd && separatorAt(l.text[end:l.runEnd]) == 0 {
		end++
	}
	if reservedOperators[l.text[i:end]] {
		return Symbol, end
	}
	return Operator, end
}

func separatorAt(run string) int {
	for _, separator := range separators {
		if strings.HasPrefix(run, separator) {
			return len(separator)
		}
	}
	return 0
}

// The matchers below return where their match ends, or 0 for none.

func (l *Lexer) enclosed(open int, inner func(int) int, closing byte) int {
	end := inner(l.skip(open+1, isBlank))
	if end == 0 {
		return 0
	}
	if end = l.skip(end, isBlank); l.at(end) != closing {
		return 0
	}
	return end + 1
}

func (l *Lexer) nameableOperator(i int) int {
	switch {
	case l.at(i) == '\'' && isDigit(l.at(i+1)):
		return l.skip(i+1, isDigit)
	case l.at(i) == '%' && l.lowerIdent(i+1) > 0:
		return l.lowerIdent(i + 1)
	}
	return l.binaryOperator(i)
}

func (l *Lexer) binaryOperator(i int) int {
	switch c := l.at(i); {
	case c == '\\' && isIdentChar(l.at(i+1)):
		return l.skip(i+1, isIdentChar)
	case isOperatorChar(c):
		return l.skip(i, isOperatorChar)
	case c == '`':
		if end := l.skip(i+1, isOperatorChar); end > i+1 && l.at(end) == '`' {
			return end + 1
		}
	}
	return 0
}

func (l *Lexer) unaryOperator(i int) int {
	switch c := l.at(i); {
	case c == '\\' && isIdentChar(l.at(i+1)):
		return l.skip(i+1, isIdentChar)
	case isSign(c):
		return l.skip(i, isSign)
	case c == '!':
		return i + 1
	}
	return 0
}

func (l *Lexer) lowerIdent(i int) int {
	if c := l.at(i); isLower(c) || c == '_' && isIdentChar(l.at(i+1)) {
		return l.skip(i, isIdentChar)
	}
	return 0
}

func (l *Lexer) at(i int) byte {
	if i < len(l.text) {
		return l.text[i]
	}
	return 0
}

func (l *Lexer) skip(i int, class func(byte) bool) int {
	for i < len(l.text) && class(l.text[i]) {
		i++
	}
	return i
}

func isBlank(c byte) bool     { return c == ' ' || c == '\t' || c == '\r' }
func isSpace(c byte) bool     { return isBlank(c) || c == '\n' }
func isLower(c byte) bool     { return 'a' <= c && c <= 'z' }
func isUpper(c byte) bool     { return 'A' <= c && c <= 'Z' }
func isLetter(c byte) bool    { return isLower(c) || isUpper(c) }
func isDigit(c byte) bool     { return '0' <= c && c <= '9' }
func isHexDigit(c byte) bool  { return isDigit(c) || 'a' <= c && c <= 'f' || 'A' <= c && c <= 'F' }
func isIdentChar(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' || c == '\'' }
func isSign(c byte) bool      { return c == '+' || c == '-' }

func isOperatorChar(c byte) bool {
	switch c {
	case '=', '<', '>', '+', '-', '*', '/', '\\', '%', '&', '^', '|', ':', '#', '$':
		return true
	}
	return false
}
