package compiler

import "ecls/compiler/internal/checker"

// The checker, as the compiler and the search see it. Package ecbridge implements [Prober].
type (
	Prober    = checker.Prober
	Outcome   = checker.Outcome
	Step      = checker.Step
	Rejection = checker.Rejection
)
