package ecbridge

import (
	"context"
	"path/filepath"

	"ecls/ecbridge/internal/doctor"
	"ecls/internal/disk"
)

// Finding is one line of [Bridge.Doctor]'s report.
type Finding = doctor.Finding

// Doctor examines what the files in dir would be checked with, and ends by proving a small lemma with smt.
func (b *Bridge) Doctor(ctx context.Context, dir string) []Finding {
	return doctor.Examine(ctx, b.engine, filepath.Join(disk.Abs(dir), "EclsDoctor.ec"))
}
