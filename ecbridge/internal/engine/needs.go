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
	"ecls/ecbridge/internal/mirror"
	"ecls/ecbridge/internal/plan"
	"ecls/ecbridge/internal/project"
	"ecls/internal/ec/source"
)

// Needs is what another machine must have to check a file as this one would, apart from EasyCrypt.
type Needs struct {
	// Dirs is the load path without the standard library, in the order of the search.
	Dirs []compiler.LoadDir
	// Files are those in Dirs that the file requires, directly or not.
	Files []string
	// Copies are the texts that the checker is to read in Dirs: those of Files, and of spec files.
	Copies []*mirror.File
	// Named are the files that a sentence names by a path. A missing one has no text.
	Named []*mirror.File

	Provers, NoEvict []string
	// Pinned means that Provers are the project's, which a `prover` sentence overrides. Else they replace those too.
	Pinned bool
	// Replaces means that the file's own sentences are checked with stand-ins that nobody has chosen.
	Replaces        bool
	Pragmas         []string
	Timeout, Quorum int
	StepTimeout     time.Duration
	// Why3Config is the project's why3conf, if it is in use.
	Why3Config string

	// work has the keys of exactly these files and settings.
	work *work
}

// Needs returns what src needs, given the disk as it is now.
func (e *Engine) Needs(ctx context.Context, path string, src *source.Source) (*Needs, error) {
	setup := e.finder.Setup(ctx, path)
	if setup.Fault != nil {
		return nil, setup.Fault
	}
	needs := &Needs{
		Provers: setup.Provers, NoEvict: setup.Project.NoEvict, Timeout: setup.Timeout,
		Quorum: setup.Quorum, StepTimeout: e.options.StepTimeout, Pragmas: setup.Options, Pinned: len(e.options.Provers) == 0,
	}
	if !slices.Contains(setup.Flags, "-p") {
		needs.Provers = nil
	}
	needs.Replaces = needs.Pinned && len(setup.Policy.ForFile(path, src, setup.Provers)) > 0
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
	needs.work = &work{file: newFile(e, path), setup: setup}
	needs.work.Plan = plan.New(src, needs.work.locate(src, requires))
	return needs, nil
}

// Assemble is the bridge's Assemble for verdicts that were reached with these needs.
// Those that depend on a file which has changed since are of no use, and their items are checked here.
func (n *Needs) Assemble(ctx context.Context, verdicts Verdicts) (*Report, error) {
	return n.work.assemble(ctx, verdicts)
}

func (n *Needs) add(required *project.Required) {
	n.Named = append(n.Named, required.Named...)
	for _, file := range required.Copies {
		isSame := func(other *mirror.File) bool { return other.Dir.Path == file.Dir.Path && other.Name == file.Name }
		if file.Dir.Namespace == compiler.SystemNamespace || slices.ContainsFunc(n.Copies, isSame) {
			continue
		}
		if n.Copies = append(n.Copies, file); !slices.Contains(required.Named, file) {
			n.Files = append(n.Files, filepath.Join(file.Dir.Path, file.Name))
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
