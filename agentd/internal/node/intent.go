package node

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

// The intents.
const (
	Commit    = "commit"
	Probe     = "probe"
	Undo      = "undo"
	Inspect   = "inspect"
	Search    = "search"
	Read      = "read"
	Auto      = "auto"
	Workbench = "workbench"
	Finish    = "finish"
	GiveUp    = "give_up"
)

var intents = []string{Commit, Probe, Undo, Inspect, Search, Read, Auto, Workbench, Finish, GiveUp}

// Intent is one request of an agent. Schema describes the fields.
type Intent struct {
	Node       string      `json:"node"`
	Intent     string      `json:"intent"`
	Tactic     string      `json:"tactic"`
	Steps      json.Number `json:"steps"`
	Checkpoint json.Number `json:"checkpoint"`
	Name       string      `json:"name"`
	Pattern    string      `json:"pattern"`
	File       string      `json:"file"`
	Line       json.Number `json:"line"`
	Reason     string      `json:"reason"`
}

// ParseIntent reads an intent from a tool call's arguments. It forgives what
// models often write: numbers in quotes, and empty values for unused fields.
func ParseIntent(arguments []byte) (Intent, error) {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(arguments, &fields); err != nil {
		return Intent{}, fmt.Errorf(`the arguments must be one JSON object, such as {"intent": "commit", "tactic": "proc."}: %w`, err)
	}
	for name, value := range fields {
		if string(value) == `""` {
			delete(fields, name)
		}
	}
	cleaned, err := json.Marshal(fields)
	if err != nil {
		return Intent{}, err
	}
	var in Intent
	decoder := json.NewDecoder(bytes.NewReader(cleaned))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&in); err != nil {
		return Intent{}, fmt.Errorf("the arguments do not fit the tool's schema: %s", strings.TrimPrefix(err.Error(), "json: "))
	}
	return in, nil
}

// ToolName is the name of the tool through which models submit intents.
const ToolName = "submit_proof_intent"

// ToolDescription tells a model what each intent does.
const ToolDescription = `Work on an open EasyCrypt proof. Intents:
- commit {tactic}: run one or more tactic sentences and keep them. Sentences before a rejected one stay committed.
- probe {tactic}: see the goals that tactics would give, and the resources they would lose, without keeping them.
- undo {steps} or {checkpoint}: go back by some sentences, or to any checkpoint. Add a reason to warn other agents.
- inspect {name}: print lemmas, operators, types, modules or hypotheses, several if joined by commas. "goal 2" prints that goal in full.
- search {pattern}: EasyCrypt's search for lemmas by operators or patterns, such as "size (_ ++ _)".
- read {file, line}: read source text. With no file, the text above this lemma. A file may be a theory's name.
- auto: hand the first goal to the built-in prover. It is free, and closes many routine goals.
- workbench: the script with its checkpoints, closed pieces, open goals and what has failed.
- finish: once no goal is left, send the proof through the gate. Only this makes it proved.
- give_up {reason}: say that you see no way on.`

// SchemaProperties is the JSON schema of an intent's fields, apart from the node.
func SchemaProperties() map[string]any {
	field := func(kind, description string) map[string]any {
		return map[string]any{"type": kind, "description": description}
	}
	return map[string]any{
		"intent":     map[string]any{"type": "string", "enum": intents},
		"tactic":     field("string", "commit, probe: tactic sentences, each ending in a dot"),
		"steps":      field("integer", "undo: how many sentences, 1 by default"),
		"checkpoint": field("integer", "undo: the checkpoint to go to; 0 is the start"),
		"name":       field("string", "inspect: names in scope, joined by commas, or \"goal N\""),
		"pattern":    field("string", "search: operators and patterns"),
		"file":       field("string", "read: a theory's name or a file's path"),
		"line":       field("integer", "read: the first line to show"),
		"reason":     field("string", "undo, give_up: why"),
	}
}

// Instructions is what every model is told before it sees a lemma.
const Instructions = `You are proving a lemma in EasyCrypt. EasyCrypt checks every step, and ecls keeps the script.

Each answer shows the first goal in full, the others in a line each, and the resources that bear on it.
A live resource comes with a tactic that EasyCrypt has just accepted. A blocked one says what it waits for.
A stale one names the step that consumed what it needs, so that you can undo it.

- Use lemmas about whole procedures before you inline those procedures. Probe a step that you are unsure of.
- Hand routine goals to auto, and spend your own effort on invariants and the structure of the proof.
- Commit several sentences at once when you are sure of them. Write no "proof." or "qed.".
- Give smt the lemmas that it needs, as in smt(size_cat size_ge0), and never write a bare smt.
- Printed goals are not always valid input: write operators infix, and leave out {!hr} marks.
- admit, pragmas, declarations and commands that write files are refused.
- Notes on what failed before are advice: such a tactic may work after another step.`
