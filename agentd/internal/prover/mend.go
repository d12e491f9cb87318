package prover

import (
	"context"
	"slices"
	"strings"

	"ecls/compiler"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
	"ecls/internal/ec/tactic/table"
)

const (
	// maxChanges is how many steps of one goal are mended before the goal is proved anew.
	maxChanges = 4
	// maxVariants bounds the versions of a step that are tried.
	maxVariants = 48
)

// mend changes as little of a script as makes it close the first goal of a state, where its first
// sentence is refused. With names, it only tries those in place of that sentence's own. It returns nil if it cannot.
func (p *prover) mend(ctx context.Context, at checker.Prober, sentences, names []string) []string {
	ctx, cancel := withShare(ctx, 0.4)
	defer cancel()
	sentences = slices.Clone(sentences)
	done := replay(ctx, at, nil)
	for range maxChanges {
		if done.accepted == len(sentences) || admits(sentences[done.accepted]) {
			break
		}
		var best []string
		furthest, left := done, len(sentences)-done.accepted-1
		for _, rest := range p.variants(ctx, done.at, sentences[done.accepted:], names) {
			script := slices.Concat(sentences[:done.accepted], rest)
			end := replay(ctx, at, script)
			// Without a step that closed its goal, the steps after it would each close the wrong one.
			isShifted := len(script) < len(sentences) && isCloser(sentences[done.accepted]) && end.goals > 0
			switch {
			case isShifted || end.accepted == done.accepted && end.goals > 0 && len(script) == len(sentences):
			case end.closes:
				return script
			case len(script)-end.accepted < left || best == nil && len(script)-end.accepted == left && len(script) == len(sentences):
				best, furthest, left = script, end, len(script)-end.accepted
			}
		}
		if best == nil {
			return nil
		}
		// An author's admit, once it is reached over a good step, ends what there is to mend.
		if left > 0 && admits(best[furthest.accepted]) && len(names) == 0 {
			return best
		}
		sentences, done = best, furthest
	}
	return nil
}

// variants lists a script with one small change to its first sentence, the likeliest first.
func (p *prover) variants(ctx context.Context, at checker.Prober, sentences, names []string) (scripts [][]string) {
	lead, text := cutLead(sentences[0])
	var versions []string
	if len(names) == 0 {
		state, err := compiler.Compile(ctx, p.File, p.Offset, tactic.Behind(ctx, p.File.Source, at, sentences[0]), compiler.CompileOptions{Try: text})
		if err == nil && state.Preview != nil && state.Preview.Diagnosis != nil {
			versions = state.Preview.Diagnosis.Fixes
		}
		names = []string{""}
	}
	for _, name := range names {
		for _, word := range nameSpans(text) {
			if name == "" || !slices.Contains(namesIn(text), name) {
				versions = append(versions, withWord(text, word, name))
			}
		}
	}
	for _, version := range versions[:min(len(versions), maxVariants)] {
		scripts = append(scripts, slices.Concat([]string{lead + version}, sentences[1:]))
	}
	switch rest := sentences[1:]; {
	case names[0] != "" || len(rest) == 0:
	case tactic.Bullet(sentences[0]) == "" || tactic.Bullet(rest[0]) != "":
		scripts = append(scripts, rest)
	default:
		_, next := cutLead(rest[0])
		scripts = append(scripts, slices.Concat([]string{lead + next}, rest[1:]))
	}
	return scripts
}

func withWord(text string, word source.Span, name string) string {
	if name == "" && strings.HasPrefix(text[word.End:], " ") {
		word.End++
	} else if name == "" {
		word.Start = len(strings.TrimRight(text[:word.Start], " "))
	}
	return text[:word.Start] + name + text[word.End:]
}

// nameSpans finds the names of a text, each with its qualifier.
func nameSpans(text string) (spans []source.Span) {
	for _, token := range source.Lex(text) {
		switch last := len(spans) - 1; {
		case !token.IsName() || table.IsTactic(token.Text):
		case last >= 0 && text[spans[last].End:token.Start] == ".":
			spans[last].End = token.End
		default:
			spans = append(spans, token.Span)
		}
	}
	return spans
}

func namesIn(text string) (names []string) {
	for _, span := range nameSpans(text) {
		if name := text[span.Start:span.End]; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// isCloser reports whether a sentence is written to close its goal.
func isCloser(sentence string) bool {
	_, text := cutLead(sentence)
	tokens := source.Lex(text)
	return len(tokens) > 0 && table.Tactic(tokens[0].Text).Has(table.Closes)
}
