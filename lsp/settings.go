package lsp

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

const settingsSection = "easycrypt"

// A checkMode says how far a file is checked.
type checkMode string

const (
	continuousMode checkMode = "continuous"
	manualMode     checkMode = "manual"
)

// maxSeconds keeps every setting far from overflowing a duration.
const maxSeconds = 7 * 24 * 60 * 60

// editorSettings are what the client may configure. A project can supply them,
// so none of them may ever name a program, an endpoint or an agent.
type editorSettings struct {
	provers  []string
	timeout  time.Duration
	mode     checkMode
	budget   time.Duration
	codeLens bool
	hints    hintSwitches
	slowStep time.Duration
}

type hintSwitches struct{ goals, parameterNames, lostResources, timings bool }

func defaultSettings() editorSettings {
	return editorSettings{mode: continuousMode, codeLens: true, hints: hintSwitches{true, true, true, true}, slowStep: time.Second}
}

// overlay returns the settings with those of a JSON object on top. A bad value
// is reported and skipped. Unknown keys are the client's own, and are ignored.
func (s editorSettings) overlay(object json.RawMessage) (editorSettings, error) {
	readers := map[string]func(json.RawMessage) error{
		"provers":                   readProvers(&s.provers),
		"timeout":                   readSeconds(&s.timeout),
		"checkMode":                 readMode(&s.mode),
		"budget":                    readSeconds(&s.budget),
		"codeLens":                  readSwitch(&s.codeLens),
		"inlayHints.goals":          readSwitch(&s.hints.goals),
		"inlayHints.parameterNames": readSwitch(&s.hints.parameterNames),
		"inlayHints.lostResources":  readSwitch(&s.hints.lostResources),
		"inlayHints.timings":        readSwitch(&s.hints.timings),
		"slowStep":                  readSeconds(&s.slowStep),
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

// wantsStaticOnly errs on the safe side: any value but false asks for it.
func wantsStaticOnly(options json.RawMessage) bool {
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

func readMode(setting *checkMode) func(json.RawMessage) error {
	return func(value json.RawMessage) error {
		var mode checkMode
		if json.Unmarshal(value, &mode) != nil || !mode.valid() {
			return fmt.Errorf("must be %q or %q", continuousMode, manualMode)
		}
		*setting = mode
		return nil
	}
}

func (m checkMode) valid() bool { return m == continuousMode || m == manualMode }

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

// readSeconds takes a number of seconds or a text such as "90s". Zero keeps the default.
func readSeconds(setting *time.Duration) func(json.RawMessage) error {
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
