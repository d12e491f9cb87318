package sourcefile

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"syscall"
	"time"
)

// ErrChanged means that a file is no longer as it was read.
var ErrChanged = errors.New("the file changed on disk after ecls read it, so nothing was written: run the command again")

const (
	temporaryPattern = ".ecls-*.tmp"
	// lockPatience is how long a write waits for another in the same folder.
	lockPatience = 2 * time.Second
	// abandonedAfter is the age at which a temporary file is nobody's, where there is no lock to say so.
	abandonedAfter = time.Minute
)

var temporaryName = regexp.MustCompile(`^\.ecls-\d+\.tmp$`)

// Write replaces the file's text atomically. It keeps the encoding, the permissions, the extended attributes,
// symbolic links and the bytes of all text that is unchanged, and returns ErrChanged if another program wrote first.
func (f *File) Write(text string) error { return f.write(text, exchange) }

func (f *File) write(text string, swap func(a, b string) error) error {
	encoded, err := f.encode(text)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", f.Path, err)
	}
	target, err := filepath.EvalSymlinks(f.Path)
	if err != nil {
		return err
	}
	if err := checkWritable(target); err != nil {
		return err
	}
	defer takeFolder(filepath.Dir(target))()
	pending, err := os.CreateTemp(filepath.Dir(target), temporaryPattern)
	if err != nil {
		return fmt.Errorf("cannot write %s, since no new file can be made in its folder: %w", f.Path, err)
	}
	defer os.Remove(pending.Name())
	if err := errors.Join(fill(pending, target, encoded), pending.Close()); err != nil {
		return fmt.Errorf("cannot write %s, which is left as it was: %w", f.Path, err)
	}
	if err := f.replace(target, pending.Name(), encoded, swap); err != nil {
		return fmt.Errorf("%s: %w", f.Path, err)
	}
	f.Text, f.saved = text, encoded
	return nil
}

// fill does all that is slow, so that the comparison with the disk can come last.
func fill(pending *os.File, original string, content []byte) error {
	keepOwner(pending, original)
	if err := keepAttributes(pending, original); err != nil {
		return err
	}
	if _, err := pending.Write(content); err != nil {
		return err
	}
	return pending.Sync()
}

// replace exchanges the two files and looks at what came out. If a save slipped in after the comparison, it goes back.
func (f *File) replace(target, pending string, content []byte, swap func(a, b string) error) error {
	if !holds(target, f.saved) {
		return ErrChanged
	}
	if swap(pending, target) != nil { // Some file systems, such as NFS, cannot exchange.
		if !holds(target, f.saved) {
			return ErrChanged
		}
		return os.Rename(pending, target)
	}
	if holds(pending, f.saved) {
		return nil
	}
	// What comes out the second time is our own text, unless it is a save that is newer still.
	if err := swap(pending, target); err != nil || !holds(pending, content) {
		return errors.Join(ErrChanged, os.Rename(pending, target))
	}
	return ErrChanged
}

func holds(path string, content []byte) bool {
	current, err := os.ReadFile(path)
	return err == nil && bytes.Equal(current, content)
}

// takeFolder keeps other ecls processes from writing in a folder, and removes the temporary files of those that were killed.
func takeFolder(path string) (release func()) {
	folder, err := os.Open(path)
	if err != nil {
		return func() {}
	}
	for end := time.Now().Add(lockPatience); ; time.Sleep(10 * time.Millisecond) {
		if err = syscall.Flock(int(folder.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); !errors.Is(err, syscall.EWOULDBLOCK) || time.Now().After(end) {
			break
		}
	}
	isLocked := err == nil
	entries, _ := folder.ReadDir(-1) // What is not listed waits for the next write.
	for _, entry := range entries {
		if !temporaryName.MatchString(entry.Name()) {
			continue
		}
		if info, err := entry.Info(); err == nil && (isLocked || time.Since(info.ModTime()) > abandonedAfter) {
			_ = os.Remove(filepath.Join(path, entry.Name()))
		}
	}
	return func() { _ = folder.Close() }
}

// keepOwner matters to root in a container and to a shared group. Others may not give a file away, and need not.
func keepOwner(replacement *os.File, original string) {
	var status syscall.Stat_t
	if syscall.Stat(original, &status) == nil && replacement.Chown(int(status.Uid), int(status.Gid)) != nil {
		_ = replacement.Chown(-1, int(status.Gid))
	}
}

// checkWritable is needed because a rename would replace a read-only file without complaint.
func checkWritable(path string) error {
	info, err := os.Stat(path)
	if err == nil && info.Mode().Perm()&0o222 == 0 {
		return fmt.Errorf("cannot write %s: it is read-only: change its permissions, or leave out --write", path)
	}
	return err
}

func (f *File) encode(text string) ([]byte, error) {
	if again, err := f.Encoding.encode(f.Text); err != nil || !bytes.Equal(again, f.saved) {
		return nil, fmt.Errorf("it is not valid %s throughout, and a write would change other text: save it as UTF-8", f.Encoding)
	}
	encoded, err := f.Encoding.encode(text)
	if err != nil {
		return nil, fmt.Errorf("the new text does not fit %s: save the file as UTF-8", f.Encoding)
	}
	return encoded, nil
}
