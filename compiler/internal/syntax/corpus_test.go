//go:build corpus

package syntax

import (
	"testing"

	"ecls/compiler/internal/corpus"
	"ecls/compiler/internal/source"
)

// TestCorpusParses reports the share of sentences that the parser cannot read, and
// checks that each formula of the others prints as text that parses to the same tree.
func TestCorpusParses(t *testing.T) {
	var sentences, unparsed, formulas int
	for _, path := range corpus.Files(t) {
		src := corpus.Read(t, path)
		for _, sentence := range src.Sentences {
			sentences++
			tree, err := Sentence(src.Tokens(sentence.Span))
			if err != nil {
				unparsed++
				t.Logf("%s: %v", corpus.Place(path, src, err.(*Error).Span.Start), err)
				continue
			}
			formulas += checkPrinting(t, path, src, tree)
		}
	}
	share := 100 * float64(unparsed) / float64(sentences)
	t.Logf("%d of %d sentences unparsed (%.3f%%); %d formulas and blocks printed and read back", unparsed, sentences, share, formulas)
	if share >= 0.5 {
		t.Error("the target is under 0.5%")
	}
}

func checkPrinting(t *testing.T, path string, src *source.Source, tree *Node) (count int) {
	Walk(tree, func(n *Node) bool {
		if n.Kind < Name || n.Kind > Block || n.Is(Field, Case) {
			return !n.Is(Case, Command)
		}
		count++
		parse := ParseFormula
		if n.Is(Block) {
			parse = ParseStatements
		}
		back, err := parse(n.String())
		if back.Flags = n.Flags; err != nil || !Equal(n, back) {
			t.Errorf("%s: prints as %.200s (%v)", corpus.Place(path, src, n.Start), n, err)
		}
		return false
	})
	return count
}
