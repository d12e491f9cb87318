package lemma

import "sync"

// Cache keeps what the checker has printed for the proofs last worked on. Its zero value is ready,
// and it is safe for concurrent use.
type Cache struct {
	mu     sync.Mutex
	proofs []cachedProof // the most recently used last
}

type cachedProof struct {
	id      string
	printed *sync.Map
}

const cachedProofs = 16

func (c *Cache) of(id string) *sync.Map {
	c.mu.Lock()
	defer c.mu.Unlock()
	entry := cachedProof{id, new(sync.Map)}
	kept := make([]cachedProof, 0, cachedProofs+1)
	for _, proof := range c.proofs {
		if proof.id == id {
			entry = proof
		} else {
			kept = append(kept, proof)
		}
	}
	c.proofs = append(kept[max(0, len(kept)+1-cachedProofs):], entry) //nolint:gocritic // kept is a fresh slice
	return entry.printed
}

// Remember returns what compute gave the first time that it was asked for under this key in this proof.
func Remember[T any](l *Library, key string, compute func() *T) *T {
	if known, ok := l.printed.Load(key); ok {
		value, _ := known.(*T)
		return value
	}
	value := compute()
	if *l.err == nil {
		l.printed.Store(key, value)
	}
	return value
}
