package project

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"go.uber.org/zap"

	"ecls/compiler"
	"ecls/ecbridge/internal/install"
	"ecls/ecbridge/internal/provers"
	"ecls/internal/ec/source"
	"ecls/internal/stamp"
)

// DefaultTimeout is EasyCrypt's own time limit for a prover, in seconds.
const DefaultTimeout = 3

// The first releases that read these keys of a project file.
const quorumSince, pragmasSince = "r2026.05", "r2026.07"

// Options are what the user asked for. They win over the project file.
type Options struct {
	// EasyCrypt is the program to run. The default is $ECLS_EASYCRYPT, and then a search.
	EasyCrypt string
	// IncludeDirs and RecursiveDirs are EasyCrypt's -I and -R.
	IncludeDirs, RecursiveDirs []string
	// Provers replace those of the project file and of the sentences, and Timeout, in seconds, the project's time limit.
	Provers []string
	Timeout int
	// KeepProvers lets a prover that is named but not installed fail. Else the installed ones take its place.
	KeepProvers bool
	// Jobs is how many proofs are checked at once. The default is the number of cores.
	Jobs int
	// StepTimeout is how long a sentence may run. The default is 20 prover timeouts, and at least 2 minutes.
	StepTimeout time.Duration
	// CacheDir defaults to the bridge's CacheDir. NoCache neither reads nor writes verdicts there.
	CacheDir string
	NoCache  bool
	// Static checks no proof. EasyCrypt, if it is there, is only asked where its library is.
	// NoProcess is Static without even that.
	Static, NoProcess bool
	// Interactive is for editors: the cursor's checker runs at a higher priority than the others.
	Interactive bool
	// Trusts reports whether the project in a folder may use its why3conf, which names commands to run.
	Trusts func(projectDir string) bool
	Log    *zap.Logger
}

// Setup is everything that a file is checked with.
type Setup struct {
	Project File
	// LoadPath is complete even when Fault is set, as far as it can be known.
	LoadPath compiler.LoadPath
	// Installation is nil when EasyCrypt is not to be used, or cannot be.
	Installation *install.Installation
	// Flags are those of the provers and the options. The folders are in LoadPath.
	Flags []string
	// Selection is what runs until a sentence says otherwise. Replaced is set if the project file asks for something else.
	provers.Selection
	Replaced *provers.Replacement
	Policy   provers.Policy
	Timeout  int
	// Options are the project's pragmas that the checker gets, each as +name or -name.
	Options []string
	// Notices are warnings about the project file.
	Notices []string
	// Fault says why no proof can be checked.
	Fault error
	// Stamps cover the project file, the nearer places where one could appear, and missing folders.
	Stamps []stamp.Stamp

	choices Options
	dir     string // the file's
}

// Finder makes setups, and keeps what is slow to learn.
type Finder struct {
	choices Options
	// inspecting admits one `easycrypt config` at a time, and guards installations.
	inspecting    chan struct{}
	installations map[string]inspection
	theories      sync.Map // path → *theoryFile
}

// NewFinder returns a finder that has looked at nothing yet.
func NewFinder(choices Options) *Finder {
	return &Finder{choices: choices, inspecting: make(chan struct{}, 1), installations: map[string]inspection{}}
}

// Setup reads the disk afresh for the file at path, which is absolute and need not exist.
func (f *Finder) Setup(ctx context.Context, path string) *Setup {
	setup := &Setup{choices: f.choices, dir: filepath.Dir(path)}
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
	setup.LoadPath = f.loadPath(setup, setup.dir)
	setup.chooseProvers()
	setup.chooseOptions()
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

func (s *Setup) chooseProvers() {
	s.Policy = provers.Policy{Chosen: s.choices.Provers, Keep: s.choices.KeepProvers}
	if s.Installation != nil {
		s.Policy.Installed = s.Installation.Provers
	}
	s.Policy.Spared = s.Project.NoEvict
	wanted := provers.Selection{Provers: s.Project.Provers, Quorum: s.Project.Quorum}
	if wanted.Quorum > 0 && s.lacks("quorum", quorumSince) {
		wanted.Quorum = 0
	}
	s.Selection, s.Replaced = s.Policy.ForProject(s.Project.Path, wanted)
	if !slices.Equal(s.Provers, s.Policy.Defaults()) || len(s.choices.Provers)+len(wanted.Provers) > 0 {
		for _, prover := range s.Provers {
			s.Flags = append(s.Flags, "-p", prover)
		}
	}
	if s.Timeout = cmp.Or(max(s.choices.Timeout, 0), s.Project.Timeout); s.Timeout > 0 {
		s.Flags = append(s.Flags, "-timeout", strconv.Itoa(s.Timeout))
	} else {
		s.Timeout = DefaultTimeout
	}
	if s.Quorum > 0 {
		s.Flags = append(s.Flags, "-quorum", strconv.Itoa(s.Quorum))
	}
}

// chooseOptions leaves out the named pragmas, which change the output that ecls reads or weaken the checking.
func (s *Setup) chooseOptions() {
	if len(s.Project.Pragmas) == 0 || s.lacks("pragmas", pragmasSince) {
		return
	}
	// EasyCrypt reads a repeated key from the bottom up.
	for _, pragma := range slices.Backward(s.Project.Pragmas) {
		switch {
		case source.Pragma(pragma).Switches():
			s.Options, s.Flags = append(s.Options, pragma), append(s.Flags, "-pragmas", pragma)
		case source.Pragma(pragma).Weakens():
			s.Notices = append(s.Notices, s.Project.Path+": ecls ignores the pragma "+pragma+", and checks every proof strictly")
		}
	}
}

// lacks reports whether the checker is too old for a key of the project file, and if so tells the user.
func (s *Setup) lacks(key, since string) bool {
	old := s.Installation.Predates(since)
	if old {
		s.Notices = append(s.Notices, fmt.Sprintf("%s: %s is ignored, as in batch mode: EasyCrypt reads it only from %s on", s.Project.Path, key, since))
	}
	return old
}

// MissingProver explains that EasyCrypt refused to start for want of a prover.
func (s *Setup) MissingProver(name string) *install.Error {
	source := "The prover " + name + " was asked for"
	if slices.Contains(s.Project.Provers, name) {
		source = s.Project.Path + " pins the prover " + name
	}
	remedy := "Install it and run `easycrypt why3config`"
	if standIns := s.Policy.StandIns(); len(standIns) > 0 {
		remedy += fmt.Sprintf(", or use the installed ones with `-p %s` (in an editor, the setting `provers`)", strings.Join(standIns, " -p "))
	} else {
		remedy += ", or name another with -p (in an editor, the setting `provers`)"
	}
	return &install.Error{Cause: source + ", but it is not installed", Remedy: remedy + "."}
}
