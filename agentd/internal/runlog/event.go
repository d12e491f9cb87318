// Package runlog is the record of a search: its events, and the files that keep them.
//
// The log is the only state that a search has. The proof tree, the workbench,
// the orchestrator's decisions and every report are functions of the events so
// far, which is why a killed search can go on from its log.
//
// A run is a folder with two files: source.ec, the text that was searched, and
// events.jsonl, one event to a line, only ever appended to.
package runlog

import (
	"time"

	"ecls/agentd/internal/job"
)

// Version is the version of the log format that this build writes and reads.
const Version = 1

// Kind says what an event records.
type Kind string

// What happens to a run as a whole.
const (
	Start  Kind = "start"  // Version, Time, Request, Plan; Text is the lemma's name
	Root   Kind = "root"   // the checker has reached the lemma: Goals
	Resume Kind = "resume" // the run goes on until Deadline
	Tick   Kind = "tick"   // time has passed; logged only when it causes a decision
	Cancel Kind = "cancel" // the user has ended the run
	End    Kind = "end"    // Result
)

// What a branch does.
const (
	Turn    Kind = "turn"    // it submits the intent named in Text
	Step    Kind = "step"    // Text takes it From one state to State, which has Goals
	Reject  Kind = "reject"  // Text is refused at State, for Reason
	Probe   Kind = "probe"   // Text is accepted at State, and not committed
	Undo    Kind = "undo"    // it moves From one state to State, for Reason
	Usage   Kind = "usage"   // a model's reply took Tokens and Cost
	Tally   Kind = "tally"   // Counts of the tries that are not logged one by one, and their first Moves
	Miss    Kind = "miss"    // such a try, named by the digest in Text, was slow and failed for Reason, or at its Limit
	Propose Kind = "propose" // Text is the best script from those tries, with an admit for each open goal
	Failed  Kind = "failed"  // in those tries, Text failed on the one of Goals, for Reason
	GiveUp  Kind = "give_up" // it wants to stop, for Reason
	Pass    Kind = "pass"    // the script that leads to State passes the gate
	Refuse  Kind = "refuse"  // the gate refuses that script, for Reason
	Exit    Kind = "exit"    // its agent has returned; Reason is its error, if any
	Crash   Kind = "crash"   // its agent has died of Reason, and another might do better
)

// What the orchestrator decides.
const (
	Spawn Kind = "spawn" // start Branch with the agent named in Text at State, for Reason
	Prune Kind = "prune" // end Branch, which has fallen behind
	Stop  Kind = "stop"  // end Branch, which has given up
	Halt  Kind = "halt"  // end the search, for Reason
)

// IsDecision reports whether events of this kind come from the orchestrator.
func (k Kind) IsDecision() bool {
	return k == Spawn || k == Prune || k == Stop || k == Halt
}

// Millis is a time in milliseconds. An event's counts from the start of the run,
// and leaves out the time when no process was running it.
type Millis int64

// MillisOf converts a duration.
func MillisOf(d time.Duration) Millis { return Millis(d.Milliseconds()) }

// Duration converts back.
func (m Millis) Duration() time.Duration { return time.Duration(m) * time.Millisecond }

// Event is one line of the log. Each Kind says which fields it uses.
type Event struct {
	Kind   Kind   `json:"kind"`
	At     Millis `json:"ms"`
	Branch string `json:"branch,omitempty"`
	// From and State number states of the proof tree. The root is 0.
	From   int      `json:"from,omitempty"`
	State  int      `json:"state,omitempty"`
	Text   string   `json:"text,omitempty"`
	Reason string   `json:"reason,omitempty"`
	Goals  []string `json:"goals,omitempty"`
	// Took is the checker's time for the tactic in Text.
	Took   Millis  `json:"took,omitempty"`
	Tokens int     `json:"tokens,omitempty"`
	Cost   float64 `json:"cost,omitempty"`
	Counts Counts  `json:"counts,omitzero"`
	Moves  []Move  `json:"moves,omitempty"`
	Limit  Millis  `json:"limit,omitempty"`
	// Tallied marks a Step that a Tally has already counted as an attempt.
	Tallied bool `json:"tallied,omitempty"`
	// Stalled is the branch whose rejections caused a Spawn.
	Stalled  string `json:"stalled,omitempty"`
	Deadline Millis `json:"deadline,omitempty"`

	Version int          `json:"version,omitempty"`
	Time    time.Time    `json:"time,omitzero"`
	Request *job.Request `json:"request,omitempty"`
	Plan    *Plan        `json:"plan,omitempty"`
	Result  *job.Result  `json:"result,omitempty"`
}

// Counts sums up a branch's unlogged tries since its last Tally.
type Counts struct {
	Attempts   int `json:"attempts"`
	Rejections int `json:"rejections"`
	Backtracks int `json:"backtracks"`
	// Took is the checker's time for all of them, and Wasted for those rejected.
	Took   Millis `json:"took"`
	Wasted Millis `json:"wasted"`
	// Rules is the built-in prover's account of all its tries. Only its last Tally has it.
	Rules job.Rules `json:"rules,omitempty"`
}

// Move is an accepted tactic of a branch's own search, kept only to be shown.
type Move struct {
	// ID counts from 1. Parent is the move that made its goal, or 0.
	ID       int    `json:"id"`
	Parent   int    `json:"parent"`
	Tactic   string `json:"tactic"`
	Subgoals int    `json:"subgoals"`
}

// Plan is all that the orchestrator's decisions depend on, besides the events.
// A cap of zero on turns, tokens or cost means no cap.
type Plan struct {
	Agents []Member `json:"agents"`
	// Single turns spawning and pruning off.
	Single bool `json:"single,omitempty"`

	Budget        Millis  `json:"budget"`
	InitialAgents int     `json:"initialAgents"`
	MaxAgents     int     `json:"maxAgents"`
	MaxDepth      int     `json:"maxDepth"`
	MaxTurns      int     `json:"maxTurns"`
	MaxTokens     int     `json:"maxTokens"`
	MaxCost       float64 `json:"maxCost"`
	// MaxGiveUps is how many give-ups in a row, without progress, end an agent.
	MaxGiveUps int `json:"maxGiveUps"`

	SpawnAfterRejections int    `json:"spawnAfterRejections"`
	SpawnAfter           Millis `json:"spawnAfter"`
	PruneAfter           Millis `json:"pruneAfter"`
}

// Member is one agent of a plan.
type Member struct {
	Name string `json:"name"`
	// Deterministic agents backtrack by themselves, and a copy would repeat their
	// work. They are started once, and never forked or pruned.
	Deterministic bool `json:"deterministic,omitempty"`
}
