package settings

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Parse reads the content of a settings file. An error names the file, the
// line and the key at fault.
func Parse(path string, data []byte) (Settings, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(unicode.UTF8.NewDecoder()), data)
	if err != nil {
		return Settings{}, fmt.Errorf("%s: save the file as UTF-8: %w", path, err)
	}
	s := Default()
	s.Agents = nil
	err = toml.NewDecoder(bytes.NewReader(data)).DisallowUnknownFields().Decode(&s)
	// A newer format is the cause to report, whatever else it made fail.
	if s.Version != Version {
		return Settings{}, fmt.Errorf("%s:%d: version: this ecls reads version %d, not %d: upgrade ecls",
			path, lineOf(data, "version"), Version, s.Version)
	}
	if err != nil {
		return Settings{}, describeDecodeError(path, err)
	}
	s.addStandardAgents()
	var errs []error
	s.validate(func(ok bool, key, remedy string) {
		if !ok {
			errs = append(errs, fmt.Errorf("%s:%d: %s: %s", path, lineOf(data, key), key, remedy))
		}
	})
	return s, errors.Join(errs...)
}

// The decoder words a value of the wrong type in Go's terms.
var (
	wrongType = regexp.MustCompile(`^cannot decode TOML .* (\S+)$`)
	typeNames = map[string]string{
		"int": "a whole number, without quotes", "float64": "a number, without quotes", "[]string": `a list, such as ["a", "b"]`,
		"string": "text in quotes", "settings.Kind": "text in quotes", "settings.Duration": `a duration in quotes, such as "90s"`,
	}
)

func describeDecodeError(path string, err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		var errs []error
		for _, e := range unknown.Errors {
			line, _ := e.Position()
			errs = append(errs, fmt.Errorf("%s:%d: unknown key %s: docs/settings.md lists the keys",
				path, line, strings.Join(e.Key(), ".")))
		}
		return errors.Join(errs...)
	}
	if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := bad.Position()
		message := strings.TrimPrefix(bad.Error(), "toml: ")
		if match := wrongType.FindStringSubmatch(message); match != nil {
			message = "must be " + cmp.Or(typeNames[match[1]], "a table")
		}
		if key := strings.Join(bad.Key(), "."); key != "" {
			message = key + ": " + message
		}
		return fmt.Errorf("%s:%d: %s", path, line, message)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// requirement records that key must satisfy ok, and what to do when it does not.
type requirement func(ok bool, key, remedy string)

func (s Settings) validate(require requirement) {
	for name := range strings.SplitSeq(s.DefaultAgent, ",") {
		_, known := s.Agents[strings.TrimSpace(name)]
		require(known, "default_agent", fmt.Sprintf("no agent is named %q: choose from %s", name, strings.Join(s.AgentNames(), ", ")))
	}
	for _, dir := range s.TrustedProjects {
		require(filepath.IsAbs(dir), "trusted_projects", fmt.Sprintf("%q must be an absolute path", dir))
	}
	s.Search.validate(require)
	for _, name := range s.AgentNames() {
		s.Agents[name].validate(func(ok bool, key, remedy string) {
			require(ok, "agents."+name+"."+key, remedy)
		})
	}
}

func (s Search) validate(require requirement) {
	const positive, orZero = "must be more than 0", "must be 0 or more"
	const duration = `must be a duration such as "90s" or "10m"`
	require(s.Budget.Duration > 0, "search.budget", duration)
	require(s.AutoBudget.Duration > 0, "search.auto_budget", duration)
	require(s.SpawnAfter.Duration >= 0, "search.spawn_after", duration)
	require(s.PruneAfter.Duration >= 0, "search.prune_after", duration)
	require(s.InitialAgents > 0, "search.initial_agents", positive)
	require(s.MaxAgents > 0, "search.max_agents", positive)
	require(s.SpawnAfterRejections > 0, "search.spawn_after_rejections", positive)
	require(s.KeepRuns > 0, "search.keep_runs", positive)
	require(s.MaxDepth >= 0, "search.max_depth", orZero)
	require(s.MaxTurns >= 0, "search.max_turns", orZero)
	require(s.MaxTokens >= 0, "search.max_tokens", orZero)
	require(s.MaxCost >= 0, "search.max_cost", orZero)
}

func (a Agent) validate(require requirement) {
	require(slices.Contains([]Kind{Builtin, Anthropic, OpenAI, Command}, a.Kind),
		"kind", `must be "builtin", "anthropic", "openai" or "command"`)
	require(a.Kind != Command || len(a.Command) > 0, "command", "must list the program and its arguments")
	require(a.Kind == Command || len(a.Command) == 0, "command", `needs kind = "command"`)
	require(a.BaseURL == "" || isEndpoint(a.BaseURL), "base_url", "must be an http or https address with no password in it")
	// The checker's environment is cleared of variables named like this.
	require(a.KeyEnv == "" || strings.HasSuffix(a.KeyEnv, "_KEY") || strings.HasSuffix(a.KeyEnv, "_TOKEN"),
		"key_env", "must be the name of an environment variable that ends in _KEY or _TOKEN, not the key itself")
	require(a.MaxOutputTokens > 0, "max_output_tokens", "must be more than 0")
	require(a.RefreshTokens > 0, "refresh_tokens", "must be more than 0")
	require(slices.Contains([]string{"adaptive", "budget", "off"}, a.Thinking), "thinking", `must be "adaptive", "budget" or "off"`)
	require(a.Thinking != "budget" || (a.ThinkingTokens >= 1024 && a.ThinkingTokens < a.MaxOutputTokens),
		"thinking_tokens", "must be at least 1024 and less than max_output_tokens")
	require(min(a.Price.Input, a.Price.Output, a.Price.CacheRead, a.Price.CacheWrite) >= 0, "price", "must be 0 or more")
}

func isEndpoint(address string) bool {
	u, err := url.Parse(address)
	return err == nil && (u.Scheme == "http" || u.Scheme == "https") && u.Host != "" && u.User == nil
}

// lineOf finds the line that sets a dotted key. For a key that is missing, it
// is the line of the nearest table around it.
func lineOf(data []byte, key string) int {
	var parser unstable.Parser
	parser.Reset(data)
	line, longest := 1, 0
	var table []string
	for parser.NextExpression() {
		expression := parser.Expression()
		var path []string
		if expression.Kind == unstable.KeyValue {
			path = slices.Clone(table)
		}
		var at unstable.Range
		for parts := expression.Key(); parts.Next(); {
			path, at = append(path, string(parts.Node().Data)), parts.Node().Raw
		}
		if expression.Kind != unstable.KeyValue {
			table = path
		}
		if dotted := strings.Join(path, "."); strings.HasPrefix(key+".", dotted+".") && len(dotted) > longest {
			line, longest = parser.Shape(at).Start.Line, len(dotted)
		}
	}
	return line
}
