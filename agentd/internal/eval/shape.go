package eval

import (
	"slices"

	"ecls/compiler"
)

// Shape is the kind of work that the author's proof does.
type Shape string

// The shapes, after the ShannonProver paper.
const (
	Procedural Shape = "P" // local steps: symbolic execution and logic
	Invariant  Shape = "I" // the proof has to invent an invariant
	GameHop    Shape = "G" // the proof combines other results about probabilities
)

var shapes = []Shape{Procedural, Invariant, GameHop}

// shapeOf labels a lemma. It is G if the statement speaks of probabilities and the proof opens no
// procedure or restates a probability. Otherwise it is I if the proof states an invariant, else P.
func shapeOf(src *compiler.Source, proof *compiler.Proof) Shape {
	tactics := tacticTokens(src, proof)
	switch {
	case mentions(src.Tokens(proof.Statement.Span), "Pr") && (mentions(tactics, "Pr") || !mentions(tactics, "proc", "sim")):
		return GameHop
	case statesInvariant(tactics):
		return Invariant
	}
	return Procedural
}

func tacticTokens(src *compiler.Source, proof *compiler.Proof) []compiler.Token {
	var tokens []compiler.Token
	for _, step := range proof.Tactics() {
		tokens = append(tokens, src.Tokens(step.Span)...)
	}
	return tokens
}

func mentions(tokens []compiler.Token, words ...string) bool {
	return slices.ContainsFunc(tokens, func(t compiler.Token) bool { return slices.Contains(words, t.Text) })
}

// statesInvariant looks for `while`, `fel`, and a `call` or `proc` given a formula other than `true`.
func statesInvariant(tokens []compiler.Token) bool {
	for i := range tokens {
		switch rest := tokens[i+1:]; tokens[i].Text {
		case "while", "fel":
			return true
		case "call":
			if formula, ok := after(rest, "(", "_", ":"); ok && !isTrue(formula) {
				return true
			}
			if formula, ok := after(rest, "(", ":"); ok && !isTrue(formula) {
				return true
			}
		case "proc":
			if formula, ok := after(rest, "("); ok && !isTrue(formula) {
				return true
			}
		}
	}
	return false
}

func isTrue(formula []compiler.Token) bool {
	_, ok := after(formula, "true", ")")
	return ok
}

// after returns what follows the words, if tokens start with them.
func after(tokens []compiler.Token, words ...string) ([]compiler.Token, bool) {
	for i, word := range words {
		if i == len(tokens) || tokens[i].Text != word {
			return nil, false
		}
	}
	return tokens[len(words):], true
}
