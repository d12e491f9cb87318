package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"ecls/ecbridge"
	"ecls/internal/terminal"
)

// sayReplaced tells which provers ran in place of which, once for all places that are alike.
func sayReplaced(out io.Writer, bridge *ecbridge.Bridge) {
	for left := bridge.Replacements(); len(left) > 0; {
		first, count := left[0], len(left)
		left = slices.DeleteFunc(left, func(other ecbridge.Replacement) bool { return other.String() == first.String() })
		place := first.File
		if first.Line > 0 {
			place += fmt.Sprint(":", first.Line)
		}
		if more := count - len(left) - 1; more > 0 {
			place += fmt.Sprintf(" and %d more", more)
		}
		fmt.Fprintln(out, terminal.Safe(place+": note: "+first.String()))
	}
}

// printResult is printJSON for an object, to which it adds the provers that were replaced, if any were.
func printResult(out io.Writer, result any, bridge *ecbridge.Bridge) error {
	replaced := bridge.Replacements()
	if len(replaced) == 0 {
		return printJSON(out, result)
	}
	var text bytes.Buffer
	if err := printJSON(&text, result); err != nil {
		return err
	}
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(text.Bytes(), &fields); err != nil {
		return err
	}
	all := map[string]any{"replacedProvers": replaced}
	for name, value := range fields {
		all[name] = value
	}
	return printJSON(out, all)
}
