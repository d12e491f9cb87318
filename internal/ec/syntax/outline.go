package syntax

import (
	"strings"

	"ecls/internal/ec/source"
)

// Outline is ParseSentence without the bodies of procedures, which become Skipped nodes.
// It does not even lex them: one generated module can be megabytes long, and is outlined at each keystroke.
func Outline(text string) (*Node, error) {
	var tokens []source.Token
	inProcHead := false
	lexer := source.NewLexer(text, 0)
	for token := lexer.Next(); token.Kind != source.EOF; token = lexer.Next() {
		switch {
		case token.IsComment():
			continue
		case token.Text == "proc" || token.Text == "module":
			inProcHead = token.Text == "proc" && len(tokens) > 0
		case token.Text == "{" && inProcHead && tokens[len(tokens)-1].Text == "=" && isModule(tokens):
			token.End, token.Text, inProcHead = bodyEnd(text, token.End), skippedBody, false
			lexer = source.NewLexer(text, token.End)
		}
		tokens = append(tokens, token)
	}
	return Sentence(tokens)
}

// skippedBody is the text of the token that stands for a body. No real token has it.
const skippedBody = "{ }"

func isModule(tokens []source.Token) bool {
	for _, token := range tokens {
		if _, isModifier := modifiers[token.Text]; !isModifier {
			return token.Text == "module"
		}
	}
	return false
}

// bodyEnd returns the end of the brace that is open at offset. If it is never closed, the body ends at the next proc.
func bodyEnd(text string, offset int) int {
	for i, open := offset, 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '{':
			open++
		case c == '}':
			if open--; open == 0 {
				return i + 1
			}
		case c == '"' || c == '(' && strings.HasPrefix(text[i:], "(*"):
			i = source.NewLexer(text, i).Next().End - 1
		case c == 'p' && text[i-1] <= ' ' && strings.HasPrefix(text[i:], "proc") && source.NewLexer(text, i).Next().Text == "proc":
			return i
		}
	}
	return len(text)
}

// KeepNames cuts a tree that nothing shares yet down to what declares names.
func KeepNames(tree *Node) {
	Walk(tree, func(n *Node) bool {
		switch n.Kind {
		case Lemma:
			clear(n.Kids[1:5])
		case Realize:
			n.Kids[1] = nil
		case Script, Command:
			if n.Text != "bind" {
				n.Kids = nil
			}
		case Operator:
			if clear(n.Kids[1:4]); !n.Body().Is(Variants) {
				n.Kids[4] = nil
			}
		}
		n.Text = strings.Clone(n.Text) // or the tree would keep this version of the text alive
		return true
	})
}
