package compiler

import (
	"context"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/compiler/internal/diagnosis"
	"ecls/compiler/internal/imports"
	"ecls/compiler/internal/mend"
	"ecls/compiler/internal/surface"
)

// Diagnose explains a sentence of the file that EasyCrypt refused, and offers the fixes that EasyCrypt accepts.
// Without the rejection's Before it only classifies the message. When ctx ends, it returns what it has.
func Diagnose(ctx context.Context, file *File, rejection *Rejection) Diagnostic {
	found := explain(ctx, file, rejection)
	for i, fix := range found.Fixes {
		found.Fixes[i].Edits = file.Source.Revise(fix.Edits...)
	}
	return found
}

func explain(ctx context.Context, file *File, rejection *Rejection) Diagnostic {
	slip, found := mend.InFile(ctx, file.Source, rejection, file.finder)
	if found && !strings.Contains(slip.Message, rejection.Message) {
		slip.Message += "\nEasyCrypt: " + strings.TrimSpace(rejection.Message)
	}
	// Where a tactic parses and still fails after the edit, the goal may hold a better explanation.
	if found && (len(slip.Fixes) == 0 || slip.Fixes[0].Checked || slip.Code == diag.CodeSyntax) {
		return slip
	}
	explained := diagnosis.Diagnose(ctx, diagnosis.InFile(file.place(rejection.Sentence.Start), rejection))
	if found && len(explained.Fixes) == 0 {
		return slip
	}
	return explained
}

// finder indexes a version of the file.
func (f *File) finder(src *Source) imports.Finder {
	if src != f.Source {
		f = f.workspace.File(f.Path, src, f.LoadPath)
	}
	return imports.Finder{Workspace: f.workspace.index, File: f.index(), LoadPath: f.LoadPath}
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
