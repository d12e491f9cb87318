package script

import (
	"context"
	"slices"
	"strings"

	"ecls/compiler"
)

var marks = []string{"+", "-", "*"}

// Bullets chooses the bullet for each level of a proof. The zero value goes round + - *.
type Bullets struct {
	// isStrict says that `pragma +strict_bullets` may be in force: no level may repeat the bullet of one around it.
	isStrict bool
	taken    []string
}

// BulletsAt returns the bullets for a proof that goes on from a state of a file.
func BulletsAt(src *compiler.Source, at compiler.Prober) Bullets {
	b := Bullets{isStrict: mayBeStrict(src)}
	for step, ok := at.Previous(); ok && b.isStrict; step, ok = step.Before.Previous() {
		b.taken = append(b.taken, bulletOf(step.Text))
	}
	return b
}

// At returns the bullet of a level, counted from 0.
func (b Bullets) At(depth int) string {
	if !b.isStrict {
		return marks[depth%len(marks)]
	}
	for i := 0; ; i++ {
		if bullet := strings.Repeat(marks[i%len(marks)], 1+i/len(marks)); !slices.Contains(b.taken, bullet) {
			if depth--; depth < 0 {
				return bullet
			}
		}
	}
}

func mayBeStrict(src *compiler.Source) bool {
	return slices.ContainsFunc(src.Sentences, func(sentence compiler.Sentence) bool {
		return sentence.Head == "pragma" && strings.Contains(src.Slice(sentence.Span), "strict_bullets")
	})
}

func bulletOf(sentence string) string {
	sentence = strings.TrimSpace(sentence)
	return sentence[:len(sentence)-len(strings.TrimLeft(sentence, "+-*"))]
}

// Behind returns the state behind the bullet of a sentence that stands at a state. That is the
// same state unless bullets are strict.
func Behind(ctx context.Context, src *compiler.Source, at compiler.Prober, sentence string) compiler.Prober {
	if bullet := bulletOf(sentence); bullet != "" && mayBeStrict(src) {
		if outcome, err := at.Try(ctx, bullet+" idtac."); err == nil && outcome.Accepted {
			return outcome.After
		}
	}
	return at
}

// Lead returns the bullet that strict bullets demand before the next tactic, or "".
func (b Bullets) Lead(ctx context.Context, at compiler.Prober) string {
	if !b.isStrict {
		return ""
	}
	if outcome, err := at.Try(ctx, "idtac."); err != nil || !needsBullet(outcome) {
		return ""
	}
	return b.At(0)
}

// Within returns the bullets for what stands under a lead.
func (b Bullets) Within(lead string) Bullets {
	b.taken = append(slices.Clip(b.taken), lead)
	return b
}

func needsBullet(outcome compiler.Outcome) bool {
	return strings.Contains(outcome.Error, "needs a bullet")
}
