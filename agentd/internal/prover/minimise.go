package prover

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/prover/andor"
	"ecls/internal/ec/checker"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
)

// Minimise rewrites each smt call of a sentence, which task.At accepts, to name a short list of
// lemmas. The result is Closed if the sentence has changed and still leaves the same goals.
func Minimise(ctx context.Context, task Task, sentence string) (Result, error) {
	if len(solverCalls(sentence)) == 0 {
		return Result{}, errors.New("this sentence has no smt call to minimise")
	}
	original, err := task.At.Try(ctx, sentence)
	if err != nil {
		return Result{}, err
	}
	if !original.Accepted {
		return Result{}, fmt.Errorf("EasyCrypt does not accept this sentence, so repair the proof first: %s", original.Error)
	}
	ctx, cancel := withShare(ctx, 0.85)
	defer cancel()
	m := minimiser{at: task.At, goals: original.Goals, limit: original.Elapsed*3/2 + 300*time.Millisecond}
	shorter := sentence
	for i := range solverCalls(sentence) {
		shorter = m.shorten(ctx, shorter, solverCalls(shorter)[i])
	}
	return Result{Closed: shorter != sentence, Sentences: []string{shorter}, Counts: m.counts}, nil
}

// solverCall is `smt` with its options or lemmas.
type solverCall struct {
	source.Span
	// opening is "smt(" or, in a rewrite or an intro pattern, "smt:(".
	opening string
	// lemmas are those it lists. isExplicit says that it uses no others.
	lemmas     []string
	isExplicit bool
}

func solverCalls(sentence string) []solverCall {
	tokens := source.Lex(sentence)
	var calls []solverCall
	for i, token := range tokens {
		if token.Text != "smt" {
			continue
		}
		call := solverCall{Span: token.Span, opening: "smt("}
		rest := tokens[i+1:]
		if i > 0 && tokens[i-1].Text == "#" {
			if len(rest) == 0 || rest[0].Text != ":" {
				continue
			}
			call.opening, rest = "smt:(", rest[1:]
		}
		if count := argumentTokens(rest); count > 0 {
			call.End = rest[count-1].End
			if rest[0].Text == "(" {
				list := uncommented(rest[1:max(count-1, 1)])
				call.lemmas, call.isExplicit = strings.Fields(list), !strings.ContainsAny(list, "@-(")
			}
		}
		calls = append(calls, call)
	}
	return calls
}

// uncommented writes tokens with one blank wherever they stood apart.
func uncommented(tokens []source.Token) string {
	var text strings.Builder
	for i, token := range tokens {
		if i > 0 && tokens[i-1].End < token.Start && tokens[i-1].Text != "." {
			text.WriteByte(' ')
		}
		text.WriteString(token.Text)
	}
	return text.String()
}

// argumentTokens counts the tokens up to whatever ends a tactic.
func argumentTokens(tokens []source.Token) int {
	depth := 0
	for i, token := range tokens {
		switch token.Text {
		case "(", "[":
			depth++
		case ")", "]":
			if depth--; depth < 0 {
				return i
			} else if depth == 0 && tokens[0].Text == "(" {
				return i + 1
			}
		case ";", "|", "||", "=>":
			if depth == 0 {
				return i
			}
		}
		if token.Text == "." && (i+1 == len(tokens) || tokens[i+1].Start > token.End) {
			return i
		}
	}
	return len(tokens)
}

type minimiser struct {
	at     checker.Prober
	goals  []string
	limit  time.Duration
	counts andor.Counts
}

func (m *minimiser) try(ctx context.Context, sentence string) (messages []string, works bool) {
	outcome, err := m.at.Try(checker.WithLimit(ctx, m.limit), sentence)
	m.counts.Tried++
	return outcome.Messages, err == nil && outcome.Accepted && slices.Equal(outcome.Goals, m.goals)
}

func (m *minimiser) shorten(ctx context.Context, sentence string, call solverCall) string {
	replace := func(text string) string { return sentence[:call.Start] + text + sentence[call.End:] }
	with := func(lemmas []string) string { return replace(call.opening + strings.Join(lemmas, " ") + ")") }
	suffices := func(lemmas []string) bool { _, works := m.try(ctx, with(lemmas)); return works }
	if call.isExplicit && len(call.lemmas) == 0 {
		return sentence
	}
	if suffices(nil) {
		return with(nil)
	}
	lemmas := call.lemmas
	if !call.isExplicit {
		asking := "smt selected" + sentence[call.Start+len("smt"):call.End]
		if len(lemmas) > 0 {
			asking = "smt selected maxlemmas=0 wantedlemmas=(" + strings.Join(lemmas, " ") + ")"
		}
		messages, _ := m.try(ctx, replace(asking))
		if lemmas = reply.SelectedLemmas(messages); !suffices(lemmas) {
			return sentence
		}
	}
	// A list that was cut short by the deadline is only an improvement on a list.
	if fewer := tactic.Fewest(lemmas, suffices); len(fewer) < len(call.lemmas) || !call.isExplicit && ctx.Err() == nil {
		return with(fewer)
	}
	return sentence
}
