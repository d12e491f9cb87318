package pool

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"ecls/compiler"
	"ecls/ecbridge/internal/process"
)

// crash is the loss of a checker on the way to place, or at no step in particular if place is a root.
type crash struct {
	place *Place
	cause error
	// repeats says whether a new checker might do better.
	repeats bool
}

func (c *crash) Error() string { return c.cause.Error() }

func (c *crash) blame() Result {
	message := fmt.Sprintf("%v on this sentence, so it is unchecked. Simplify or split it.", c.cause)
	var internal *anomaly
	if errors.As(c.cause, &internal) {
		message = internal.message
	}
	return Result{Fault: true, Failure: wholeSentence(c.place.Step, message)}
}

// anomaly is an uncaught exception in EasyCrypt. It can come from a lost connection to Why3's
// server, which only a new checker mends.
type anomaly struct{ message string }

func (a *anomaly) Error() string { return a.message }

// explain turns an exchange that gave no judgement into a cancellation, a timeout or a crash.
func (w *worker) explain(ctx context.Context, step *Place, err error, limit time.Duration) (Result, error) {
	interrupted := errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
	var internal *anomaly
	switch stopped := w.stopped(ctx); {
	case interrupted && stopped != nil:
		return Result{}, stopped
	case interrupted && limit > 0:
		return Result{TimedOut: true, Elapsed: limit, Failure: wholeSentence(step.Step, "no answer within "+limit.String())}, nil
	case interrupted:
		return Result{}, &crash{step, fmt.Errorf("the checker gave no answer within %s (see --step-timeout)", step.launch.StepLimit), false}
	case errors.As(err, &internal) && !step.Sentence.CallsSMT:
		// Without smt the fault is the sentence's own, and the checker is as sound as after any error.
		if w.checker.Undo(w.states[len(w.states)-1]) == nil {
			return Result{Fault: true, Failure: wholeSentence(step.Step, internal.message)}, nil
		}
	}
	w.stop()
	return Result{}, &crash{step, err, !errors.Is(err, process.ErrFlood) && !errors.Is(err, process.ErrMemory)}
}

func wholeSentence(step Step, message string) *process.Failure {
	return &process.Failure{End: step.Sentence.End - step.Sentence.Start, Message: message}
}

// malformed refuses what must not be sent. EasyCrypt would wait for the end of an unterminated
// sentence, and would take whatever follows a leading illegal character as a command.
func malformed(step Step) *process.Failure {
	sentence := step.Sentence
	if !sentence.Malformed && !sentence.Unterminated {
		return nil
	}
	tokens := step.Source.Tokens(sentence.Span)
	for _, token := range tokens {
		if message := token.Fault(); message != "" {
			at := token.Shift(-sentence.Start)
			return &process.Failure{Start: at.Start, End: at.End, Message: "parse error: " + message}
		}
	}
	return unterminated(tokens[len(tokens)-1], sentence)
}

func unterminated(last compiler.Token, sentence compiler.Sentence) *process.Failure {
	message := "parse error: this sentence does not end. End it with a dot"
	if strings.HasSuffix(last.Text, ".") {
		message += ", followed by a blank"
	}
	return &process.Failure{Start: last.Start - sentence.Start, End: last.End - sentence.Start, Message: message}
}
