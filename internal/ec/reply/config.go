package reply

import (
	"slices"
	"strings"
)

// Config is what `easycrypt config` prints.
type Config struct {
	// Version is empty if the output is not EasyCrypt's.
	Version string
	// LoadPath holds folders as Namespace@path. The namespace may be empty.
	LoadPath []string
	// Provers leaves out variants and evicted provers, which are never picked by default.
	Provers       []string
	Why3Config    string
	SettingsFiles []string
}

// ParseConfig reads the output of `easycrypt config`.
func ParseConfig(output string) (config Config) {
	heading := ""
	for line := range strings.Lines(output) {
		switch item, indented := strings.CutPrefix(strings.TrimRight(line, "\r\n"), "  "); {
		case !indented:
			heading = item
			config.readHeading(heading)
		case heading == "load-path:":
			config.LoadPath = append(config.LoadPath, strings.TrimPrefix(item, "<none>"))
		case strings.HasPrefix(item, "<"):
		case heading == "why3 configuration file":
			config.Why3Config = item
		case strings.HasPrefix(heading, "EasyCrypt") && strings.Contains(heading, "configuration"):
			config.SettingsFiles = append(config.SettingsFiles, item)
		}
	}
	return config
}

func (c *Config) readHeading(line string) {
	if version, ok := strings.CutPrefix(line, "git-hash: "); ok {
		c.Version = version
	}
	if list, ok := strings.CutPrefix(line, "known provers: "); ok {
		c.Provers = slices.DeleteFunc(strings.Split(list, ", "), func(prover string) bool { return prover == "" || strings.Contains(prover, "[") })
	}
}
