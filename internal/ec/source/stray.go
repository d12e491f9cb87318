package source

import (
	"fmt"
	"slices"
	"strings"
)

// No tactic has one of these words in it.
var declaringWords = strings.Fields(`abbrev abstract axiom clone const declare export import inductive instance
	lemma module notation op pred realize require section subtype theory type`)

// A tactic can have one of these, but not with a name after it.
var namingWords = strings.Fields(`ehoare equiv hoare phoare`)

// Replaceable returns an error if a new proof would erase text that is not the old one's. After a missing dot,
// a stray quote or a misspelt keyword, what reads as one proof goes on over the declarations below it.
func (s *Source) Replaceable(proof *Proof) error {
	sentences := slices.Clone(proof.Steps)
	if proof.EndSpan.End > proof.EndSpan.Start {
		sentences = append(sentences, Sentence{Span: proof.EndSpan, Kind: ProofEnd})
	}
	for i, sentence := range sentences {
		if token, found := strayToken(s, sentence, i == 0); found {
			word, _, _ := strings.Cut(token.Text, "\n")
			return fmt.Errorf("the proof of %s runs on over `%.20s` on line %d, which a new proof would erase: "+
				"end the proof above that line, or add the dot or quote that is missing", proof.Name, word, s.lineOf(token.Start))
		}
	}
	if at := slices.IndexFunc(sentences, Sentence.Foreign); at >= 0 {
		return fmt.Errorf("the proof of %s has `%.20s` on line %d, which ecls does not know and so does not erase: "+
			"correct or remove that sentence", proof.Name, sentences[at].Head, s.lineOf(sentences[at].Start))
	}
	return nil
}

func strayToken(src *Source, sentence Sentence, first bool) (Token, bool) {
	tokens := src.Tokens(sentence.Span)
	switch sentence.Kind {
	case Setting: // A new proof keeps these.
		return Token{}, false
	case Declaration:
		return tokens[0], true
	case ProofStart:
		if !first && beginsAnother(src, sentence) {
			return tokens[0], true
		}
	case ProofEnd:
		if at := slices.IndexFunc(tokens, isEnding); at+2 < len(tokens) {
			return tokens[at+1], true
		}
	case Query: // As in `print op f`.
		tokens = tokens[min(len(tokens), 3):]
	}
	for i, token := range tokens {
		named := i+1 < len(tokens) && tokens[i+1].IsName()
		closes := token.Text == "end" && named && tokens[i+1].Text[0] <= 'Z'
		spansLines := token.Text[0] == '"' && strings.Contains(strings.TrimSpace(token.Text), "\n")
		if closes || spansLines || slices.Contains(declaringWords, token.Text) || named && slices.Contains(namingWords, token.Text) {
			return token, true
		}
	}
	return Token{}, false
}

// beginsAnother reports whether a `proof.` follows a sentence that is no tactic, such as a misspelt `lemma`.
func beginsAnother(src *Source, opening Sentence) bool {
	return src.Sentences[src.CountBefore(opening.Start)-1].Kind == Unknown
}

func isEnding(token Token) bool { return endings[token.Text] != Unfinished }
