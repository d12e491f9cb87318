// Package outlet is a server's output to a peer that may have died.
//
// A write to a full pipe blocks for as long as anybody holds the other end, and a dead editor's
// children often do. Nothing can interrupt such a write on standard output. So a [Writer] leaves it
// behind once the peer has hung up, and the server can go on to end its checkers and exit.
package outlet

import (
	"errors"
	"io"
	"slices"
	"sync"
	"time"
)

// patience is how long a peer that has hung up may take to read one of the last messages.
const patience = time.Second

var errAbandoned = errors.New("the peer has hung up, and reads no more")

// Writer passes on one write at a time. It is safe for concurrent use.
type Writer struct {
	hungUp chan struct{}
	once   sync.Once

	mu        sync.Mutex
	out       io.Writer
	abandoned bool
}

// New returns a writer to out.
func New(out io.Writer) *Writer { return &Writer{out: out, hungUp: make(chan struct{})} }

// HangUp says that the peer has left, or that the server is to end.
func (w *Writer) HangUp() { w.once.Do(func() { close(w.hungUp) }) }

// Write blocks while the peer does not read. That holds back the senders, who then merge their
// updates, instead of growing a queue.
func (w *Writer) Write(message []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.abandoned {
		return 0, errAbandoned
	}
	owned, written := slices.Clone(message), make(chan error, 1)
	go func() { // Nothing can wait for this once it is abandoned: it ends with the pipe or the process.
		_, err := w.out.Write(owned)
		written <- err
	}()
	err := w.await(written)
	if err != nil {
		w.abandoned = errors.Is(err, errAbandoned)
		return 0, err
	}
	return len(message), nil
}

func (w *Writer) await(written <-chan error) error {
	select {
	case err := <-written:
		return err
	case <-w.hungUp:
	}
	select {
	case err := <-written:
		return err
	case <-time.After(patience):
		return errAbandoned
	}
}
