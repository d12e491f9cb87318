// Package diag is the shape in which every part of ecls reports a finding about a file.
package diag

import "ecls/internal/ec/source"

// Severity has the spelling of `ecls check --format json`.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Info    Severity = "info"
	Hint    Severity = "hint"
)

// Codes that more than one part reports. A part declares the codes that are its own.
const (
	CodeSyntax          = "syntax"
	CodeUnknownName     = "unknown-name"
	CodeTypeMismatch    = "type-mismatch"
	CodeWrongMemory     = "wrong-memory"
	CodeRestriction     = "restriction"
	CodeAdmitted        = "admitted"
	CodeUnfinishedProof = "unfinished-proof"
	CodeSMTFailed       = "smt-failed"
	CodeEnvironment     = "environment"
	CodeChecker         = "checker"
	CodeBlocked         = "blocked"
)

// Diagnostic is one finding.
type Diagnostic struct {
	Span     source.Span `json:"span"`
	Severity Severity    `json:"severity"`
	Code     string      `json:"code"`
	Message  string      `json:"message"`
	Related  []Related   `json:"related,omitempty"`
	Fixes    []Fix       `json:"fixes,omitempty"`
}

// Related is another place that explains a diagnostic.
type Related struct {
	// Path is empty for the diagnostic's own file.
	Path    string      `json:"path,omitempty"`
	Span    source.Span `json:"span"`
	Message string      `json:"message"`
}

// Fix is a change to the diagnostic's file.
type Fix struct {
	Title string        `json:"title"`
	Edits []source.Edit `json:"edits"`
	// Checked means that EasyCrypt accepted the changed sentence.
	Checked bool `json:"checked"`
}
