//go:build corpus

package corpus

import (
	"errors"
	"testing"

	"ecls/ecbridge"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
)

// TestParse reports the share of sentences that the parser cannot read, and checks
// that each formula and block of the others prints as text that parses to the same tree.
func TestParse(t *testing.T) {
	var sentences, unparsed, printed int
	for _, path := range corpusFiles(t) {
		src, before := read(t, path), unparsed
		for _, sentence := range src.Sentences {
			sentences++
			tree, err := syntax.Sentence(src.Tokens(sentence.Span))
			if failure, ok := errors.AsType[*syntax.Error](err); !ok {
				printed += checkPrinting(t, path, src, tree)
			} else if unparsed++; unparsed == before+1 {
				t.Logf("%s: %v", place(path, src, failure.Span.Start), err)
			}
		}
	}
	t.Logf("%d of %d sentences unparsed (%.3f%%); %d formulas and blocks printed and read back",
		unparsed, sentences, percent(unparsed, sentences), printed)
	if percent(unparsed, sentences) >= 0.5 {
		t.Error("the target is under 0.5% unparsed")
	}
}

// TestScreen checks that the gate refuses no tactic that the parser can read, unless it admits, writes or is expected to fail.
func TestScreen(t *testing.T) {
	var tactics, refused int
	for _, path := range corpusFiles(t) {
		src := read(t, path)
		for _, proof := range src.Proofs {
			for _, step := range proof.Tactics() {
				if step.Admits || step.Writes || step.ExpectsFail {
					continue
				}
				tactics++
				err := ecbridge.Screen(src.Slice(step.Span))
				if _, unparsed := syntax.Sentence(src.Tokens(step.Span)); unparsed != nil && err != nil {
					refused++ // TestParse names the file.
				} else if err != nil {
					t.Errorf("%s: %v", place(path, src, step.Start), err)
				}
			}
		}
	}
	t.Logf("the gate refuses %d of %d tactic sentences", refused, tactics)
}

func checkPrinting(t *testing.T, path string, src *source.Source, tree *syntax.Node) (count int) {
	syntax.Walk(tree, func(n *syntax.Node) bool {
		if n.Kind < syntax.Name || n.Kind > syntax.Block || n.Is(syntax.Field, syntax.Case) {
			return !n.Is(syntax.Case, syntax.Command)
		}
		count++
		parse := syntax.ParseFormula
		if n.Is(syntax.Block) {
			parse = syntax.ParseStatements
		}
		if back, err := parse(n.String()); err != nil || !syntax.Equal(n, back) {
			t.Errorf("%s: prints as %.200s (%v)", place(path, src, n.Start), n, err)
		}
		return false
	})
	return count
}
