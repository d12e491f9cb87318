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
)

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
