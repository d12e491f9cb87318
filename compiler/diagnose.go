package compiler

import (
	"context"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/diagnosis"
	"ecls/compiler/internal/surface"
)

// Diagnose explains a sentence of the file that EasyCrypt refused, and offers the fixes that EasyCrypt accepts.
// Without the rejection's Before it only classifies the message. When ctx ends, it returns what it has.
func Diagnose(ctx context.Context, file *File, rejection *Rejection) Diagnostic {
	c := diagnosis.InFile(file.place(rejection.Sentence.Start), rejection)
	c.Imports = func() []Fix {
		var fixes []Fix
		for _, found := range file.Diagnostics() {
			if found.Code == diag.CodeUnknownName && rejection.Sentence.Contains(found.Span.Start) {
				fixes = append(fixes, found.Fixes...)
			}
		}
		return fixes
	}
	return diagnosis.Diagnose(ctx, c)
}

// BindingWarnings finds the lemmas that proofs apply without their module arguments. It needs no checker,
// so its fixes are unchecked, and the checker's verdict on a sentence overrules it.
func (f *File) BindingWarnings() []Diagnostic {
	return f.workspace.bindings.EachProof(f.index(), func(proof *Proof) []Diagnostic {
		return diagnosis.BindingWarnings(f.place(proof.Statement.End), proof)
	})
}

// Lowerings marks the steps of an unfinished proof that lost a live resource. Last is the state after its last accepted step.
func Lowerings(ctx context.Context, file *File, proof *Proof, last Prober) []Diagnostic {
	return surface.Lowerings(ctx, file.place(proof.Statement.End), last)
}
