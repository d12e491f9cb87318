// Package view is the compiled state of a proof as people and programs see it:
// one shape, in JSON and in text, for the command line, editors and agents.
//
// It holds plain data and no analysis. The four passes fill it in. Lines and
// columns start at 1 and count characters.
package view

// State says where a proof stands and what can be used there.
type State struct {
	// Lemma is the name of the proof at the cursor, or empty outside a proof.
	Lemma string `json:"lemma"`
	// Cursor is where the last accepted step ends. Every fact is about that place.
	Cursor Location `json:"cursor"`
	// Snapshot identifies the goals. It changes when they do.
	Snapshot string `json:"snapshot"`
	// Goals are the open goals. The first is the focus.
	Goals []Goal `json:"goals"`
	// LastStep is the accepted step that led here, if there is one.
	LastStep *Step `json:"lastStep,omitempty"`
	// Resources are the facts that bear on the focus, live ones first.
	Resources []Resource `json:"resources"`
	// Bridges are the chains of lemmas that join two games of the focus.
	Bridges []Bridge `json:"bridges,omitempty"`
	// Failure is a rejected step between the cursor and the position asked for.
	Failure *Failure `json:"failure,omitempty"`
	// Preview is the effect of a tactic that was tried and not committed.
	Preview *Preview `json:"preview,omitempty"`
}

// Location is a place in a source file. File is empty for the file at hand.
type Location struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

// Validity says how a fact relates to the committed state.
type Validity string

// The validities of a fact.
const (
	// Current facts hold of the committed state.
	Current Validity = "current"
	// Outdated facts held of an earlier state of this proof.
	Outdated Validity = "stale"
	// Speculative facts come from a probe that was not committed.
	Speculative Validity = "speculative"
	// Invalidated facts belong to a step that was rejected or undone.
	Invalidated Validity = "invalidated"
)

// Step is an accepted tactic and what it did.
type Step struct {
	Text string `json:"text"`
	// Location is absent for a step that is in no file, such as an agent's.
	Location *Location `json:"location,omitempty"`
	// GoalsBefore is the number of goals that were open before the step.
	GoalsBefore int `json:"goalsBefore"`
	// LayerBefore is the layer of the goal that the step worked on.
	LayerBefore Layer `json:"layerBefore,omitempty"`
	// Removed lists the hypotheses and statements that the step took away.
	// What it added or altered is marked Changed in the goal.
	Removed []string `json:"removed,omitempty"`
}

// Status says whether a resource can be used at the cursor.
type Status string

// The statuses of a resource.
const (
	// Live means that EasyCrypt has just accepted the resource's tactic here.
	Live Status = "live"
	// Blocked means that the resource waits for structure that is not exposed.
	Blocked Status = "blocked"
	// Stale means that an earlier step consumed the structure that it needs.
	Stale Status = "stale"
)

// ResourceKind is the part that a resource plays in a proof.
type ResourceKind string

// The kinds of resource.
const (
	BridgeLemma   ResourceKind = "bridge"        // equates probabilities
	Bound         ResourceKind = "bound"         // bounds a probability
	Equivalence   ResourceKind = "equivalence"   // relates two procedures
	Specification ResourceKind = "specification" // describes one procedure
	Losslessness  ResourceKind = "losslessness"  // says that a procedure or a distribution terminates
	Invariant     ResourceKind = "invariant"     // a predicate on the state of modules
)

// Resource is a lemma, hypothesis or invariant that bears on the focus.
type Resource struct {
	// Name reaches the resource from the cursor.
	Name   string       `json:"name"`
	Kind   ResourceKind `json:"kind"`
	Status Status       `json:"status"`
	// Validity is Outdated for a stale resource, and else Current.
	Validity Validity `json:"validity"`
	// Reason says what the resource applies to, waits for, or has lost.
	Reason string `json:"reason"`
	// Tactic is a sentence that EasyCrypt accepts here. Only a live resource has one.
	Tactic string `json:"tactic,omitempty"`
	// Subgoals is the number of goals that Tactic puts in place of the focus.
	Subgoals *int `json:"subgoals,omitempty"`
	// Missing names the arguments that EasyCrypt cannot infer.
	Missing []string `json:"missing"`
	// Bindings has one entry for each parameter and premise.
	Bindings []Binding `json:"bindings,omitempty"`
	// Location is the declaration. A hypothesis has none.
	Location *Location `json:"location,omitempty"`
	// ConsumedBy is the step that made the resource stale.
	ConsumedBy *Step `json:"consumedBy,omitempty"`
}

// Binding is one argument of a resource.
type Binding struct {
	Name string `json:"name"`
	// Kind is "module", "memory", "value" or "premise".
	Kind string `json:"kind"`
	// Type is the module type, the type or the premise, as it was written.
	Type string `json:"type,omitempty"`
	// Value is the argument that the goal determines, if it determines one.
	Value string `json:"value,omitempty"`
	// Fits lists what is in scope and could fill an undetermined argument.
	Fits []string `json:"fits,omitempty"`
}

// Bridge is a chain of game hops from one probability of the goal to another.
type Bridge struct {
	From string `json:"from"`
	Hops []Hop  `json:"hops"`
}

// Hop is one link of a bridge.
type Hop struct {
	Lemma string `json:"lemma"`
	// Relation is "=", "<=" or ">=", read from the game before to the game To.
	Relation string `json:"relation"`
	To       string `json:"to"`
}

// Failure explains a rejected step.
type Failure struct {
	Step     string    `json:"step"`
	Location *Location `json:"location,omitempty"`
	// Validity is always Invalidated: the step is no part of the state.
	Validity Validity `json:"validity"`
	// Code is a diagnostic code, such as "binding-missing".
	Code string `json:"code"`
	// Message is the diagnosis, with EasyCrypt's own words.
	Message string `json:"message"`
	// Fixes are replacements for the step that EasyCrypt accepts.
	Fixes []string `json:"fixes,omitempty"`
}

// Preview is what a tactic would do. Its goals are speculative.
type Preview struct {
	Tactic   string `json:"tactic"`
	Accepted bool   `json:"accepted"`
	// Goals are all the goals that would be open after an accepted tactic.
	Goals []Goal `json:"goals"`
	// Error is EasyCrypt's own message for a rejected tactic.
	Error string `json:"error,omitempty"`
	// Diagnosis explains Error.
	Diagnosis *Failure `json:"diagnosis,omitempty"`
	// Messages is what the tactic printed.
	Messages []string `json:"messages,omitempty"`
	// Level is the lowest level of the tactic pyramid that the tactic reaches.
	Level *Level `json:"level,omitempty"`
	// Kept names the resources whose structure survives the tactic.
	Kept []string `json:"kept"`
	// Lost names the resources whose structure the tactic consumes without using them.
	Lost []string `json:"lost"`
}

// Level is a storey of the tactic pyramid, from 0 (probabilities) to 5 (SMT).
type Level struct {
	Depth int    `json:"depth"`
	Name  string `json:"name"`
}
