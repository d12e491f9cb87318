package queue

import (
	"fmt"
	"testing"

	"github.com/nats-io/nats.go/jetstream"
)

func TestBothCodesOfAWrongLastSequenceAreKnown(t *testing.T) {
	for code, want := range map[jetstream.ErrorCode]bool{10071: true, 10164: true, 10059: false} {
		if got := isTaken(fmt.Errorf("nats: %w", &jetstream.APIError{ErrorCode: code})); got != want {
			t.Errorf("%d: got %v", code, got)
		}
	}
}
