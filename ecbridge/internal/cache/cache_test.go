package cache

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/sourcegraph/conc"
)

func save(t *testing.T, book *Book[string]) {
	if _, err := book.Save(); err != nil {
		t.Error(err)
	}
}

func known(dir, source string, key Key) string {
	if verdict := Open[string](dir, source).Lookup([]Key{key})[0]; verdict != nil {
		return *verdict
	}
	return "miss"
}

func TestWritersMergeAndOnlyDurableVerdictsAreStored(t *testing.T) {
	dir := t.TempDir()
	first, second := Open[string](dir, "A.ec"), Open[string](dir, "A.ec")
	first.Put(Key{1}, "one", true)
	second.Put(Key{2}, "two", true)
	second.Put(Key{3}, "timeout", false)
	save(t, first)
	save(t, second)
	if got := known(dir, "A.ec", Key{1}) + known(dir, "A.ec", Key{2}) + known(dir, "A.ec", Key{3}); got != "onetwomiss" {
		t.Error(got)
	}
}

func TestABookOfVersion1IsAMissAndIsRemoved(t *testing.T) {
	dir := t.TempDir()
	sample, err := os.ReadFile("testdata/book-v1.json")
	var key Key
	_, payload, _ := bytes.Cut(sample, []byte(`{"`))
	if err := errors.Join(err, key.UnmarshalText(payload[:2*len(key)])); err != nil {
		t.Fatal(err)
	}
	book := Open[any](dir, "A.ec")
	for _, folder := range []string{versionDir(dir, 1), booksDir(dir)} {
		if err := errors.Join(os.MkdirAll(folder, 0o700), os.WriteFile(filepath.Join(folder, filepath.Base(book.file)), sample, 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	if found := book.Lookup([]Key{key})[0]; found != nil {
		t.Errorf("got %v", *found)
	}
	Shrink(dir, MaxBytes)
	if _, err := os.Stat(versionDir(dir, 1)); err == nil {
		t.Error("the old books are still there")
	}
}

func TestAReaderNeverSeesHalfABook(t *testing.T) {
	dir := t.TempDir()
	var writers conc.WaitGroup
	for range 4 {
		writers.Go(func() {
			for i := range byte(10) {
				book := Open[string](dir, "A.ec")
				book.Put(Key{}, "shared", true)
				book.Put(Key{1, i}, "own", true)
				if save(t, book); known(dir, "A.ec", Key{}) != "shared" {
					t.Error("a verdict that every writer has was lost")
				}
			}
		})
	}
	writers.Wait()
}

func TestTheCacheIsBounded(t *testing.T) {
	dir := t.TempDir()
	old, recent := Open[string](dir, "Old.ec"), Open[string](dir, "Recent.ec")
	for i := range 5 * spareEntries {
		old.Put(Key{byte(i), byte(i >> 8)}, "v", true)
	}
	recent.Put(Key{}, "v", true)
	save(t, old)
	save(t, recent)
	if len(old.entries) != spareEntries {
		t.Errorf("%d entries are kept", len(old.entries))
	}
	if err := os.Chtimes(old.file, time.Time{}, time.Now().Add(-time.Hour)); err != nil {
		t.Fatal(err)
	}
	Shrink(dir, 1000)
	if left, _ := filepath.Glob(filepath.Join(booksDir(dir), "*")); len(left) != 1 || left[0] != recent.file {
		t.Errorf("left: %v", left)
	}
}
