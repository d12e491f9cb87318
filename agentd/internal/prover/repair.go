package prover

import (
	"context"
	"slices"
	"strings"

	"ecls/internal/ec/checker"
	"ecls/internal/ec/source"
	"ecls/internal/ec/tactic"
)

// resumeWindow is how many sentences after a broken one are tried as the place to go on from.
const resumeWindow = 16

// replayed is how far a script runs.
type replayed struct {
	at              checker.Prober
	accepted, goals int
	// closes says that the first goal was closed on the way.
	closes bool
}

// replay runs sentences until one is refused or admits, or no goal is left.
func replay(ctx context.Context, at checker.Prober, sentences []string) replayed {
	goals, _ := at.Goals(context.WithoutCancel(ctx)) // A fault shows again at the next question.
	end := replayed{at: at, goals: len(goals)}
	for _, sentence := range sentences {
		if end.goals == 0 || admits(sentence) {
			break
		}
		outcome, err := end.at.Try(ctx, strings.TrimSpace(sentence))
		if err != nil || !outcome.Accepted {
			break
		}
		end = replayed{outcome.After, end.accepted + 1, len(outcome.Goals), end.closes || len(outcome.Goals) < len(goals)}
	}
	return end
}

func admits(sentence string) bool { return slices.Contains(source.Spelled(sentence), "admit") }

// Repair mends the script of a proof whose first state is task.At. It keeps every step up to a
// broken one, and looks for a small change to that. Failing that, it closes the goal with the old
// steps as hints, and goes on where the script fits again. If a goal will not close, an earlier step
// is at fault, and it searches from the start.
func Repair(ctx context.Context, task Task, sentences []string) (Result, error) {
	p := newProver(task)
	local, cancel := withShare(ctx, 0.6)
	defer cancel()
	patched, err := p.patch(local, sentences)
	if err != nil || patched.Closed || ctx.Err() != nil {
		return patched, err
	}
	goals, err := task.At.Goals(ctx)
	if err != nil {
		return patched, err
	}
	afresh, err := p.closeGoals(ctx, task.At, len(goals), slices.DeleteFunc(slices.Clone(sentences), admits))
	if err != nil || afresh.Closed {
		return afresh, err
	}
	patched.Counts = afresh.Counts
	return patched, nil
}

func (p *prover) patch(ctx context.Context, sentences []string) (Result, error) {
	var result Result
	for at := p.At; ; {
		end := replay(ctx, at, sentences)
		result.Sentences, sentences = append(result.Sentences, sentences[:end.accepted]...), sentences[end.accepted:]
		if isOver := ctx.Err() != nil; isOver || end.goals == 0 {
			result.Sentences = append(result.Sentences, slices.Repeat([]string{"admit."}, end.goals)...)
			result.Closed = end.goals == 0 && len(result.Open) == 0
			return result, nil
		}
		if mended := p.mend(ctx, end.at, sentences, nil); mended != nil {
			at, sentences = end.at, mended
			continue
		}
		part, cancel := withShare(ctx, 0.8)
		mend, err := p.closeGoals(part, tactic.Behind(ctx, p.File.Source, end.at, strings.Join(sentences, " ")), 1, slices.DeleteFunc(slices.Clone(sentences), admits))
		cancel()
		if err != nil {
			return result, err
		}
		// The new proof may name the one lemma that the old step lacks.
		if names := namesIn(strings.Join(mend.Sentences, "\n")); mend.Closed && len(names) > 0 {
			if mended := p.mend(ctx, end.at, sentences, names); mended != nil {
				at, sentences = end.at, mended
				continue
			}
		}
		result.Sentences = append(result.Sentences, inPlaceOf(sentences, mend.Sentences)...)
		result.Open, result.Failed, result.Counts = append(result.Open, mend.Open...), append(result.Failed, mend.Failed...), mend.Counts
		past, err := p.checker.Try(context.WithoutCancel(ctx), end.at, "admit", 0)
		if err != nil || !past.Accepted {
			return result, err
		}
		at, sentences = past.After, resume(ctx, past.After, sentences)
	}
}

// resume returns the tail of a broken script that gets furthest from a state. If none
// gets anywhere, the next goal's first step is broken too, and the layout says where that is.
func resume(ctx context.Context, at checker.Prober, broken []string) []string {
	own := ownSteps(broken)
	best, tail := replay(ctx, at, broken[own:]), broken[own:]
	if best.accepted == 0 && own < len(broken) && tactic.Bullet(broken[own]) != "" {
		return tail
	}
	for skip := 1; skip < min(len(broken), resumeWindow) && best.goals > 0; skip++ {
		end := replay(ctx, at, broken[skip:])
		if end.goals < best.goals || end.goals == best.goals && end.accepted > best.accepted && !best.closes {
			best, tail = end, broken[skip:]
		}
	}
	return tail
}

// ownSteps counts the first sentences that, by their layout, are about the first goal.
func ownSteps(sentences []string) int {
	for i := 1; i < len(sentences); i++ {
		first, next := marginOf(sentences[0]), marginOf(sentences[i])
		isSibling := len(next) < len(first) || len(next) == len(first) && tactic.Bullet(sentences[i]) != ""
		if isSibling || len(next) == len(first) && tactic.Bullet(sentences[i-1]) == tactic.Bullet(sentences[0]) && isCloser(sentences[i-1]) {
			return i
		}
	}
	return len(sentences)
}

// cutLead cuts a sentence after its comments, its indentation and its bullet.
func cutLead(sentence string) (lead, text string) {
	_, text = tactic.CutBullet(sentence)
	return sentence[:len(sentence)-len(text)], text
}

// marginOf is the blank text that reaches a sentence's first word.
func marginOf(sentence string) string {
	lead, _ := cutLead(sentence)
	line := lead[strings.LastIndexByte(lead, '\n')+1:]
	margin := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	if bullet := tactic.Bullet(sentence); bullet != "" {
		margin += strings.Repeat(" ", len(bullet)+1)
	}
	return margin
}

// inPlaceOf gives new sentences the lead of the first that they replace, and lines them up.
func inPlaceOf(old, sentences []string) []string {
	if len(old) == 0 || len(sentences) == 0 {
		return sentences
	}
	lead, _ := cutLead(old[0])
	return append([]string{lead + sentences[0]}, tactic.Under(marginOf(old[0]), sentences[1:])...)
}
