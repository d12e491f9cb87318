// Package job describes one proof search from the outside: what is asked, how
// it is going, and what came of it.
//
// Everything here is plain data that survives a trip through JSON, so a search
// can be logged, resumed, or handed to another machine. A request names its
// agent and never configures it: programs, endpoints and keys come from the
// settings of whoever runs the search.
package job

import (
	"time"

	"ecls/internal/ec/source"
)

// Mode says which part of a proof a search writes.
type Mode string

// The modes. The zero Mode is Lemma.
const (
	// Lemma writes the whole proof.
	Lemma Mode = "lemma"
	// Goal fills the admit at the offset, or else closes the first goal there.
	// It keeps the rest of the proof.
	Goal Mode = "goal"
	// Repair rewrites a broken proof, keeping the steps that still work.
	Repair Mode = "repair"
	// Minimize replaces the sentence at the offset by one with cheaper smt calls.
	Minimize Mode = "minimize"
)

// Request asks for one search.
type Request struct {
	// Run is the id of the search. An empty one is made up.
	Run string `json:"run,omitempty"`
	// Path is the file's absolute path, and Text its content in UTF-8.
	Path string `json:"path"`
	Text string `json:"text,omitempty"`
	// Lemma is a name, a qualified name or a line number. Empty means the proof at Offset.
	Lemma string `json:"lemma,omitempty"`
	Mode  Mode   `json:"mode,omitempty"`
	// Offset is a place in Text, in bytes.
	Offset int `json:"offset,omitempty"`
	// Agent is a name from the settings, or several joined by commas. Empty means the default.
	Agent string `json:"agent,omitempty"`
	// Budget is the time to search, once the checker has reached the lemma. Zero means the default.
	Budget time.Duration `json:"budgetNanos,omitempty"`
	// RawOutput shows agents the checker's own output in place of the compiled view.
	RawOutput bool `json:"rawOutput,omitempty"`
	// SingleAgent runs one agent, with no spawning or pruning.
	SingleAgent bool `json:"singleAgent,omitempty"`
	// Blind keeps every existing proof from the agents, in this file and in others.
	Blind bool `json:"blind,omitempty"`
}

// Status is how a search ended.
type Status string

// The statuses of a result.
const (
	// Proved means that the whole proof passed the gate.
	Proved Status = "proved"
	// Closed means that the part asked for is done, while the rest of the proof is not.
	Closed Status = "closed"
	// Unproved means that the search found nothing, or was cancelled.
	Unproved Status = "unproved"
	// Failed means that the search could not be run.
	Failed Status = "error"
)

// Two reasons that are shown in place of a result's status.
const (
	// Cancelled begins the reason of an Unproved search that the user ended.
	Cancelled = "the search was cancelled"
	// Unchanged is the reason of a Minimize whose edit changes nothing.
	Unchanged = "nothing changed, since no shorter smt call was found"
)

// Result is what a search came to.
type Result struct {
	// Lemma is the lemma's unqualified name, and Line the line of its statement.
	Lemma  string `json:"lemma"`
	Line   int    `json:"line,omitempty"`
	Status Status `json:"status"`
	// Reason says in one line why there is no proof, or why the edit changes nothing.
	Reason string `json:"reason,omitempty"`
	// Environment marks a failure of the checker or an agent, which the next lemma would meet too.
	Environment bool `json:"environment,omitempty"`
	// Proof is the whole script, without "proof." and "qed.", when Proved or Closed.
	Proof string `json:"proof"`
	// Edit puts the script into the request's text, when Proved or Closed.
	Edit *Edit `json:"edit,omitempty"`
	// Seconds is the whole time taken, loading and the gate included.
	Seconds float64 `json:"seconds"`
	Run     string  `json:"run"`
	// Assumes names the unproved lemmas and obligations that the proof may rest on.
	Assumes []string `json:"assumes"`
	// Stall is what an Unproved search learnt.
	Stall *Stall `json:"stall,omitempty"`
	Stats Stats  `json:"stats"`
	// Rules says which rules the built-in prover tried, which won and what they cost.
	Rules Rules `json:"rules,omitempty"`
}

// Failure is the result of a search that could not be run.
func Failure(req Request, err error) Result {
	return Result{Lemma: req.Lemma, Status: Failed, Reason: err.Error(), Run: req.Run, Assumes: []string{}}
}

// Edit replaces the bytes from Start to End of a request's text.
type Edit struct {
	Start int    `json:"start"`
	End   int    `json:"end"`
	Text  string `json:"text"`
}

// EditOf is the reverse of [Edit.InSource].
func EditOf(e source.Edit) Edit { return Edit{e.Span.Start, e.Span.End, e.Text} }

// InSource returns the edit as a source's methods take it.
func (e Edit) InSource() source.Edit {
	return source.Edit{Span: source.Span{Start: e.Start, End: e.End}, Text: e.Text}
}

// Apply returns text with the edit made.
func (e Edit) Apply(text string) string {
	return text[:e.Start] + e.Text + text[e.End:]
}

// Stats measures the effort of a search.
type Stats struct {
	// LoadSeconds is the time that the checker took to reach the lemma.
	LoadSeconds float64 `json:"loadSeconds"`
	// Branches counts the agents that were started.
	Branches int `json:"branches"`
	// Turns counts the intents that were submitted.
	Turns int `json:"turns"`
	// Attempts counts the distinct pairs of goal and tactic that went to the
	// checker, and Rejections those that it refused the first time.
	Attempts   int `json:"attempts"`
	Rejections int `json:"rejections"`
	Backtracks int `json:"backtracks"`
	// Tokens counts input and output, and Cost prices them as the settings say.
	Tokens int     `json:"tokens"`
	Cost   float64 `json:"cost"`
	// Friction is the share of the spending that came between a rejection and the
	// next accepted tactic. Spending is cost, or tokens where there are no prices.
	// With no model at all, it is the share of checker time that rejected tactics took.
	Friction float64 `json:"friction"`
}

// Progress is a search as it stands.
type Progress struct {
	Run   string `json:"run"`
	Lemma string `json:"lemma"`
	// Message is one line for a status bar.
	Message string `json:"message"`
	// Seconds is the time searched so far, out of Budget.
	Seconds float64 `json:"seconds"`
	Budget  float64 `json:"budget"`
	// Tree lists the proof tree, parents first.
	Tree []TreeNode `json:"tree"`
}

// TreeNode is one accepted tactic of the proof tree, or its root.
type TreeNode struct {
	ID string `json:"id"`
	// Parent is empty for the root.
	Parent string `json:"parent,omitempty"`
	// Label is the tactic, and Detail counts the goals and names the agents there.
	Label  string `json:"label"`
	Detail string `json:"detail"`
	// Status is "open", "closed" (on the way to a finished proof), "failed" (left behind) or "pruned".
	Status string `json:"status"`
}
