package source

import (
	"crypto/sha256"
	"slices"
	"strings"

	"ecls/internal/ec/tactic/table"
)

// SentenceKind says what a sentence does to the checker's state.
type SentenceKind uint8

// The kinds of sentence.
const (
	Unknown     SentenceKind = iota // starts like no sentence of a supported release: a slip, or the syntax of a newer one
	Declaration                     // op, module, require, clone, section, axiom, …
	Statement                       // lemma, equiv, hoare, phoare, ehoare, realize
	ProofStart                      // proof.
	Tactic
	ProofEnd // qed. admitted. abort.
	Setting  // hint, prover, timeout, pragma, bind circuit: allowed in a proof, and outlives it
	Query    // print, search, locate
	Control  // undo, exit
)

// Sentence is the text up to and including a final dot.
type Sentence struct {
	Span
	Kind SentenceKind
	// Head is the first word after time, debug, fail, expect fail, local, declare and global.
	Head string
	// Digest identifies the sentence's exact text.
	Digest [sha256.Size]byte

	Unterminated bool // the text ends before the final dot
	Malformed    bool // holds an illegal character or an unclosed string
	ExpectsFail  bool // prefixed with fail, or with expect fail and a message
	Local        bool
	Admits       bool // holds the admit tactic
	Writes       bool // writes a file or starts a program
	CallsSMT     bool

	// name is what a statement, theory or clone introduces.
	name string
	// nameAt and byAt count from Start, so that they survive an edit above.
	nameAt Span
	byAt   int
	// cutAtBy marks the statement of `lemma … by t.`, which has no final dot of its own.
	cutAtBy bool
	// slip marks an unknown sentence that begins with a tactic half typed or misspelt, or with a piece of one.
	slip bool
}

// Foreign reports whether the sentence is unknown and does not look like a slip either. No edit erases or moves it.
func (s Sentence) Foreign() bool { return s.Kind == Unknown && !s.slip }

var (
	declarationHeads = Words(`abbrev abstract axiom bind clone const end exception export from import inductive
		instance module notation op pred require section subtype theory type why3`)
	headKinds = map[string]SentenceKind{
		"lemma": Statement, "equiv": Statement, "ehoare": Statement, "realize": Statement,
		"proof": ProofStart, "qed": ProofEnd, "admitted": ProofEnd, "abort": ProofEnd,
		"prover": Setting, "timeout": Setting, "pragma": Setting,
		"print": Query, "search": Query, "locate": Query,
		"undo": Control, "exit": Control,
	}
)

// splitter yields the sentences of a text in order.
type splitter struct {
	lexer  *Lexer
	tokens []Token
	// unclosedComment is where a comment that never ends begins, or -1.
	unclosedComment int
}

func newSplitter(text string, offset int) *splitter {
	return &splitter{lexer: NewLexer(text, offset), unclosedComment: -1}
}

func (s *splitter) next() (Sentence, bool) {
	var sentence Sentence
	var recent [3]Token // the last tokens, newest first
	s.tokens = s.tokens[:0]
	for keep := true; recent[0].Kind != Final; {
		token := s.lexer.Next()
		if token.Kind == UnclosedComment {
			s.unclosedComment = token.Start
		}
		if token.Kind == EOF {
			break
		}
		if token.IsComment() {
			continue
		}
		recent = [3]Token{token, recent[0], recent[1]}
		sentence.noteEffects(&recent)
		if keep {
			// A module can have a million tokens, and its first few say all that is needed here.
			s.tokens = append(s.tokens, token)
			keep = len(s.tokens) < headTokens || !opensModule(s.tokens)
		}
	}
	if len(s.tokens) == 0 {
		return Sentence{}, false
	}
	sentence.Span, sentence.Unterminated = Span{s.tokens[0].Start, recent[0].End}, recent[0].Kind != Final
	sentence.Digest = sha256.Sum256([]byte(s.lexer.text[sentence.Start:sentence.End]))
	sentence.classify(sentence.skipPrefixes(s.tokens))
	return sentence, true
}

const headTokens = 16

func opensModule(tokens []Token) bool {
	return tokens[0].Text == "module" || tokens[0].Text == "local" && tokens[1].Text == "module"
}

// noteEffects looks at the newest of recent tokens. `dump` alone can be a name.
func (s *Sentence) noteEffects(recent *[3]Token) {
	switch token := &recent[0]; token.Kind {
	case Illegal, UnclosedString:
		s.Malformed = true
	case String:
		s.Writes = s.Writes || recent[1].Text == "dump"
	case Keyword, Symbol:
		switch token.Text {
		case "admit":
			s.Admits = true
		case "smt", "/#", "//#":
			s.CallsSMT = true
		case "why3", "coq":
			s.Writes = true
		case "=":
			s.Writes = s.Writes || recent[1].Text == "in" && recent[2].Text == "dump"
		}
	}
}

