package prover

import (
	"cmp"
	"slices"
	"strings"

	"ecls/internal/ec/source"
)

const (
	maxNeighbours = 3
	leastLikeness = 0.55
)

// neighbour is the proof of a similar lemma, reworded for the one at hand.
type neighbour struct {
	likeness  float64
	sentences []string
}

// neighbours returns the finished proofs of the file whose statements are most like the one that ends at offset.
func neighbours(src *source.Source, offset int) []neighbour {
	target := src.ProofAt(offset)
	if target == nil {
		return nil
	}
	wanted := statementWords(src, target)
	var found []neighbour
	for i := range src.Proofs {
		proof := &src.Proofs[i]
		if proof == target || proof.Ending != source.Qed || proof.Admits() {
			continue
		}
		words := statementWords(src, proof)
		if likeness := likenessOf(words, wanted); likeness >= leastLikeness {
			found = append(found, neighbour{likeness, reworded(src, proof, renaming(words, wanted))})
		}
	}
	slices.SortStableFunc(found, func(a, b neighbour) int { return cmp.Compare(b.likeness, a.likeness) })
	return found[:min(len(found), maxNeighbours)]
}

func statementWords(src *source.Source, proof *source.Proof) []string {
	return source.Spelled(src.Text[proof.NameSpan.End:proof.Statement.End])
}

// likenessOf is the share of pairs of adjacent words that two statements have in common.
func likenessOf(a, b []string) float64 {
	pairs := map[string]int{}
	for i := 1; i < len(a); i++ {
		pairs[a[i-1]+" "+a[i]]++
	}
	shared := 0
	for i := 1; i < len(b); i++ {
		if pair := b[i-1] + " " + b[i]; pairs[pair] > 0 {
			pairs[pair]--
			shared++
		}
	}
	return 2 * float64(shared) / float64(max(len(a)+len(b)-2, 1))
}

// renaming maps the words that only from has to those that only to has, in the order they first appear.
func renaming(from, to []string) map[string]string {
	only := func(words, others []string) []string {
		var distinct []string
		for _, word := range words {
			if !slices.Contains(others, word) && !slices.Contains(distinct, word) {
				distinct = append(distinct, word)
			}
		}
		return distinct
	}
	old, fresh := only(from, to), only(to, from)
	names := map[string]string{}
	for i := 0; len(old) == len(fresh) && i < len(old); i++ {
		names[old[i]] = fresh[i]
	}
	return names
}

// reworded returns a proof's sentences with the names changed. It leaves out those with an smt
// call that does not list its lemmas, which the prover never writes.
func reworded(src *source.Source, proof *source.Proof, names map[string]string) []string {
	var sentences []string
	for _, step := range proof.Tactics() {
		var text strings.Builder
		end := step.Start
		for _, token := range src.Tokens(step.Span) {
			if token.Start > end {
				text.WriteString(" ")
			}
			text.WriteString(cmp.Or(names[token.Text], token.Text))
			end = token.End
		}
		if !slices.ContainsFunc(solverCalls(text.String()), func(call solverCall) bool { return !call.isExplicit }) {
			sentences = append(sentences, text.String())
		}
	}
	return sentences
}
