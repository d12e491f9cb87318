package lemma

import (
	"cmp"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"
)

// Cache keeps what the checker has printed for the proofs last worked on. Its zero value is ready,
// and it is safe for concurrent use.
type Cache struct {
	once   sync.Once
	proofs *lru.Cache[string, *sync.Map]
}

const cachedProofs = 16

func (c *Cache) of(id string) *sync.Map {
	c.once.Do(func() { c.proofs, _ = lru.New[string, *sync.Map](cachedProofs) })
	fresh := new(sync.Map)
	c.proofs.ContainsOrAdd(id, fresh)
	known, _ := c.proofs.Get(id) // This marks it as used.
	return cmp.Or(known, fresh)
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
