package runlog

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// Writer appends to one run's log, and keeps other processes from doing so.
type Writer struct {
	file *os.File
	lock *flock.Flock
}

// Create starts the log of a new run over the given source text.
func (s Store) Create(id, source string) (*Writer, error) {
	if !validID.MatchString(id) {
		return nil, fmt.Errorf("%q cannot be a run id: use letters, digits and dashes", id)
	}
	if err := os.MkdirAll(s.Dir, 0o700); err != nil {
		return nil, err
	}
	if err := os.Mkdir(filepath.Join(s.Dir, id), 0o700); err != nil {
		return nil, err
	}
	if err := os.WriteFile(s.path(id, sourceFile), []byte(source), 0o600); err != nil {
		return nil, err
	}
	return s.Reopen(id)
}

// Reopen goes on with a run's log, after its last whole line.
func (s Store) Reopen(id string) (*Writer, error) {
	path := s.path(id, eventsFile)
	lock := flock.New(path)
	if locked, err := lock.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, fmt.Errorf("run %s is still going in another process", id)
	}
	file, err := openAfterLastLine(path)
	if err != nil {
		return nil, errors.Join(err, lock.Close())
	}
	return &Writer{file: file, lock: lock}, nil
}

func openAfterLastLine(path string) (*os.File, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if err := os.Truncate(path, int64(len(wholeLines(data)))); err != nil {
		return nil, err
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0o600)
}

// Append adds events in one unbuffered write, so a kill loses none that it has returned from.
func (w *Writer) Append(events ...Event) error {
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	encoder.SetEscapeHTML(false)
	for _, e := range events {
		if err := encoder.Encode(e); err != nil {
			return err
		}
	}
	_, err := w.file.Write(lines.Bytes())
	return err
}

// Close releases the log.
func (w *Writer) Close() error {
	return errors.Join(w.file.Close(), w.lock.Close())
}
