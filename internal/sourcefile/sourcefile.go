// Package sourcefile is the one place that reads and writes a user's text files.
//
// Files arrive as people save them: with a byte-order mark, in UTF-16, or with Latin-1 in a
// comment. [Read] gives UTF-8 text, and [File.Write] puts a change back in the form that it found.
package sourcefile

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/google/renameio/v2"
)

// MaxSize is the largest file that ecls reads. The largest known development file has about 3 MB.
const MaxSize = 64 << 20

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
	case info.Size() > MaxSize:
		return nil, fmt.Errorf("cannot read %s: it is larger than the limit of %d MB: split it into theories", path, MaxSize>>20)
	}
	saved, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text, encoding := Decode(saved)
	return &File{path, text, encoding, saved}, nil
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
		return err
	}
	defer pending.Cleanup() //nolint:errcheck // it only removes a temporary file that is left over
	if _, err := pending.Write(encoded); err != nil {
		return err
	}
	if current, err := os.ReadFile(target); err != nil || !bytes.Equal(current, f.saved) {
		return fmt.Errorf("%s: %w", f.Path, ErrChanged)
	}
	if err := pending.CloseAtomicallyReplace(); err != nil {
		return err
	}
	f.Text, f.saved = text, encoded
	return nil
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
