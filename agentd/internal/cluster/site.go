package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ec/source"
	"ecls/internal/scratch"
)

const (
	projectFile = "easycrypt.project"
	// siteLife is how long an idle slot keeps its checkers, which have the last job's theories loaded.
	siteLife = 30 * time.Second
)

// slot does one job at a time.
type slot struct {
	Worker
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
	folder   *scratch.Folder
	bridge   *ecbridge.Bridge
}

// furnish gives the slot a site for the order. The last one serves again if it has the same project.
func (s *slot) furnish(ctx context.Context, o *order) error {
	if s.site != nil && s.site.searches == (o.Prove != nil) && reflect.DeepEqual(s.site.project, o.Project) {
		return nil
	}
	s.site.close()
	s.site = nil
	folder, err := scratch.New()
	if err != nil {
		return err
	}
	fresh := &site{project: o.Project, searches: o.Prove != nil, folder: folder}
	fresh.bridge = ecbridge.New(fresh.options(s.bridgeOptions()))
	if err = s.layOut(ctx, fresh); err == nil {
		// EasyCrypt may have been replaced since the worker started.
		var edition string
		if edition, err = fresh.bridge.Edition(ctx, filepath.Join(folder.Path, o.File.Path)); err == nil && edition != o.Project.EasyCrypt {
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
	// A verdict counts as reached with the submitter's provers, so none of this machine's stands in.
	if options.KeepProvers = true; !t.project.Chosen {
		options.Provers = nil
	}
	// This cuts short the gate's inquiry into the proofs above a lemma, which the submitter makes itself.
	options.Interactive = t.searches
	for _, d := range slices.Backward(t.project.Dirs) {
		options.IncludeDirs = append(options.IncludeDirs, d.Namespace+":"+filepath.Join(t.folder.Path, d.Path))
	}
	return options
}

func (s *slot) layOut(ctx context.Context, t *site) error {
	root, err := os.OpenRoot(t.folder.Path)
	if err != nil {
		return err
	}
	defer root.Close()
	// The search for a project file ends at this one, so none above the folder is read.
	settings := "[general]\nquorum = " + strconv.Itoa(max(t.project.Quorum, 0)) + "\n"
	for _, prover := range t.project.NoEvict {
		settings += "no-evict = " + prover + "\n"
	}
	for _, prover := range t.project.Provers {
		settings += "provers = " + prover + "\n"
	}
	for _, pragma := range slices.Backward(t.project.Pragmas) {
		settings += "pragmas = " + pragma + "\n"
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
		folder, _ := filepath.Split(f.Path)
		err = errors.Join(err, root.MkdirAll(folder+".", 0o700), root.WriteFile(f.Path, []byte(src.Text), 0o600))
	}
	return err
}

// screenNamed keeps a job from having the checker read this machine's files.
func (t *site) screenNamed(ctx context.Context, path string, src *source.Source) error {
	needs, err := t.bridge.Needs(ctx, filepath.Join(t.folder.Path, path), src)
	if err != nil {
		return err
	}
	for _, named := range needs.Named {
		inside := !filepath.IsAbs(named.Name) && strings.HasPrefix(filepath.Join(named.Dir.Path, named.Name), t.folder.Path+"/")
		if !inside && named.Dir.Namespace != compiler.SystemNamespace {
			return fmt.Errorf("the path %q leaves the job's folder", named.Name)
		}
	}
	return nil
}

func (t *site) close() {
	if t != nil {
		t.bridge.Close()
		t.folder.Remove()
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
