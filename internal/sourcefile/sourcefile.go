// Package sourcefile is the one place that reads and writes a user's text files.
//
// Files arrive as people save them: with a byte-order mark, in UTF-16, or with Latin-1 in a
// comment. [Read] gives UTF-8 text, and [File.Write] puts a change back in the form that it found.
package sourcefile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/google/renameio/v2"
)

// ErrChanged means that a file is no longer as it was read.
var ErrChanged = errors.New("the file changed on disk after ecls read it, so nothing was written: run the command again")

// File is a text file as it was when it was read.
type File struct {
	Path string
	// Text is UTF-8 without a byte-order mark. Line ends are as they were.
	Text     string
	Encoding Encoding
	saved    []byte
}

// Read reads and decodes a file.
func Read(path string) (*File, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("cannot read %s: %w: check the path", path, fs.ErrNotExist)
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("cannot read %s: it is not a regular file", path)
	}
	saved, err := readBounded(path, info.Size())
	if err != nil {
		return nil, err
	}
	text, encoding := Decode(saved)
	if len(saved) > maxSize {
		err = errTooLarge
	} else {
		err = CheckLimits(text)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return &File{path, text, encoding, saved}, nil
}

// readBounded stops just past the limit. The stated size is only a hint: a link into /proc states none.
func readBounded(path string, size int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content := bytes.NewBuffer(make([]byte, 0, min(size, maxSize)+bytes.MinRead))
	_, err = content.ReadFrom(io.LimitReader(file, maxSize+1))
	return content.Bytes(), err
}

// Write replaces the file's text atomically. It keeps the encoding, the permissions, symbolic links
// and the bytes of all text that is unchanged, and returns ErrChanged if another program wrote first.
func (f *File) Write(text string) error {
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
	pending, err := renameio.NewPendingFile(target, renameio.WithExistingPermissions(), renameio.WithTempDir(filepath.Dir(target)))
	if err != nil {
		return fmt.Errorf("cannot write %s, since no new file can be made in its folder: %w", f.Path, err)
	}
	defer pending.Cleanup() //nolint:errcheck // it only removes a temporary file that is left over
	if _, err := pending.Write(encoded); err != nil {
		return fmt.Errorf("cannot write %s, which is left as it was: %w", f.Path, err)
	}
	keepOwner(pending.File, target)
	if current, err := os.ReadFile(target); err != nil || !bytes.Equal(current, f.saved) {
		return fmt.Errorf("%s: %w", f.Path, ErrChanged)
	}
	if err := pending.CloseAtomicallyReplace(); err != nil {
		return err
	}
	f.Text, f.saved = text, encoded
	return nil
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
