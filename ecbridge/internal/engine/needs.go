package engine

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"ecls/compiler"
	"ecls/ecbridge/internal/project"
)

// Needs is what another machine must have to check a file as this one would, apart from EasyCrypt.
type Needs struct {
	// Dirs is the load path without the standard library, in the order of the search.
	Dirs []compiler.LoadDir
	// Files are those in Dirs that the file requires, directly or not.
	Files []string

	Provers, NoEvict []string
	Timeout, Quorum  int
	StepTimeout      time.Duration
	// Why3Config is the project's why3conf, if it is in use.
	Why3Config string
}

// Needs returns what src needs, given the disk as it is now.
func (e *Engine) Needs(ctx context.Context, path string, src *compiler.Source) (*Needs, error) {
	setup := e.finder.Setup(ctx, path)
	if setup.Fault != nil {
		return nil, setup.Fault
	}
	needs := &Needs{
		Provers: setup.Provers, NoEvict: setup.Project.NoEvict, Timeout: setup.Timeout,
		Quorum: setup.Project.Quorum, StepTimeout: e.options.StepTimeout,
	}
	if len(e.options.Provers) > 0 {
		needs.Quorum = min(needs.Quorum, len(e.options.Provers))
	}
	if slices.Contains(setup.Flags, "-why3") {
		needs.Why3Config = setup.Project.Why3Config
	}
	for _, dir := range setup.LoadPath.Dirs {
		if dir.Namespace != compiler.SystemNamespace {
			needs.Dirs = append(needs.Dirs, dir)
		}
	}
	requires := e.finder.Requires(setup, path)
	for _, sentence := range src.Sentences {
		if required := requires.Of(src, sentence); required != nil {
			needs.add(required)
		}
	}
	return needs, nil
}

func (n *Needs) add(required *project.Required) {
	for _, theory := range required.Theories {
		isHome := func(dir compiler.LoadDir) bool { return dir.Path == filepath.Dir(theory.Path) }
		if slices.ContainsFunc(n.Dirs, isHome) && !slices.Contains(n.Files, theory.Path) {
			n.Files = append(n.Files, theory.Path)
		}
	}
}

// Edition returns a digest of the version that EasyCrypt prints and of its standard library.
// Many builds print no version, and a build's own digest differs from machine to machine.
func (e *Engine) Edition(ctx context.Context, path string) (string, error) {
	setup := e.finder.Setup(ctx, path)
	if setup.Fault != nil {
		return "", setup.Fault
	} else if setup.Installation == nil {
		return "", ErrStatic
	}
	lines := []string{setup.Installation.Version}
	for _, theory := range (compiler.LoadPath{Dirs: setup.Installation.Library}).Theories() {
		if theory.Namespace == compiler.SystemNamespace {
			content, err := os.ReadFile(theory.File)
			if err != nil {
				return "", fmt.Errorf("cannot read EasyCrypt's library: %w", err)
			}
			lines = append(lines, fmt.Sprintf("%s %x", filepath.Base(theory.File), sha256.Sum256(content)))
		}
	}
	slices.Sort(lines)
	return fmt.Sprintf("%.6x", sha256.Sum256([]byte(strings.Join(slices.Compact(lines), "\n")))), nil
}
