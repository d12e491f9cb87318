package cluster

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"ecls/ecbridge"
)

const (
	projectFile = "easycrypt.project"
	// siteLife is how long an idle slot keeps its checkers, which have the last job's theories loaded.
	siteLife = 30 * time.Second
)

// slot does one job at a time.
type slot struct {
	Worker
	home    *home
	edition string
	fetch   func(ctx context.Context, digest string) (string, error)

	mu   sync.Mutex
	site *site
	idle *time.Timer
}

// site is a project that is laid out in a private folder, with its checkers.
type site struct {
	project  project
	searches bool
	folder   string
	bridge   *ecbridge.Bridge
}

// furnish gives the slot a site for the order. The last one serves again if it has the same project.
func (s *slot) furnish(ctx context.Context, o *order) error {
	if s.site != nil && s.site.searches == (o.Prove != nil) && reflect.DeepEqual(s.site.project, o.Project) {
		return nil
	}
	s.site.close()
	s.site = nil
	folder, err := os.MkdirTemp(s.home.path, "job")
	if err != nil {
		return err
	}
	fresh := &site{project: o.Project, searches: o.Prove != nil, folder: folder}
	fresh.bridge = ecbridge.New(fresh.options(s.bridgeOptions()))
	if err = s.layOut(ctx, fresh); err == nil {
		// EasyCrypt may have been replaced since the worker started.
		var edition string
		if edition, err = fresh.bridge.Edition(ctx, filepath.Join(folder, o.File.Path)); err == nil && edition != o.Project.EasyCrypt {
			err = otherEdition(o.Project.EasyCrypt, edition)
		}
	}
	if err != nil {
		fresh.close()
		return err
	}
	s.site = fresh
	return nil
}

func (t *site) options(options ecbridge.Options) ecbridge.Options {
	options.Provers, options.Timeout, options.StepTimeout = t.project.Provers, t.project.Timeout, max(t.project.StepTimeout, 0)
	// This cuts short the gate's inquiry into the proofs above a lemma, which the submitter makes itself.
	options.Interactive = t.searches
	for _, d := range slices.Backward(t.project.Dirs) {
		options.IncludeDirs = append(options.IncludeDirs, d.Namespace+":"+filepath.Join(t.folder, d.Path))
	}
	return options
}

func (s *slot) layOut(ctx context.Context, t *site) error {
	root, err := os.OpenRoot(t.folder)
	if err != nil {
		return err
	}
	defer root.Close()
	// The search for a project file ends at this one, so none above the folder is read.
	settings := "[general]\nquorum = " + strconv.Itoa(max(t.project.Quorum, 0)) + "\n"
	for _, prover := range t.project.NoEvict {
		settings += "no-evict = " + prover + "\n"
	}
	err = root.WriteFile(projectFile, []byte(settings), 0o600)
	for _, d := range t.project.Dirs {
		err = errors.Join(err, root.MkdirAll(d.Path, 0o700))
	}
	for _, f := range t.project.Files {
		src, refusal := s.source(ctx, f)
		if refusal != nil {
			return refusal
		}
		err = errors.Join(err, root.WriteFile(f.Path, []byte(src.Text), 0o600))
	}
	return err
}

func (t *site) close() {
	if t != nil {
		t.bridge.Close()
		_ = os.RemoveAll(t.folder) // It goes with the worker's home at the latest.
	}
}

// clearLater runs under the slot's lock.
func (s *slot) clearLater() {
	if s.idle != nil {
		s.idle.Stop()
	}
	var alarm *time.Timer
	alarm = time.AfterFunc(siteLife, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.idle == alarm {
			s.site.close()
			s.site = nil
		}
	})
	s.idle = alarm
}

func (s *slot) clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.idle != nil {
		s.idle.Stop()
	}
	s.site.close()
	s.site, s.idle = nil, nil
}

// home is the folder of one worker. Its project file is locked for as long as the worker lives.
type home struct {
	path string
	lock *flock.Flock
}

// newHome also removes the homes of workers that were killed.
func newHome(parent string) (*home, error) {
	if err := os.MkdirAll(parent, 0o700); err != nil {
		return nil, err
	}
	// No other worker sees this one's home between its making and its locking.
	turn := flock.New(filepath.Join(parent, "lock"))
	if err := turn.Lock(); err != nil {
		return nil, err
	}
	defer turn.Close()
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		other := homeAt(filepath.Join(parent, entry.Name()))
		if free, _ := other.lock.TryLock(); free {
			other.remove()
		}
	}
	path, err := os.MkdirTemp(parent, "worker")
	if err != nil {
		return nil, err
	}
	h := homeAt(path)
	return h, errors.Join(os.WriteFile(h.lock.Path(), []byte("[general]\nquorum = 0\n"), 0o600), h.lock.Lock())
}

func homeAt(path string) *home { return &home{path, flock.New(filepath.Join(path, projectFile))} }

func (h *home) remove() {
	_ = os.RemoveAll(h.path) // The next worker tries again.
	_ = h.lock.Close()
}
