package runs

import (
	"slices"

	"ecls/agentd"
	"ecls/compiler"
	"ecls/ecbridge"
)

// A Lemma is a proof in one version of a file.
type Lemma struct {
	Src   *compiler.Source
	Proof *compiler.Proof
}

// LemmaNear returns the lemma at an offset, or else the one on its line.
func LemmaNear(src *compiler.Source, offset int) (Lemma, bool) {
	line := src.Lines().Span(src.Lines().Line(offset))
	for _, at := range []int{offset, line.Start + len(src.IndentAt(offset)), line.End} {
		if proof := src.ProofAt(at); proof != nil {
			return Lemma{src, proof}, true
		}
	}
	return Lemma{}, false
}

func lemmasWhere(src *compiler.Source, wanted func(Lemma) bool) []Lemma {
	var found []Lemma
	for i := range src.Proofs {
		if candidate := (Lemma{src, &src.Proofs[i]}); wanted(candidate) {
			found = append(found, candidate)
		}
	}
	return found
}

// HasNamesake reports whether its name does not identify the lemma.
func (l Lemma) HasNamesake() bool {
	return len(lemmasWhere(l.Src, func(other Lemma) bool { return other.Proof.Qualified == l.Proof.Qualified })) > 1
}

// Verdict is what a report, which may be nil, says of the lemma.
func (l Lemma) Verdict(report *ecbridge.Report) ecbridge.Lemma {
	if report == nil {
		return ecbridge.Lemma{Proof: l.Proof, Status: ecbridge.Unchecked}
	}
	at, _ := slices.BinarySearchFunc(report.Lemmas, l.Proof.Start, func(known ecbridge.Lemma, start int) int { return known.Proof.Start - start })
	return report.Lemmas[at]
}

// IsOpen reports whether a lemma is admitted, empty, unfinished or known to fail.
func (l Lemma) IsOpen(report *ecbridge.Report) bool {
	if status := l.Verdict(report).Status; status != ecbridge.Unchecked {
		return status == ecbridge.Admitted || status == ecbridge.Failed
	}
	empty := !slices.ContainsFunc(l.Proof.Steps, func(step compiler.Sentence) bool { return step.Kind != compiler.SentenceProofStart })
	return l.Proof.Ending != compiler.EndAborted && (empty || l.Proof.Admits() || l.Proof.Ending == compiler.EndUnfinished)
}

// OpenLemmas lists those that are open.
func OpenLemmas(src *compiler.Source, report *ecbridge.Report) []Lemma {
	return lemmasWhere(src, func(l Lemma) bool { return l.IsOpen(report) })
}

// in finds the lemma in another version of its file.
func (l Lemma) in(src *compiler.Source) (Lemma, bool) {
	proof := agentd.Follow(l.Src, l.Proof, src)
	return Lemma{src, proof}, proof != nil
}

// sameAs reports whether nothing that matters to a search differs.
func (l Lemma) sameAs(other Lemma) bool {
	return l.Src.Text[:l.Proof.End] == other.Src.Text[:other.Proof.End]
}
