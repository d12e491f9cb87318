package runlog

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const (
	eventsFile = "events.jsonl"
	sourceFile = "source.ec"
)

// A run's id is also the name of its folder.
var validID = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z_-]{0,63}$`)

// NewID makes up a run id. Ids sort by the time when they were made.
func NewID() string {
	stamp := strings.Replace(time.Now().UTC().Format("20060102-150405.000"), ".", "", 1)
	return stamp + "-" + strings.ToLower(rand.Text()[:4])
}

// Store is the folder that holds the runs.
type Store struct{ Dir string }

// Run is a log as it was read. Its first event is a Start.
type Run struct {
	ID     string
	Events []Event
	// Live is set while some process is writing the log.
	Live bool
}

// IDs lists the runs, newest first.
func (s Store) IDs() ([]string, error) {
	entries, err := os.ReadDir(s.Dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot list the runs: %w", err)
	}
	var ids []string
	for _, entry := range slices.Backward(entries) {
		if entry.IsDir() && validID.MatchString(entry.Name()) {
			ids = append(ids, entry.Name())
		}
	}
	return ids, nil
}

// Find resolves the start or the end of a run's id. Empty means the newest run.
func (s Store) Find(part string) (string, error) {
	ids, err := s.IDs()
	switch {
	case err != nil:
		return "", err
	case len(ids) == 0:
		return "", fmt.Errorf("there is no run in %s yet: `ecls prove` makes one", s.Dir)
	case part == "":
		return ids[0], nil
	case slices.Contains(ids, part):
		return part, nil
	}
	ids = slices.DeleteFunc(ids, func(id string) bool {
		return !strings.HasPrefix(id, part) && !strings.HasSuffix(id, part)
	})
	switch len(ids) {
	case 0:
		return "", fmt.Errorf("no run is named %q: `ecls runs` lists them", part)
	case 1:
		return ids[0], nil
	}
	return "", fmt.Errorf("%q could be any of %d runs, such as %s and %s", part, len(ids), ids[0], ids[1])
}

// Read loads a run's events. A last line that a kill cut short is left out.
func (s Store) Read(id string) (Run, error) {
	data, err := os.ReadFile(s.path(id, eventsFile))
	if err != nil {
		return Run{}, fmt.Errorf("cannot read run %s: %w", id, err)
	}
	events, err := decode(wholeLines(data))
	if err != nil {
		return Run{}, fmt.Errorf("%s: %w", s.path(id, eventsFile), err)
	}
	return Run{ID: id, Events: events, Live: s.live(id)}, nil
}

// Source loads the text that a run searched.
func (s Store) Source(id string) (string, error) {
	data, err := os.ReadFile(s.path(id, sourceFile))
	if err != nil {
		return "", fmt.Errorf("cannot read the source of run %s: %w", id, err)
	}
	return string(data), nil
}

// Trim removes the oldest runs beyond keep, except those still being written.
func (s Store) Trim(keep int) error {
	ids, err := s.IDs()
	for _, id := range ids[min(keep, len(ids)):] {
		if _, missing := os.Stat(s.path(id, eventsFile)); missing == nil && !s.live(id) {
			err = errors.Join(err, os.RemoveAll(filepath.Join(s.Dir, id)))
		}
	}
	return err
}

func (s Store) path(id, name string) string { return filepath.Join(s.Dir, id, name) }

func (s Store) live(id string) bool {
	lock := flock.New(s.path(id, eventsFile), flock.SetFlag(os.O_RDONLY))
	free, err := lock.TryRLock()
	_ = lock.Close() // Nothing was written.
	return err == nil && !free
}

func wholeLines(data []byte) []byte {
	return data[:bytes.LastIndexByte(data, '\n')+1]
}

func decode(data []byte) ([]Event, error) {
	var events []Event
	states := 0
	for line := range bytes.Lines(data) {
		var e Event
		err := json.Unmarshal(line, &e)
		if len(events) == 0 && e.Version > Version {
			return nil, fmt.Errorf("the log has version %d and this ecls reads version %d: upgrade ecls", e.Version, Version)
		}
		if e.Kind == Root && states == 0 || e.Kind == Step && e.State == states && e.From < states {
			states++
		}
		if err == nil && !wellFormed(e, len(events) == 0, states) {
			err = errors.New("the event does not fit those before it")
		}
		if err != nil {
			return nil, fmt.Errorf("line %d is damaged: %w", len(events)+1, err)
		}
		events = append(events, e)
	}
	if len(events) == 0 {
		return nil, errors.New("the log is empty")
	}
	return events, nil
}

// wellFormed checks what readers of a log rely on, so that none has to.
func wellFormed(e Event, first bool, states int) bool {
	if first || e.Kind == Start {
		return first && e.Kind == Start && e.Request != nil && e.Plan != nil
	}
	if e.Kind == End {
		return e.Result != nil
	}
	return min(e.From, e.State) >= 0 && max(e.From, e.State) < states && (e.Kind != Root || states == 1)
}
