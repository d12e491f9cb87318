// Package library keeps the old names of package lemma, until its last callers have moved.
package library

import "ecls/internal/logic/lemma"

// The types of package lemma.
type (
	Cache     = lemma.Cache
	Module    = lemma.Module
	Procedure = lemma.Procedure
	Parameter = lemma.Parameter
	Signature = lemma.Signature
)

// The kinds of parameter.
const (
	ValueParameter   = lemma.ValueParameter
	ModuleParameter  = lemma.ModuleParameter
	MemoryParameter  = lemma.MemoryParameter
	PremiseParameter = lemma.PremiseParameter
)

// The functions of package lemma.
var (
	ModuleOf     = lemma.ModuleOf
	ProcedureOf  = lemma.ProcedureOf
	NewSignature = lemma.Printed
)
