package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"
)

const (
	settingsSection = "easycrypt"
	// settingsPatience is long, since an editor that is starting up is slow to answer.
	settingsPatience = 10 * time.Second
)

// A Mode says how far a file is checked.
type Mode string

const (
	Continuous Mode = "continuous"
	Manual     Mode = "manual"
)

// maxSeconds keeps every setting far from overflowing a duration.
const maxSeconds = 7 * 24 * 60 * 60

// Settings are what the client may configure. A project can supply them,
// so none of them may ever name a program, an endpoint or an agent.
type Settings struct {
	Provers  []string
	Timeout  time.Duration
	Mode     Mode
	Budget   time.Duration
	CodeLens bool
	Hints    hintSwitches
	SlowStep time.Duration
}

type hintSwitches struct{ Goals, ParameterNames, LostResources, Timings bool }

func DefaultSettings() Settings {
	return Settings{Mode: Continuous, CodeLens: true, Hints: hintSwitches{true, true, true, true}, SlowStep: time.Second}
}

// Overlay returns the settings with those of a JSON object on top. A bad value
// is reported and skipped. Unknown keys are the client's own, and are ignored.
func (s Settings) Overlay(object json.RawMessage) (Settings, error) {
	readers := map[string]func(json.RawMessage) error{
		"provers":                   readProvers(&s.Provers),
		"timeout":                   ReadSeconds(&s.Timeout),
		"checkMode":                 readMode(&s.Mode),
		"budget":                    ReadSeconds(&s.Budget),
		"codeLens":                  readSwitch(&s.CodeLens),
		"inlayHints.goals":          readSwitch(&s.Hints.Goals),
		"inlayHints.parameterNames": readSwitch(&s.Hints.ParameterNames),
		"inlayHints.lostResources":  readSwitch(&s.Hints.LostResources),
		"inlayHints.timings":        readSwitch(&s.Hints.Timings),
		"slowStep":                  ReadSeconds(&s.SlowStep),
	}
	var problems []error
	values := flattenSettings(object)
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if read, known := readers[key]; known {
			if err := read(values[key]); err != nil {
				problems = append(problems, fmt.Errorf("the setting %s.%s is ignored: it is %.80s, but %w", settingsSection, key, values[key], err))
			}
		}
	}
	return s, errors.Join(problems...)
}

// flattenSettings gives each value under its dotted name, without the section's
// name and without nulls. Clients nest the names or not, as they please.
func flattenSettings(object json.RawMessage) map[string]json.RawMessage {
	const maxDepth = 3
	values := map[string]json.RawMessage{}
	var walk func(name string, value json.RawMessage, depth int)
	walk = func(name string, value json.RawMessage, depth int) {
		var members map[string]json.RawMessage
		if name != "" && string(value) != "null" {
			values[strings.TrimPrefix(name[1:], settingsSection+".")] = value
		}
		if depth < maxDepth && json.Unmarshal(value, &members) == nil {
			for key, member := range members {
				walk(name+"."+key, member, depth+1)
			}
		}
	}
	walk("", object, 0)
	return values
}

// WantsStaticOnly errs on the safe side: any value but false asks for it.
func WantsStaticOnly(options json.RawMessage) bool {
	value, given := flattenSettings(options)["staticOnly"]
	return given && string(value) != "false"
}

func readSwitch(setting *bool) func(json.RawMessage) error {
	return func(value json.RawMessage) error {
		if json.Unmarshal(value, setting) != nil {
			return errors.New("must be true or false")
		}
		return nil
	}
}

func readMode(setting *Mode) func(json.RawMessage) error {
	return func(value json.RawMessage) error {
		var mode Mode
		if json.Unmarshal(value, &mode) != nil || !mode.Valid() {
			return fmt.Errorf("must be %q or %q", Continuous, Manual)
		}
		*setting = mode
		return nil
	}
}

func (m Mode) Valid() bool { return m == Continuous || m == Manual }

func readProvers(setting *[]string) func(json.RawMessage) error {
	return func(value json.RawMessage) error {
		var provers []string
		// Lua cannot tell an empty list from an empty object.
		if string(value) != "{}" && json.Unmarshal(value, &provers) != nil || slices.ContainsFunc(provers, isNoProverName) {
			return errors.New(`must be a list of provers' names, such as ["Z3", "CVC5"]`)
		}
		if len(provers) > 0 {
			*setting = provers
		}
		return nil
	}
}

// isNoProverName keeps a project from passing a flag to the checker in the guise of a prover.
func isNoProverName(name string) bool { return name == "" || name[0] == '-' }

// ReadSeconds takes a number of seconds or a text such as "90s". Zero keeps the default.
func ReadSeconds(setting *time.Duration) func(json.RawMessage) error {
	return func(value json.RawMessage) error {
		var seconds float64
		err := json.Unmarshal(value, &seconds)
		if text := ""; json.Unmarshal(value, &text) == nil && text != "" {
			var duration time.Duration
			duration, err = time.ParseDuration(text)
			seconds = duration.Seconds()
		}
		if err != nil || seconds < 0 || seconds > maxSeconds {
			return fmt.Errorf("must be a number of seconds from 0 to %d", maxSeconds)
		}
		if seconds > 0 {
			*setting = time.Duration(seconds * float64(time.Second))
		}
		return nil
	}
}

// PullSettings asks for the settings. It falls back on those that the client pushed.
func (c *Client) PullSettings(ctx context.Context, pushed json.RawMessage) json.RawMessage {
	if !c.Workspace.Configuration {
		return pushed
	}
	var sections []json.RawMessage
	params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new(settingsSection)}}}
	ctx, cancel := context.WithTimeout(ctx, settingsPatience)
	defer cancel()
	if err := c.conn.Call(ctx, protocol.MethodWorkspaceConfiguration, params, &sections); err != nil {
		c.log.Info("the editor gave no settings", zap.Error(err))
	}
	if len(sections) == 0 || len(flattenSettings(sections[0])) == 0 {
		return pushed
	}
	return sections[0]
}
