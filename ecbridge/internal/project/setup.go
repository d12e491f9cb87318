package project

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"ecls/compiler"
	"ecls/ecbridge/internal/install"
	"ecls/ecbridge/internal/stamp"
)

// DefaultTimeout is EasyCrypt's own time limit for a prover, in seconds.
const DefaultTimeout = 3

// Choices are what the user asked for. They win over the project file.
type Choices struct {
	EasyCrypt     string
	IncludeDirs   []string
	RecursiveDirs []string
	Provers       []string
	Timeout       int
	CacheDir      string
	// Static does without EasyCrypt if it is missing. NoProcess does not even look for it.
	Static, NoProcess bool
	// Trusts reports whether the project in a folder may name commands to run.
	Trusts func(projectDir string) bool
}

// Setup is everything that a file is checked with.
type Setup struct {
	Project File
	// LoadPath is complete even when Fault is set, as far as it can be known.
	LoadPath compiler.LoadPath
	// Installation is nil when EasyCrypt is not to be used, or cannot be.
	Installation *install.Installation
	// Flags are those of the provers. The folders are in LoadPath.
	Flags   []string
	Provers []string
	Timeout int
	// Notices are warnings about the project file.
	Notices []string
	// Fault says why no proof can be checked.
	Fault error
	// Stamps cover the project file, the nearer places where one could appear, and missing folders.
	Stamps []stamp.Stamp
}

// Finder makes setups, and keeps what is slow to learn.
type Finder struct {
	choices Choices
	// inspecting admits one `easycrypt config` at a time, and guards installations.
	inspecting    chan struct{}
	installations map[string]inspection
	theories      sync.Map // path → *theoryFile
}

// NewFinder returns a finder that has looked at nothing yet.
func NewFinder(choices Choices) *Finder {
	return &Finder{choices: choices, inspecting: make(chan struct{}, 1), installations: map[string]inspection{}}
}

// Setup reads the disk afresh for the file at path, which is absolute and need not exist.
func (f *Finder) Setup(ctx context.Context, path string) *Setup {
	setup := &Setup{}
	setup.Stamps = search(path)
	if nearest := setup.Stamps[len(setup.Stamps)-1]; nearest.Exists() {
		setup.Project, setup.Fault = Read(nearest.Path)
	}
	setup.Notices = slices.Clone(setup.Project.Warnings)
	setup.Flags = f.why3Flags(setup)
	if !f.choices.NoProcess {
		installation, err := f.inspect(ctx, setup.Flags)
		if setup.Installation = installation; err != nil && !f.choices.Static {
			setup.Fault = err
		}
	}
	setup.LoadPath = f.loadPath(setup, filepath.Dir(path))
	f.chooseProvers(setup)
	return setup
}

func (f *Finder) why3Flags(setup *Setup) []string {
	var flags []string
	for _, prover := range setup.Project.NoEvict {
		flags = append(flags, "-no-evict", prover)
	}
	switch root := filepath.Dir(setup.Project.Path); {
	case setup.Project.Why3Config == "":
	case f.choices.Trusts != nil && f.choices.Trusts(root):
		flags = append(flags, "-why3", setup.Project.Why3Config)
	default:
		setup.Notices = append(setup.Notices, fmt.Sprintf(
			"%s: why3conf is ignored, because it names commands to run. To use it, add %q to trusted_projects in your ecls settings",
			setup.Project.Path, root))
	}
	return flags
}

func (f *Finder) chooseProvers(setup *Setup) {
	setup.Provers, setup.Timeout = setup.Project.Provers, setup.Project.Timeout
	if len(f.choices.Provers) > 0 {
		setup.Provers = f.choices.Provers
	}
	if f.choices.Timeout > 0 {
		setup.Timeout = f.choices.Timeout
	}
	for _, prover := range setup.Provers {
		setup.Flags = append(setup.Flags, "-p", prover)
	}
	if setup.Timeout > 0 {
		setup.Flags = append(setup.Flags, "-timeout", strconv.Itoa(setup.Timeout))
	} else {
		setup.Timeout = DefaultTimeout
	}
	if setup.Project.Quorum > 0 {
		quorum := setup.Project.Quorum
		if len(f.choices.Provers) > 0 {
			quorum = min(quorum, len(f.choices.Provers)) // More than there are could never agree.
		}
		setup.Flags = append(setup.Flags, "-quorum", strconv.Itoa(quorum))
	}
}

// MissingProver explains that EasyCrypt refused to start for want of a prover.
func (s *Setup) MissingProver(name string) *install.Error {
	source := "The prover " + name + " was asked for"
	if slices.Contains(s.Project.Provers, name) {
		source = s.Project.Path + " pins the prover " + name
	}
	remedy := "Install it and run `easycrypt why3config`"
	if installed := s.Installation.Provers; len(installed) > 0 {
		flags := make([]string, len(installed))
		for i, prover := range installed {
			base, _, _ := strings.Cut(prover, "@")
			flags[i] = "-p " + base
		}
		remedy += fmt.Sprintf(", or use the installed ones with `%s` (in an editor, the setting `provers`)", strings.Join(slices.Compact(flags), " "))
	} else {
		remedy += ", or name another with -p (in an editor, the setting `provers`)"
	}
	return &install.Error{Cause: source + ", but it is not installed", Remedy: remedy + "."}
}
