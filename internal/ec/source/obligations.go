package source

import (
	"cmp"
	"strings"
)

// ProvesObligations reports whether the sentence is a clone or an instance with `proof … by t` in it.
func (s Sentence) ProvesObligations() bool { return s.OpensObligations() && s.byAt > 0 }

// OpensObligations reports whether the sentence may leave obligations to `realize`.
func (s Sentence) OpensObligations() bool {
	return !s.ExpectsFail && (s.Kind == Unknown || s.Kind == Declaration && obligationHeads[s.Head])
}

// Obligations names those obligations together, as in "Ring.*".
func (s Sentence) Obligations() string { return cmp.Or(s.name, s.Head) + ".*" }

// AdmitObligations returns the command of such a sentence with each of those tactics replaced by admit.
func (s *Source) AdmitObligations(sentence Sentence) string {
	command := s.Command(sentence)
	tokens := Lex(command)
	var out strings.Builder
	copied := 0
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Text != "by" || tokens[i].Start < sentence.byAt {
			continue
		}
		out.WriteString(command[copied:tokens[i].End])
		out.WriteString(" admit ")
		i = tacticEnd(tokens, i+1)
		copied = len(command)
		if i < len(tokens) {
			copied = tokens[i].Start
		}
	}
	return out.String() + command[copied:]
}

var (
	obligationHeads    = Words(`clone instance subtype bind`)
	obligationListEnds = Words(`proof rename remove`)
)

func tacticEnd(tokens []Token, i int) int {
	for depth := 0; i < len(tokens); i++ {
		token := tokens[i]
		depth += Nesting(token.Text)
		if token.Kind == Final || obligationListEnds[token.Text] || depth == 0 && token.Text == "," && namesObligation(tokens[i+1:]) {
			break
		}
	}
	return i
}

// namesObligation tells the comma before the next obligation from one inside a tactic, as in `forall x, p x`.
func namesObligation(tokens []Token) bool {
	for textAt(tokens, 1) == "." && tokens[1].Kind == Symbol {
		tokens = tokens[2:]
	}
	if len(tokens) < 2 {
		return false
	}
	next := tokens[1]
	return tokens[0].Text == "*" ||
		tokens[0].IsName() && (next.Kind == Final || next.Text == "by" || next.Text == "," || obligationListEnds[next.Text])
}
