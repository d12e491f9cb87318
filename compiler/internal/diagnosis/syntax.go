package diagnosis

import (
	"slices"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/mend"
	"ecls/compiler/internal/spelling"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic/table"
)

// syntax explains a parse error by the token at which EasyCrypt stopped.
func (q *inquiry) syntax() {
	if !q.InFile && !q.SkipFixes && q.mendTried() {
		return
	}
	tokens := q.Sentence.Tokens()
	i := slices.IndexFunc(tokens, func(t source.Token) bool { return t.End > q.Span.Start })
	if i < 0 {
		return
	}
	token := tokens[i]
	q.say(diag.CodeSyntax, "EasyCrypt cannot read the sentence from %s on", quote(token.Text))
	startsStep := i == 0 || slices.Contains([]string{";", "by", "first", "last", "try", "|", "["}, tokens[i-1].Text) || i == 1 && source.IsBullet(tokens[0].Text)
	if startsStep && token.Kind == source.Ident && q.Place.Source.ProofAt(q.Place.Offset) != nil {
		alike := spelling.Nearest(token.Text, table.Tactics())
		q.say(diag.CodeSyntax, "%s is no tactic", quote(token.Text))
		if len(alike) > 0 {
			q.add("The nearest is %s", quote(alike[0]))
		}
		q.offerNames(token.Span, respellings(tokens[i:], alike))
	}
}

// mendTried has package mend explain a text that is in no file, and reports whether it could.
func (q *inquiry) mendTried() bool {
	text := q.Sentence.With()
	src := source.New(text)
	if len(src.Sentences) == 0 {
		return false
	}
	refusal := &checker.Rejection{Sentence: src.Sentences[0], Span: q.Span.Shift(-q.Sentence.Start), Message: q.Message, Before: q.Before}
	slip, found := mend.Tried(q.ctx, text, refusal)
	if !found {
		return false
	}
	q.say(slip.Code, "%s", slip.Message)
	for _, fix := range slip.Fixes {
		for i := range fix.Edits {
			fix.Edits[i].Span = fix.Edits[i].Span.Shift(q.Sentence.Start)
		}
		q.offer(proposal{fix.Title, fix.Edits})
	}
	return true
}

// respellings keeps the tactics that the first token may be a slip for: only the nearest, since a stronger one
// further off may well pass too. A bare smt is never one, as it would run the provers on every lemma in scope.
func respellings(tokens []source.Token, alike []string) []string {
	word, bare := tokens[0].Text, len(tokens) < 2 || tokens[1].Text != "("
	return slices.DeleteFunc(slices.Clone(alike), func(name string) bool {
		return spelling.Slips(word, name) > spelling.Slips(word, alike[0]) || name == "smt" && bare
	})
}
