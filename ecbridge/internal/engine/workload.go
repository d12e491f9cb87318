package engine

import (
	"time"

	"ecls/ecbridge/internal/plan"
)

// Guesses at the checker's time for a step of a proof.
const (
	tacticGuess = 2 * time.Millisecond
	smtGuess    = 200 * time.Millisecond
	// guessWeight is how much measured time it takes to outweigh the guesses.
	guessWeight = time.Second
)

// workload estimates how long one checker would need for the open proofs of a snapshot.
type workload struct {
	// left and done are guessed, and took is what the done ones really took.
	left, done, took time.Duration
}

func (w *workload) add(item *plan.Item) { w.left += guess(item) }

func (w *workload) finish(item *plan.Item, v *verdict) {
	if item.Proof == nil {
		return
	}
	w.left, w.done = w.left-guess(item), w.done+guess(item)
	for _, micros := range v.Micros {
		w.took += time.Duration(micros) * time.Microsecond
	}
}

func (w *workload) remaining() time.Duration {
	return time.Duration(float64(w.left) * float64(w.took+guessWeight) / float64(w.done+guessWeight))
}

func guess(item *plan.Item) (total time.Duration) {
	if item.Proof == nil {
		return 0
	}
	for i := range item.Proof.Steps {
		if item.Proof.Steps[i].CallsSMT {
			total += smtGuess
		} else {
			total += tacticGuess
		}
	}
	return total
}
