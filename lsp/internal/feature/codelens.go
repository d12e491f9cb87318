package feature

import (
	"context"

	"ecls/lsp/internal/runs"
	"ecls/lsp/internal/session"

	"go.lsp.dev/protocol"
)

// maxLenses keeps a file of thousands of admitted lemmas quick. The code action is there for all.
const maxLenses = 500

func (s Searches) CodeLenses(_ context.Context, snap *session.Snapshot, _ struct{}) ([]protocol.CodeLens, error) {
	lenses, report := []protocol.CodeLens{}, snap.Report()
	if !snap.CurrentSettings().CodeLens || !snap.CanCheck(report) {
		return lenses, nil
	}
	all, past := runs.OpenLemmas(snap.Src, report), s.Runs.ByProof(snap)
	for _, open := range all[:min(len(all), maxLenses)] {
		for _, command := range lemmaCommands(snap, open, past[open.Proof]) {
			lenses = append(lenses, protocol.CodeLens{Range: snap.RangeOf(open.Proof.NameSpan), Command: command})
		}
	}
	return lenses, nil
}
