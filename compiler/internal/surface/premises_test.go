package surface_test

import (
	"path/filepath"
	"testing"

	"ecls/ecbridge"
	"ecls/internal/ectest"
)

func openPremises(t *testing.T, program string) development {
	const name = "Premises.ec"
	return openAs(t, ecbridge.Options{EasyCrypt: program}, filepath.Join("testdata", name), filepath.Join(t.TempDir(), name))
}

// Each proof lacks the arguments of one lemma, and the first fix must complete it.
func (m mistake) checkRestored(d development) {
	d = d.withProof(m.lemma, m.proof)
	d.fixed(d.diagnose(m.lemma, m.code, m.says), m.fix).wantProved(m.lemma)
}

func TestArgumentsFromOtherLemmas(t *testing.T) {
	d := openPremises(t, ectest.EasyCrypt(t))
	for _, m := range []mistake{
		{"match_ll", "proc; call run_ll; auto.", "binding-missing", "run_ll: S", "(run_ll (<: Match(D).S) (inner_ll D))"},
		{"match_ll", "proc; call run_ll.\n+ by islossless.\nby auto.", "binding-missing", "run_ll: S", "(run_ll (<: Match(D).S))"},
		{"both_above", "conseq both_keeps => //.", "binding-missing", "both_keeps: S", "(both_keeps Tally (fun x1 => low < x1) (step_above low))"},
		{"fair", "have := half; move=> ->; trivial.", "binding-missing", "half: D", "(half D &m)"},
	} {
		t.Run(m.proof, func(t *testing.T) { m.checkRestored(d.in(t)) })
	}
}

func TestArgumentsForTheProvers(t *testing.T) {
	m := mistake{"fair", "have /# := half.", "binding-missing", "half: D", "(half D &m)"}
	m.checkRestored(openPremises(t, ectest.Live(t)))
}
