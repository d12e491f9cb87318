package diagnosis

import (
	"slices"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/internal/ec/source"
	"ecls/internal/ec/syntax"
	"ecls/internal/ec/tactic/table"
)

// syntax explains a parse error by the token at which EasyCrypt stopped.
func (q *inquiry) syntax() {
	tokens := q.Sentence.Tokens()
	i := slices.IndexFunc(tokens, func(t source.Token) bool { return t.End > q.Span.Start })
	if i < 0 {
		return
	}
	token := tokens[i]
	q.say(diag.CodeSyntax, "EasyCrypt cannot read the sentence from %s on", quote(token.Text))
	startsStep := i == 0 || slices.Contains([]string{";", "by", "first", "last", "try", "|", "["}, tokens[i-1].Text) || i == 1 && source.IsBullet(tokens[0].Text)
	switch {
	case startsStep && token.Kind == source.Ident && q.Place.Source.ProofAt(q.Place.Offset) != nil:
		alike := nearest(token.Text, table.Tactics())
		q.say(diag.CodeSyntax, "%s is no tactic", quote(token.Text))
		if len(alike) > 0 {
			q.add("The nearest is %s", quote(alike[0]))
		}
		q.offerNames(token.Span, respellings(tokens[i:], alike))
	case i > 0 && (token.Kind == source.Keyword || source.IsBullet(token.Text)) && strings.Contains(q.Sentence.Text(source.Span{Start: tokens[i-1].End, End: token.Start}), "\n"):
		q.add("The sentence on the line before has no final dot")
		q.offer(proposal{"End the sentence before with a dot", []source.Edit{{Span: source.Span{Start: tokens[i-1].End, End: tokens[i-1].End}, Text: "."}}})
	case token.Text == "." && token.Kind != source.Final:
		q.add("A dot ends a sentence only if a blank follows it")
	case token.Kind == source.Final && unclosed(tokens) != "":
		q.add("A %s is never closed", quote(unclosed(tokens)))
	}
}

// respellings keeps the tactics that the first token may be a slip for: only the nearest, since a stronger one
// further off may well pass too. A bare smt is never one, as it would run the provers on every lemma in scope.
func respellings(tokens []source.Token, alike []string) []string {
	word, bare := tokens[0].Text, len(tokens) < 2 || tokens[1].Text != "("
	return slices.DeleteFunc(slices.Clone(alike), func(name string) bool {
		return slips(word, name) > slips(word, alike[0]) || name == "smt" && bare
	})
}

// unclosed returns the last bracket that is open at the end, or "".
func unclosed(tokens []source.Token) string {
	open := []string{""}
	for _, token := range tokens {
		if syntax.Closing(token.Text) != "" {
			open = append(open, token.Text)
		} else if len(open) > 1 && token.Text == syntax.Closing(open[len(open)-1]) {
			open = open[:len(open)-1]
		}
	}
	return open[len(open)-1]
}
