package pool

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"ecls/internal/ec/reply"
	"ecls/internal/ec/source"
)

// Result is what the checker said to the last step of a place.
type Result struct {
	// Failure is nil if the step was accepted.
	Failure *reply.Failure
	// Fault means that the checker crashed or hung on the step, and did not judge it.
	Fault bool
	// Doubtful means that a declaration before the step was left out because of a fault.
	Doubtful bool
	// TimedOut means that Want.Limit ran out.
	TimedOut bool
	// Contended marks a failure of smt that had to share the machine.
	Contended bool
	// Lost are the parts of a rejected spine step that the checker goes on without, from the start of its sentence.
	// It is nil if that is all of it.
	Lost []source.Span
	// Gaps are the spine steps before this one that were rejected.
	Gaps []Gap
	// Goals is nil unless they were asked for.
	Goals    *string
	Notices  []string
	Warnings []string
	Text     string
	Elapsed  time.Duration

	// opaque is kept so that a step is not parsed each time that a checker passes it.
	opaque bool
}

// Accepted reports whether EasyCrypt accepted the step in strict mode.
func (r Result) Accepted() bool { return r.Failure == nil }

// castsDoubt reports whether the step leaves a state that its key may not fully name.
func (r Result) castsDoubt() bool { return r.Fault || r.opaque }

func (r Result) size() int {
	const overhead = 300
	size := overhead + len(r.Text)
	if r.Goals != nil {
		size += len(*r.Goals)
	}
	if r.Failure != nil {
		size += len(r.Failure.Message)
	}
	for _, message := range slices.Concat(r.Notices, r.Warnings) {
		size += len(message)
	}
	return size
}

const memoBytes = 12 << 20

// memo keeps the most recently used results, up to memoBytes.
type memo struct {
	mu      sync.Mutex
	results *simplelru.LRU[Key, Result]
	bytes   int
}

func newMemo() *memo {
	m := &memo{}
	// It fails only for a size that is not positive.
	m.results, _ = simplelru.NewLRU(math.MaxInt, func(_ Key, evicted Result) { m.bytes -= evicted.size() })
	return m
}

func (m *memo) get(key Key) (Result, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.results.Get(key)
}

func (m *memo) put(key Key, result Result) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.results.Remove(key)
	m.results.Add(key, result)
	for m.bytes += result.size(); m.bytes > memoBytes && m.results.Len() > 1; {
		m.results.RemoveOldest()
	}
}

func (m *memo) clear() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.results.Purge()
}
