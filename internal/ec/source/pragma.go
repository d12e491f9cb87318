package source

import "strings"

// Pragma is what follows the word `pragma`, without blanks: a name, `+option`, `-option` or `option=value`.
type Pragma string

// Pragma returns that of a sentence, or nothing.
func (s *Source) Pragma(sentence Sentence) Pragma {
	if sentence.Head != "pragma" {
		return ""
	}
	var text strings.Builder
	for _, token := range s.Tokens(sentence.Span) {
		text.WriteString(token.Text)
	}
	_, rest, _ := strings.Cut(strings.TrimSuffix(text.String(), "."), "pragma")
	return Pragma(rest)
}

// Switches reports whether the pragma is a sign and the name of an option.
func (p Pragma) Switches() bool { return p != "" && (p[0] == '+' || p[0] == '-') }

// Weakens reports whether the pragma makes EasyCrypt accept smt calls that it has not proved.
func (p Pragma) Weakens() bool { return p == "Proofs:weak" || p == "Proofs:report" }
