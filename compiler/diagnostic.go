package compiler

import "ecls/compiler/internal/diag"

// Findings about a file.
type (
	Diagnostic = diag.Diagnostic
	Severity   = diag.Severity
	Related    = diag.Related
	Fix        = diag.Fix
)

// The severities of a [Diagnostic].
const (
	SeverityError   = diag.Error
	SeverityWarning = diag.Warning
	SeverityInfo    = diag.Info
	SeverityHint    = diag.Hint
)

// Codes of a [Diagnostic] that the layers above the compiler report or act on.
const (
	CodeAdmitted        = diag.CodeAdmitted
	CodeUnfinishedProof = diag.CodeUnfinishedProof
	CodeEnvironment     = diag.CodeEnvironment
	CodeChecker         = diag.CodeChecker
	CodeUnknownName     = diag.CodeUnknownName
	CodeBlocked         = diag.CodeBlocked
)
