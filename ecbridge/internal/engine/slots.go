package engine

import (
	"context"
	"slices"
	"sync"
	"time"
)

// slots bounds how many background workers run at once, over all documents.
type slots struct {
	mu      sync.Mutex
	free    int
	waiting []*claim
}

// claim is a worker's wish for a slot.
type claim struct {
	// extra marks a document's second or later worker, which has to load the same spine again.
	extra bool
	// touched is when the user last worked in the document.
	touched time.Time
	granted chan struct{}
}

func (c *claim) outranks(other *claim) bool {
	if c.extra != other.extra {
		return other.extra
	}
	return c.touched.After(other.touched)
}

// acquire waits for a slot, and reports false if ctx ends first.
func (s *slots) acquire(ctx context.Context, c claim) bool {
	c.granted = make(chan struct{})
	s.mu.Lock()
	s.waiting = append(s.waiting, &c)
	s.grant()
	s.mu.Unlock()
	select {
	case <-c.granted:
		return true
	case <-ctx.Done():
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if at := slices.Index(s.waiting, &c); at >= 0 {
		s.waiting = slices.Delete(s.waiting, at, at+1)
		return false
	}
	return true
}

func (s *slots) release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.free++
	s.grant()
}

// contested reports whether the holder of a slot should make way.
func (s *slots) contested(holder claim) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.ContainsFunc(s.waiting, func(c *claim) bool { return c.outranks(&holder) })
}

func (s *slots) grant() {
	for ; s.free > 0 && len(s.waiting) > 0; s.free-- {
		best := 0
		for i, c := range s.waiting {
			if c.outranks(s.waiting[best]) {
				best = i
			}
		}
		close(s.waiting[best].granted)
		s.waiting = slices.Delete(s.waiting, best, best+1)
	}
}