func (s *Sentence) skipPrefixes(tokens []Token) []Token {
	for ; len(tokens) > 1; tokens = tokens[1:] {
		switch tokens[0].Text {
		case "fail":
			s.ExpectsFail = true
		case "expect":
			if len(tokens) < 4 || tokens[1].Text != "fail" || tokens[2].Kind != String {
				return tokens
			}
			s.ExpectsFail, tokens = true, tokens[2:]
		case "local":
			s.Local = true
		case "time", "debug", "declare", "global":
		default:
			return tokens
		}
	}
	return tokens
}

func (s *Sentence) classify(tokens []Token) {
	// Cloned, so that a sentence does not keep an old version of the text alive.
	s.Head = strings.Clone(tokens[0].Text)
	s.Kind = kindOf(tokens)
	switch {
	case s.ExpectsFail && s.Kind == Statement:
		s.Kind = Declaration
	case s.ExpectsFail && s.Kind == ProofEnd:
		s.Kind = Tactic
	case s.ExpectsFail:
	case s.Kind == Unknown:
		s.slip = tokens[0].Kind != Ident || table.ResemblesTactic(s.Head)
	case s.Kind == Statement:
		s.takeName(tokens[1:])
		s.findBy(tokens, s.Head)
	case s.Head == "theory" || s.Head == "abstract":
		if len(tokens) > 1 && textAt(tokens, 2) != "=" {
			s.takeName(tokens[len(tokens)-2:])
		}
	case s.Head == "end" && len(tokens) > 2 && tokens[1].Text != "section":
		s.takeName(tokens[len(tokens)-2:])
	case s.Head == "clone":
		s.takeName(cloneName(tokens))
		s.findBy(tokens, "proof")
	case s.Head == "instance":
		s.findBy(tokens, "proof")
	}
}

func kindOf(tokens []Token) SentenceKind {
	head, second := tokens[0].Text, textAt(tokens, 1)
	if kind, ok := headKinds[head]; ok {
		return kind
	}
	switch {
	case (head == "hoare" || head == "phoare") && len(tokens) > 1 && tokens[1].IsName():
		return Statement
	case head == "bind" && second == "circuit", head == "hint" && DeclaresHint(tokens):
		return Setting
	case head == "hint" && !changesHintsOfProof(tokens[1:]):
		return Unknown
	case head == "expect" && len(tokens) > 1 && tokens[1].Kind == String:
		return Query
	case declarationHeads[head], head == "proc" && second == "op", head == "clear" && second == "[":
		return Declaration
	case table.IsTactic(head), IsBullet(head), head == "(", head == "dump":
		return Tactic
	}
	return Unknown
}

// DeclaresHint reports whether tokens, which begin with `hint`, add to a base of hints and are no tactic.
func DeclaresHint(tokens []Token) bool {
	switch textAt(tokens, 1) {
	case "rewrite", "exact", "simplify", "[":
		return true
	case "solve": // Without a priority it names a base.
		return len(tokens) > 2 && tokens[2].Kind == Number
	}
	return false
}

var afterHintBases = Words(`clear + - { ; || => <@ .`)

func changesHintsOfProof(arguments []Token) bool {
	at := slices.IndexFunc(arguments, func(t Token) bool { return !t.IsName() })
	return at < 0 || afterHintBases[arguments[at].Text]
}

// takeName reads a name, which may be qualified, from the front of tokens.
func (s *Sentence) takeName(tokens []Token) {
	if len(tokens) == 0 || !tokens[0].IsName() {
		return
	}
	parts, last := []string{tokens[0].Text}, 0
	for textAt(tokens, last+1) == "." && tokens[last+1].Kind == Symbol && last+2 < len(tokens) {
		last += 2
		parts = append(parts, tokens[last].Text)
	}
	s.name = strings.Clone(strings.Join(parts, "."))
	s.nameAt = Span{tokens[0].Start, tokens[last].End}.Shift(-s.Start)
}

// findBy notes the first `by` that follows the word after.
func (s *Sentence) findBy(tokens []Token, after string) {
	from := indexOf(tokens, after)
	if from < 0 {
		return
	}
	if at := indexOf(tokens[from:], "by"); at >= 0 {
		s.byAt = tokens[from+at].Start - s.Start
	}
}

// cloneName returns the tokens that begin with the name of the theory that a clone makes.
func cloneName(tokens []Token) []Token {
	at := slices.IndexFunc(tokens, func(t Token) bool { return t.Kind == UpperIdent })
	if at < 0 || tokens[at-1].Text == "include" {
		return nil
	}
	for textAt(tokens, at+1) == "." && tokens[at+1].Kind == Symbol && at+2 < len(tokens) {
		at += 2
	}
	if textAt(tokens, at+1) == "as" {
		return tokens[at+2:]
	}
	return tokens[at : at+1]
}

func indexOf(tokens []Token, text string) int {
	return slices.IndexFunc(tokens, func(t Token) bool { return t.Text == text })
}

func textAt(tokens []Token, i int) string {
	if i < len(tokens) {
		return tokens[i].Text
	}
	return ""
}
