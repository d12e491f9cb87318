// Package settings reads the user's own settings file.
//
// The file is the only place, besides flags and the environment, that may name
// a program to start or an endpoint to contact. It lives in the user's config
// folder and never in a project, so that opening someone else's repository
// cannot make ecls run or send anything. Keys are not stored here: an agent's
// entry names the environment variable that holds its key.
package settings

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"ecls/internal/disk"
)

// Version is the version of the file format that this build reads.
const Version = 1

// Settings is the content of the settings file, with defaults filled in.
type Settings struct {
	Version int `toml:"version"`
	// DefaultAgent proves when a request names no agent.
	DefaultAgent string `toml:"default_agent"`
	// TrustedProjects are the folders whose why3conf may be used.
	TrustedProjects []string         `toml:"trusted_projects"`
	Search          Search           `toml:"search"`
	Agents          map[string]Agent `toml:"agents"`
}

// Search holds the caps and thresholds of one search. A cap of zero on turns,
// tokens or cost means no cap.
type Search struct {
	Budget               Duration `toml:"budget"`
	AutoBudget           Duration `toml:"auto_budget"`
	InitialAgents        int      `toml:"initial_agents"`
	MaxAgents            int      `toml:"max_agents"`
	MaxDepth             int      `toml:"max_depth"`
	MaxTurns             int      `toml:"max_turns"`
	MaxTokens            int      `toml:"max_tokens"`
	MaxCost              float64  `toml:"max_cost"`
	SpawnAfterRejections int      `toml:"spawn_after_rejections"`
	SpawnAfter           Duration `toml:"spawn_after"`
	PruneAfter           Duration `toml:"prune_after"`
	KeepRuns             int      `toml:"keep_runs"`
}

// Duration is a time span written as text, such as "90s" or "10m".
type Duration struct{ time.Duration }

// UnmarshalText reads a span with its unit. Anything else becomes a negative
// span, which validation reports with its line.
func (d *Duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if err != nil {
		parsed = -1
	}
	d.Duration = parsed
	return nil
}

// Default returns the settings of a user who has no file.
func Default() Settings {
	s := Settings{
		Version:      Version,
		DefaultAgent: string(Builtin),
		Search: Search{
			Budget:               Duration{time.Minute},
			AutoBudget:           Duration{10 * time.Second},
			InitialAgents:        2,
			MaxAgents:            4,
			MaxDepth:             6,
			MaxTurns:             400,
			MaxTokens:            20_000_000,
			SpawnAfterRejections: 4,
			SpawnAfter:           Duration{30 * time.Second},
			PruneAfter:           Duration{time.Minute},
			KeepRuns:             1000,
		},
	}
	s.addStandardAgents()
	return s
}

// Path returns where the settings file is: $ECLS_SETTINGS, or
// ecls/settings.toml in the user's config folder.
func Path() (string, error) {
	if path := os.Getenv("ECLS_SETTINGS"); path != "" {
		return path, nil
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return "", fmt.Errorf("cannot find the config folder (set ECLS_SETTINGS to the settings file): %w", err)
	}
	return filepath.Join(dir, "ecls", "settings.toml"), nil
}

// Load reads the settings file. A user who has none gets the defaults.
func Load() (Settings, error) {
	path, err := Path()
	if err != nil {
		return Default(), nil //nolint:nilerr // With no home folder there is no file to read.
	}
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Default(), nil
	}
	if err != nil {
		return Settings{}, fmt.Errorf("cannot read the settings: %w", err)
	}
	return Parse(path, data)
}

// Trusts reports whether dir is a trusted project or lies inside one. A link in a trusted folder does not extend the trust to its target.
func (s Settings) Trusts(dir string) bool {
	dir = disk.Real(dir)
	return slices.ContainsFunc(s.TrustedProjects, func(project string) bool {
		rel, err := filepath.Rel(disk.Real(project), dir)
		return err == nil && filepath.IsLocal(rel)
	})
}
