// Package cache stores verdicts on disk, for the editor, the command line and CI to share.
//
// Each source file has one [Book], a map from keys to verdicts. A key covers everything that the
// verdict depends on, so a book can be incomplete but never wrong. Books are replaced atomically
// and carry a checksum: whatever goes wrong with one, the result is a miss.
package cache

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/google/renameio/v2"
)

const (
	// Version is the format of a book. A book of another version is a miss. Those of version 1 may hold a false "proved".
	Version = 2
	// MaxBytes bounds all books together. The least recently written ones go first.
	MaxBytes = 256 << 20
	// spareEntries is how many verdicts a book keeps beyond those of the file as it is now.
	spareEntries = 1000
)

// Key identifies everything that a verdict depends on.
type Key [sha256.Size]byte

// MarshalText lets a Key be a key of a JSON object.
func (k Key) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, k[:]), nil }

// UnmarshalText is the inverse of MarshalText.
func (k *Key) UnmarshalText(text []byte) error {
	if len(text) != 2*len(k) {
		return hex.ErrLength
	}
	_, err := hex.Decode(k[:], text)
	return err
}

type entry[V any] struct {
	Verdict V `json:"verdict"`
	// Used orders the entries for trimming.
	Used int64 `json:"used"`

	durable bool
}

// Book holds the verdicts of one source file. It is safe for concurrent use.
type Book[V any] struct {
	file    string
	saving  sync.Mutex
	loading sync.Once

	mu      sync.Mutex
	entries map[Key]*entry[V]
	dirty   bool
	live    int
}

// Open returns the book of a source file, without reading it yet. With no dir, it lives in memory only.
func Open[V any](dir, source string) *Book[V] {
	book := &Book[V]{entries: map[Key]*entry[V]{}}
	if dir != "" {
		book.file = filepath.Join(booksDir(dir), fmt.Sprintf("%.16x.json", sha256.Sum256([]byte(source))))
	}
	return book
}

func booksDir(dir string) string { return versionDir(dir, Version) }

func versionDir(dir string, version int) string {
	return filepath.Join(dir, "verdicts", fmt.Sprint("v", version))
}

// Load reads the book from the disk, once. Until then, Lookup would do so.
func (b *Book[V]) Load() {
	b.loading.Do(func() {
		stored := b.read()
		b.mu.Lock()
		defer b.mu.Unlock()
		b.merge(stored)
	})
}

// Lookup returns what is known of the keys of one version of the file, in their order. The verdicts must not be changed.
func (b *Book[V]) Lookup(keys []Key) []*V {
	b.Load()
	b.mu.Lock()
	defer b.mu.Unlock()
	verdicts, now := make([]*V, len(keys)), time.Now().UnixMicro()
	for i, key := range keys {
		if known := b.entries[key]; known != nil {
			known.Used, verdicts[i] = now, &known.Verdict
		}
	}
	b.live = len(keys)
	return verdicts
}

// Put records a verdict. Only a durable one is written to disk.
func (b *Book[V]) Put(key Key, verdict V, durable bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.entries[key] = &entry[V]{verdict, time.Now().UnixMicro(), durable}
	b.dirty = b.dirty || durable
	if len(b.entries) > b.live+2*spareEntries {
		b.trim()
	}
}

// Forget drops the verdicts in memory for which doubt returns true.
func (b *Book[V]) Forget(doubt func(V) bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	maps.DeleteFunc(b.entries, func(_ Key, known *entry[V]) bool { return doubt(known.Verdict) })
}

// Save writes the book if it has changed, together with what other processes have added to it.
func (b *Book[V]) Save() (written bool, err error) {
	b.saving.Lock()
	defer b.saving.Unlock()
	b.mu.Lock()
	dirty := b.dirty
	b.dirty = false
	b.mu.Unlock()
	if !dirty || b.file == "" {
		return false, nil
	}
	stored := b.read()

	b.mu.Lock()
	b.merge(stored)
	b.trim()
	durable := make(map[Key]entry[V], len(b.entries))
	for key, known := range b.entries {
		if known.durable {
			durable[key] = *known
		}
	}
	b.mu.Unlock()

	payload, err := json.Marshal(durable)
	if err != nil {
		return false, err
	}
	if err := os.MkdirAll(filepath.Dir(b.file), 0o700); err != nil {
		return false, err
	}
	return true, renameio.WriteFile(b.file, append(header(payload), payload...), 0o600, renameio.WithTempDir(filepath.Dir(b.file)))
}

func header(payload []byte) []byte {
	return fmt.Appendf(nil, "ecls verdicts %d %x\n", Version, sha256.Sum256(payload))
}

func (b *Book[V]) read() map[Key]*entry[V] {
	stored, _ := os.ReadFile(b.file) // A book that cannot be read is empty.
	_, payload, _ := bytes.Cut(stored, []byte("\n"))
	var entries map[Key]*entry[V]
	if !bytes.HasPrefix(stored, header(payload)) || json.Unmarshal(payload, &entries) != nil {
		return nil
	}
	return entries
}

func (b *Book[V]) merge(stored map[Key]*entry[V]) {
	for key, known := range stored {
		if known != nil && b.entries[key] == nil {
			known.durable = true
			b.entries[key] = known
		}
	}
}

func (b *Book[V]) trim() {
	excess := len(b.entries) - b.live - spareEntries
	if excess <= 0 {
		return
	}
	oldestFirst := slices.SortedFunc(maps.Keys(b.entries), func(x, y Key) int { return cmp.Compare(b.entries[x].Used, b.entries[y].Used) })
	for _, key := range oldestFirst[:excess] {
		delete(b.entries, key)
	}
}

// Shrink removes the books of older versions under dir, and then the oldest until the rest fit in limit bytes.
func Shrink(dir string, limit int64) {
	for version := 1; version < Version; version++ {
		_ = os.RemoveAll(versionDir(dir, version)) // The next run tries again.
	}
	entries, _ := os.ReadDir(booksDir(dir))
	var books []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			books = append(books, info)
		}
	}
	slices.SortFunc(books, func(x, y fs.FileInfo) int { return y.ModTime().Compare(x.ModTime()) })
	for _, book := range books {
		if limit -= book.Size(); limit < 0 {
			_ = os.Remove(filepath.Join(booksDir(dir), book.Name())) // Another process may have been quicker.
		}
	}
}
