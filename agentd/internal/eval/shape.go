package eval

import (
	"slices"

	"ecls/internal/ec/source"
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
func shapeOf(src *source.Source, proof *source.Proof) Shape {
	tactics := tacticWords(src, proof)
	opensProcedure := slices.Contains(tactics, "proc") || slices.Contains(tactics, "sim")
	switch {
	case slices.Contains(source.Spelled(src.Slice(proof.Statement.Span)), "Pr") && (slices.Contains(tactics, "Pr") || !opensProcedure):
		return GameHop
	case statesInvariant(tactics):
		return Invariant
	}
	return Procedural
}

func tacticWords(src *source.Source, proof *source.Proof) []string {
	var words []string
	for _, step := range proof.Tactics() {
		words = append(words, source.Spelled(src.Slice(step.Span))...)
	}
	return words
}

// formulaOpenings are the ways in which a `call` or a `proc` is given a formula.
var formulaOpenings = [][]string{{"call", "(", "_", ":"}, {"call", "(", ":"}, {"proc", "("}}

// statesInvariant looks for `while`, `fel`, and a `call` or `proc` given a formula other than `true`.
func statesInvariant(words []string) bool {
	for i := range words {
		for _, opening := range formulaOpenings {
			if startsWith(words[i:], opening...) && !startsWith(words[i+len(opening):], "true", ")") {
				return true
			}
		}
	}
	return slices.Contains(words, "while") || slices.Contains(words, "fel")
}

func startsWith(words []string, first ...string) bool {
	return len(words) >= len(first) && slices.Equal(words[:len(first)], first)
}
