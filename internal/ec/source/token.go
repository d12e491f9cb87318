// Package source reads EasyCrypt text as far as EasyCrypt's own lexer does.
//
// [Lex] turns any bytes into tokens. A [Source] groups the tokens into
// sentences, and the sentences into proofs. Nothing here can fail: broken text
// gives [Illegal] tokens, unterminated sentences and unfinished proofs, and
// all of it takes linear time. Offsets are bytes into the text.
package source

import (
	"strconv"
	"strings"
)

// Span is the half-open byte range [Start, End).
type Span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// Contains reports whether offset is inside s or at its end, as a cursor can be.
func (s Span) Contains(offset int) bool { return s.Start <= offset && offset <= s.End }

// Shift moves s by delta bytes.
func (s Span) Shift(delta int) Span { return Span{s.Start + delta, s.End + delta} }

// Overlap reports whether each span starts before the other ends.
func Overlap(a, b Span) bool { return a.Start < b.End && b.Start < a.End }

// Edit replaces the text of Span.
type Edit struct {
	Span Span   `json:"span"`
	Text string `json:"text"`
}

// Insertion returns the edit that puts text at offset.
func Insertion(offset int, text string) Edit { return Edit{Span{offset, offset}, text} }

// TokenKind is the lexical class of a token.
type TokenKind uint8

// The lexical classes.
const (
	EOF             TokenKind = iota
	Ident                     // x, _x, x'
	UpperIdent                // X
	Keyword                   // lemma, Pr, Top
	TypeVar                   // 'a
	Memory                    // &m, &1
	Number                    // 12, 0xff
	Decimal                   // 0.5, and also the code position 1.2
	String                    // "text", with its quotes
	Symbol                    // punctuation and the grammar's own operators: ( => /\ + //= <@
	Operator                  // any other operator: ++ :: %/ \in `&`
	OperatorName              // an operator used as a name: (+) [-] ('0) (%r)
	NumberOp                  // '0
	Final                     // the dot that ends a sentence
	Comment                   // also a byte-order mark at the start
	DocComment                // (*& … &*) and (*^ … ^*)
	UnclosedComment           // runs to the end of the text
	UnclosedString            // runs to the end of the text
	Illegal                   // a character that EasyCrypt refuses
)

// Token is one lexeme. Text shares memory with the text that was lexed.
type Token struct {
	Kind TokenKind
	Span
	Text string
}

// IsComment reports whether the token is trivia.
func (t Token) IsComment() bool {
	return t.Kind == Comment || t.Kind == DocComment || t.Kind == UnclosedComment
}

// IsName reports whether the token can name something. The grammar lets some keywords do so.
func (t Token) IsName() bool {
	return t.Kind == Ident || t.Kind == UpperIdent || t.Kind == Keyword && softKeywords[t.Text]
}

// IsBullet reports whether a token at the start of a tactic sentence is a bullet.
func IsBullet(text string) bool {
	return text != "" && strings.Contains("+-*", text[:1]) && strings.Trim(text, text[:1]) == ""
}

// Nesting is 1 for a token that opens a bracket, -1 for one that closes it, and else 0.
func Nesting(text string) int { return brackets[text] }

var brackets = map[string]int{"(": 1, "[": 1, "{": 1, ".[": 1, "`{": 1, "{|": 1, ")": -1, "]": -1, "}": -1, "|}": -1}

// IsKeyword reports whether word is reserved.
func IsKeyword(word string) bool { return keywords[word] }

// Words that only some releases reserve (raise, exception, assert, class, bind, circuit, extens) lex as identifiers.
var keywords = Words(`
	admit admitted
	forall exists fun glob let in for var proc if is match then else elif while return res
	equiv hoare ehoare phoare islossless async
	try first last do expect
	beta iota zeta eta logic delta simplify cbv congr change split left right case pose gen have
	suff elim exlim ecall clear wlog idassign apply rewrite rwnormal subst progress trivial auto
	idtac move modpath field fieldeq ring ringeq algebra
	exact assumption smt coq check edit fix by reflexivity done solve
	replace transitivity symmetry seq wp sp sim skip call rcondt rcondf swap cfold rnd rndsem
	pr_bounded bypr byphoare byehoare byequiv byupto fel conseq exfalso inline outline interleave
	alias weakmem fission fusion unroll splitwhile kill eager
	axiom axiomatized lemma realize proof qed abort goal end from import export include local global
	declare hint module of const op pred inductive notation abbrev require theory abstract section
	subtype type instance print search locate as Pr clone with rename prover timeout why3 dump
	remove exit fail time undo debug pragma Top Self`)

var softKeywords = Words(`
	abort admitted async debug dump expect first gen interleave last left right solve wlog exlim
	ecall from exit check edit fix global ring ringeq field fieldeq`)

// separators end a run of operator characters wherever they stand in it. Longest first.
var separators = strings.Fields(`//# //= //> ||> <<- ->> #| // /= /# /> |> => := <- -> : # | / \`)

var reservedOperators = Words(strings.Join(separators, " ") +
	` ^ & && /\ || \/ <=> % + - * <: ==> = <> > < >= <= <*> <<*> <*>> +>`)

// punctuationFrom lists, by first byte and longest first, the marks that are matched before operators.
var punctuationFrom = byFirstByte("{0,1} //~= /~= .. .[ .` #< {| |} `| `{ <$ <@ :~ ( ) { } [ ] , ; ? ~ ! @ . _")

func byFirstByte(marks string) (table [256][]string) {
	for mark := range strings.FieldsSeq(marks) {
		table[mark[0]] = append(table[mark[0]], mark)
	}
	return table
}

// Words returns the set of the words that blanks separate.
func Words(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// Fault says why EasyCrypt's lexer refuses the token, or is empty if it does not.
func (t Token) Fault() string {
	switch {
	case t.Kind == UnclosedString:
		return "unterminated string"
	case t.Kind == UnclosedComment:
		return "unterminated comment"
	case t.Kind != Illegal:
		return ""
	case len(t.Text) > 1 && t.Text[0] == '\'':
		return "type variables must be low-identifiers"
	}
	return "illegal character: " + strconv.Quote(t.Text)
}
