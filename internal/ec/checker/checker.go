// Package checker is how the compiler, which starts no process, asks EasyCrypt questions.
package checker

import (
	"context"
	"time"

	"ecls/internal/ec/source"
)

// Prober is one immutable state of the checker, safe for concurrent use. Nothing that is tried
// changes it, so a tree of states needs no undo: the implementation moves a real checker to
// whichever state is asked about, and remembers the answers.
//
// An error means that there is no answer: the context ended, which interrupts the checker, or
// the checker cannot run. A refusal by EasyCrypt is an Outcome.
type Prober interface {
	// Goals returns the open goals as EasyCrypt prints them, the focus first. Only the focus has
	// hypotheses: Try "print goal N." for another's. It is empty when no goal or no proof is open.
	Goals(ctx context.Context) ([]string, error)
	// Try runs one or more sentences: tactics, print, search and locate. A missing last dot is
	// supplied. Anything else, and anything that writes a file, is refused in the Outcome.
	// admit is allowed: only the gate says what is proved.
	Try(ctx context.Context, text string) (Outcome, error)
	// Previous returns the step of this proof that led here. There is none right after the statement.
	Previous() (Step, bool)
	// In returns the state after every sentence that ends at or before offset, in another version of
	// the same file. Its error is a *Rejection if a step of that proof before offset fails.
	In(ctx context.Context, src *source.Source, offset int) (Prober, error)
	// ID is equal for states that were reached by the same sentences in the same environment.
	ID() string
}

// Outcome is EasyCrypt's answer to Try.
type Outcome struct {
	Accepted bool
	// TimedOut means that the limit set by WithLimit ran out. It is no judgement of the text.
	TimedOut bool
	// Error is EasyCrypt's own message, and ErrorSpan its place in the tried text.
	Error     string
	ErrorSpan source.Span
	// Goals are the goals afterwards, if accepted.
	Goals []string
	// Messages are notices, and what print, search and locate wrote.
	Messages []string
	// Elapsed is the checker's own time when it first ran these sentences.
	Elapsed time.Duration
	// After is the state afterwards, if accepted.
	After Prober
}

// Step is an accepted sentence of a proof.
type Step struct {
	Before Prober
	Text   string
	// Span is the sentence's place in the file. It is empty for a step that was only tried.
	Span source.Span
}

// Rejection is a sentence of the file that EasyCrypt refused.
type Rejection struct {
	Sentence source.Sentence
	// Span is the place in the file that EasyCrypt blames, and Message its own words.
	Span    source.Span
	Message string
	// Before is the state in which the sentence was refused.
	Before Prober
}

func (r *Rejection) Error() string { return r.Message }

type limitKey struct{}

// WithLimit bounds the checker's own time for each sentence that is tried with the returned
// context. Unlike a deadline, it does not count the time to reach the state.
func WithLimit(ctx context.Context, limit time.Duration) context.Context {
	return context.WithValue(ctx, limitKey{}, limit)
}

// Limit returns what WithLimit set, or 0.
func Limit(ctx context.Context) time.Duration {
	limit, _ := ctx.Value(limitKey{}).(time.Duration)
	return limit
}
