package ecbridge

import (
	"context"

	"ecls/compiler"
	"ecls/ecbridge/internal/engine"
	"ecls/internal/disk"
)

// What travels when the proofs of a file are checked on other machines.
type (
	Needs    = engine.Needs
	Verdicts = engine.Verdicts
)

// Edition names the EasyCrypt that checks the file at path. Machines with the same release give the same name.
func (b *Bridge) Edition(ctx context.Context, path string) (string, error) {
	return b.engine.Edition(ctx, disk.Abs(path))
}

// Needs returns the files and the settings with which src is checked.
func (b *Bridge) Needs(ctx context.Context, path string, src *compiler.Source) (*Needs, error) {
	return b.engine.Needs(ctx, disk.Abs(path), src)
}

// Batches splits what is not yet known of src into spans for [Bridge.OpenSpan].
func (b *Bridge) Batches(ctx context.Context, path string, src *compiler.Source) ([]compiler.Span, error) {
	return b.engine.Batches(ctx, disk.Abs(path), src)
}

// OpenSpan is [Bridge.Open] for only the declarations and proofs in span. Its report has their [Report.Verdicts].
func (b *Bridge) OpenSpan(path string, src *compiler.Source, span compiler.Span) *Document {
	return b.engine.OpenSpan(disk.Abs(path), src, span)
}

// Assemble returns the report on src. It takes the verdicts on trust without storing them, and checks what they leave out.
func (b *Bridge) Assemble(ctx context.Context, path string, src *compiler.Source, verdicts Verdicts) (*Report, error) {
	return b.engine.Assemble(ctx, disk.Abs(path), src, verdicts)
}
