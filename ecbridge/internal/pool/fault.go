package pool

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"ecls/ecbridge/internal/process"
	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

// crash is the loss of a checker on the way to place, or at no step in particular if place is a root.
type crash struct {
	place *Place
	cause error
	// retry says whether a new checker might do better.
	retry bool
	// telling is false if the checker may have been dead before it was asked.
	telling bool
}

func (w *worker) lost(place *Place, cause error, retry bool) *crash {
	w.stop()
	return &crash{place, cause, retry, w.answered}
}

func (c *crash) Error() string { return c.cause.Error() }

func (c *crash) blame() Result {
	message := fmt.Sprintf("%v on this sentence, so it is unchecked. Simplify or split it.", c.cause)
	if errors.As(c.cause, new(anomaly)) || errors.Is(c.cause, errInterrupted) {
		message = c.cause.Error()
	}
	return Result{Fault: true, Failure: wholeSentence(c.place.Step, message)}
}

// anomaly is an uncaught exception in EasyCrypt. It can come from a lost connection to Why3's
// server, which only a new checker mends.
type anomaly string

func (a anomaly) Error() string { return string(a) }

// explain turns an exchange that gave no judgement into a cancellation, a timeout or a crash.
func (w *worker) explain(ctx context.Context, step *Place, err error, limit time.Duration) (Result, error) {
	interrupted := errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
	switch stopped := w.stopped(ctx); {
	case interrupted && stopped != nil:
		return Result{}, stopped
	case interrupted && limit > 0:
		return Result{TimedOut: true, Elapsed: limit, Failure: wholeSentence(step.Step, "no answer within "+limit.String())}, nil
	case interrupted:
		return Result{}, &crash{place: step, cause: fmt.Errorf("the checker gave no answer within %s (see --step-timeout)", step.launch.StepLimit)}
	case errors.Is(err, errInterrupted):
		return Result{}, &crash{place: step, cause: err}
	case errors.As(err, new(anomaly)) && !step.Sentence.CallsSMT:
		// Without smt the fault is the sentence's own, and the checker is as sound as after any error.
		if w.checker.Undo(w.states[len(w.states)-1]) == nil {
			return Result{Fault: true, Failure: wholeSentence(step.Step, err.Error())}, nil
		}
	}
	return Result{}, w.lost(step, err, !errors.Is(err, process.ErrFlood) && !errors.Is(err, process.ErrMemory))
}

func wholeSentence(step Step, message string) *reply.Failure {
	return &reply.Failure{End: step.Sentence.End - step.Sentence.Start, Message: message}
}

// malformed refuses what must not be sent. EasyCrypt would wait for the end of an unterminated
// sentence, and would take whatever follows a leading illegal character as a command.
func malformed(step Step) *reply.Failure {
	sentence := step.Sentence
	if !sentence.Malformed && !sentence.Unterminated {
		return nil
	}
	tokens := step.Source.Tokens(sentence.Span)
	for _, token := range tokens {
		if message := token.Fault(); message != "" {
			at := token.Shift(-sentence.Start)
			return &reply.Failure{Start: at.Start, End: at.End, Message: "parse error: " + message}
		}
	}
	return unterminated(tokens[len(tokens)-1], sentence)
}

func unterminated(last source.Token, sentence source.Sentence) *reply.Failure {
	message := "parse error: this sentence does not end. End it with a dot"
	if strings.HasSuffix(last.Text, ".") {
		message += ", followed by a blank"
	}
	return &reply.Failure{Start: last.Start - sentence.Start, End: last.End - sentence.Start, Message: message}
}
