// Package tactic works on the text of tactic sentences: their bullets, and the lemmas of an smt call.
package tactic

import (
	"context"
	"slices"
	"strings"

	"ecls/internal/ec/checker"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

var marks = []string{"+", "-", "*"}

// CutBullet returns the bullet of a sentence, or "", and the sentence from its first word on.
// Blanks and comments before either are in neither.
func CutBullet(sentence string) (bullet, rest string) {
	tokens := source.Lex(sentence)
	if len(tokens) > 0 && source.IsBullet(tokens[0].Text) {
		bullet, tokens = tokens[0].Text, tokens[1:]
	}
	if len(tokens) == 0 {
		return bullet, ""
	}
	return bullet, sentence[tokens[0].Start:]
}

// Bullet returns the bullet of a sentence, or "".
func Bullet(sentence string) string {
	bullet, _ := CutBullet(sentence)
	return bullet
}

// Under puts a margin, such as a bullet, before the first line, and lines the others up with it.
func Under(margin string, lines []string) []string {
	blank := strings.NewReplacer("+", " ", "-", " ", "*", " ").Replace(margin)
	indented := make([]string, len(lines))
	for i, line := range lines {
		indented[i], margin = margin+line, blank
	}
	return indented
}

// FreeBullet returns the first of + - * ++ -- … that is not taken.
func FreeBullet(taken []string) string {
	for i := 0; ; i++ {
		if bullet := strings.Repeat(marks[i%len(marks)], 1+i/len(marks)); !slices.Contains(taken, bullet) {
			return bullet
		}
	}
}

// Bullets chooses the bullet for each level of a proof. The zero value goes round + - *.
type Bullets struct {
	// isStrict says that `pragma +strict_bullets` may be in force: no level may repeat the bullet of one around it.
	isStrict bool
	taken    []string
}

// BulletsAt returns the bullets for a proof that goes on from a state of a file.
func BulletsAt(src *source.Source, at checker.Prober) Bullets {
	if !mayBeStrict(src) {
		return Bullets{}
	}
	return Bullets{isStrict: true, taken: bulletsBefore(at)}
}

func bulletsBefore(at checker.Prober) (taken []string) {
	for step, ok := at.Previous(); ok; step, ok = step.Before.Previous() {
		taken = append(taken, Bullet(step.Text))
	}
	return taken
}

func mayBeStrict(src *source.Source) bool {
	return slices.ContainsFunc(src.Sentences, func(sentence source.Sentence) bool {
		return sentence.Head == "pragma" && strings.Contains(src.Slice(sentence.Span), "strict_bullets")
	})
}

// At returns the bullet of a level, counted from 0.
func (b Bullets) At(depth int) string {
	if !b.isStrict {
		return marks[depth%len(marks)]
	}
	for range depth {
		b = b.Within(FreeBullet(b.taken))
	}
	return FreeBullet(b.taken)
}

// Lead returns the bullet that strict bullets demand before the next tactic, or "".
func (b Bullets) Lead(ctx context.Context, at checker.Prober) string {
	if !b.isStrict {
		return ""
	}
	if outcome, err := at.Try(ctx, "idtac."); err != nil || !reply.NeedsBullet(outcome.Error) {
		return ""
	}
	return b.At(0)
}

// Within returns the bullets for what stands under a lead.
func (b Bullets) Within(lead string) Bullets {
	b.taken = append(slices.Clip(b.taken), lead)
	return b
}

// Behind returns the state behind the bullet of a sentence that stands at a state. That is the
// same state unless bullets are strict.
func Behind(ctx context.Context, src *source.Source, at checker.Prober, sentence string) checker.Prober {
	if bullet := Bullet(sentence); bullet != "" && mayBeStrict(src) {
		if outcome, err := at.Try(ctx, bullet+" idtac."); err == nil && outcome.Accepted {
			return outcome.After
		}
	}
	return at
}

// Try runs a tactic, and returns the text that it tried. Where strict bullets demand one, it
// supplies a bullet that is not in use, since that always opens a level.
func Try(ctx context.Context, at checker.Prober, text string) (string, checker.Outcome, error) {
	outcome, err := at.Try(ctx, text)
	if err == nil && reply.NeedsBullet(outcome.Error) {
		text = FreeBullet(bulletsBefore(at)) + " " + text
		outcome, err = at.Try(ctx, text)
	}
	return text, outcome, err
}
