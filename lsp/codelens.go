package lsp

import (
	"context"
	"slices"

	"ecls/compiler"
	"ecls/ecbridge"

	"go.lsp.dev/protocol"
)

// maxLenses keeps a file of thousands of admitted lemmas quick. The code action is there for all.
const maxLenses = 500

// verdict is what a report, which may be nil, says of the lemma.
func (l lemma) verdict(report *ecbridge.Report) ecbridge.Lemma {
	if report == nil {
		return ecbridge.Lemma{Proof: l.proof, Status: ecbridge.Unchecked}
	}
	at, _ := slices.BinarySearchFunc(report.Lemmas, l.proof.Start, func(known ecbridge.Lemma, start int) int { return known.Proof.Start - start })
	return report.Lemmas[at]
}

// isOpen reports whether a lemma is admitted, empty, unfinished or known to fail.
func (l lemma) isOpen(report *ecbridge.Report) bool {
	if status := l.verdict(report).Status; status != ecbridge.Unchecked {
		return status == ecbridge.Admitted || status == ecbridge.Failed
	}
	empty := !slices.ContainsFunc(l.proof.Steps, func(step compiler.Sentence) bool { return step.Kind != compiler.SentenceProofStart })
	return l.proof.Ending != compiler.EndAborted && (empty || l.proof.Admits() || l.proof.Ending == compiler.EndUnfinished)
}

func openLemmas(src *compiler.Source, report *ecbridge.Report) []lemma {
	return lemmasWhere(src, func(l lemma) bool { return l.isOpen(report) })
}

// canCheck reports whether it makes sense to offer what needs the checker.
func (s *server) canCheck(snap *snapshot, report *ecbridge.Report) bool {
	return !s.staticOnly && snap.doc != nil && (report == nil || report.Fault == nil)
}

func (s *server) codeLenses(_ context.Context, snap *snapshot, _ none) ([]protocol.CodeLens, error) {
	lenses, report := []protocol.CodeLens{}, s.report(snap)
	if !s.currentSettings().codeLens || !s.canCheck(snap, report) {
		return lenses, nil
	}
	all, runs := openLemmas(snap.src, report), s.runsByProof(snap)
	for _, open := range all[:min(len(all), maxLenses)] {
		for _, command := range lemmaCommands(snap, open, runs[open.proof]) {
			lenses = append(lenses, protocol.CodeLens{Range: snap.rangeOf(open.proof.NameSpan), Command: command})
		}
	}
	return lenses, nil
}
