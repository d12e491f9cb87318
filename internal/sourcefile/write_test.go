package sourcefile

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

func TestASaveThatSlipsInIsKept(t *testing.T) {
	inPlace := func(path, text string) error { return os.WriteFile(path, []byte(text), 0o644) }
	byRename := func(path, text string) error { return errors.Join(inPlace(path+"~", text), os.Rename(path+"~", path)) }
	cannotExchange := func(_, _ string) error { return errors.ErrUnsupported }
	for name, c := range map[string]struct {
		save func(path, text string) error
		swap func(a, b string) error
		// saves has one for just before each exchange.
		saves []string
	}{
		"in place":         {inPlace, exchange, []string{"mine"}},
		"by a rename":      {byRename, exchange, []string{"mine"}},
		"twice in place":   {inPlace, exchange, []string{"first", "mine"}},
		"twice by renames": {byRename, exchange, []string{"first", "mine"}},
		"with no exchange": {inPlace, cannotExchange, []string{"mine"}},
	} {
		file := save(t, "old", 0o644)
		err := file.write("proof", func(pending, target string) error {
			if len(c.saves) > 0 {
				if err := c.save(target, c.saves[0]); err != nil {
					t.Fatal(err)
				}
				c.saves = c.saves[1:]
			}
			return c.swap(pending, target)
		})
		if left, _ := os.ReadDir(filepath.Dir(file.Path)); !errors.Is(err, ErrChanged) || !holds(file.Path, []byte("mine")) || len(left) != 2 {
			t.Errorf("%s: got %v, and %d files", name, err, len(left))
		}
	}
	if file := save(t, "old", 0o644); file.write("proof", cannotExchange) != nil || !holds(file.Path, []byte("proof")) {
		t.Error("nothing is written where files cannot be exchanged")
	}
}

func TestAWriteRemovesWhatAKilledOneLeft(t *testing.T) {
	file := save(t, "old", 0o644)
	dir := filepath.Dir(file.Path)
	left, err := os.CreateTemp(dir, temporaryPattern)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(left.Close(), os.WriteFile(filepath.Join(dir, ".ecls-notes.tmp"), nil, 0o644), file.Write("new")); err != nil {
		t.Fatal(err)
	}
	if names, _ := filepath.Glob(filepath.Join(dir, ".*")); len(names) != 1 || filepath.Base(names[0]) != ".ecls-notes.tmp" {
		t.Errorf("%q are left", names)
	}
}

func TestWriteKeepsAttributes(t *testing.T) {
	// As Linux stores it: the owner may write, and user 1234 may read.
	const acl = "\x02\x00\x00\x00" + "\x01\x00\x06\x00\xff\xff\xff\xff" + "\x02\x00\x04\x00\xd2\x04\x00\x00" +
		"\x04\x00\x00\x00\xff\xff\xff\xff" + "\x10\x00\x04\x00\xff\xff\xff\xff" + "\x20\x00\x00\x00\xff\xff\xff\xff"
	for name, value := range map[string]string{"user.note": "mine", "system.posix_acl_access": acl} {
		t.Run(name, func(t *testing.T) {
			file := save(t, "old", 0o640)
			if err := unix.Setxattr(file.Path, name, []byte(value), 0); err != nil {
				t.Skip("this file system does not have it: ", err)
			}
			got := make([]byte, len(value))
			err := file.Write("new")
			if _, lost := unix.Getxattr(file.Path, name, got); err != nil || lost != nil || !bytes.Equal(got, []byte(value)) {
				t.Errorf("got %q, %v, %v", got, err, lost)
			}
		})
	}
}
