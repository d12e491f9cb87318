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
	own := map[string]bool{}
	for _, dir := range setup.LoadPath.Dirs {
		if dir.Namespace != compiler.SystemNamespace {
			needs.Dirs, own[dir.Path] = append(needs.Dirs, dir), true
		}
	}
	requires := e.finder.Requires(setup)
	for _, sentence := range src.Sentences {
		requires.Of(src, sentence)
	}
	for _, file := range requires.Files {
		if own[filepath.Dir(file.Path)] && !slices.Contains(needs.Files, file.Path) {
			needs.Files = append(needs.Files, file.Path)
		}
	}
	return needs, nil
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
