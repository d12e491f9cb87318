//go:build corpus

package surface_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/compiler/internal/chain"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

// fromCorpus opens one of EasyCrypt's own examples, and skips the test if the corpus lacks it.
func fromCorpus(t *testing.T, name string) development {
	for _, path := range corpusFiles(t) {
		if filepath.Base(path) == name {
			return openAs(t, ecbridge.Options{EasyCrypt: ectest.Live(t), Provers: corpusProvers()}, path, path).edited()
		}
	}
	t.Skipf("the corpus has no %s", name)
	return development{}
}

// use returns the first sentence of a lemma's proof that uses a fact.
func (d development) use(lemma, name string) compiler.Span {
	proof, err := d.file.Source.FindProof(lemma)
	if err != nil {
		d.Fatal(err)
	}
	for _, s := range proof.Tactics() {
		for _, use := range chain.In(d.file.Source, s).Uses() {
			if strings.HasSuffix(use.Name.Text, name) {
				return s.Span
			}
		}
	}
	d.Fatalf("%s does not use %s", lemma, name)
	return compiler.Span{}
}

// The running example of the ShannonProver paper.
func TestCorpusRunningExample(t *testing.T) {
	d := fromCorpus(t, "CBC.eca")
	oracle := d.use("CPA_direct_eq", "CBC_Oracle_enc_eq")
	afterProc := strings.LastIndex(d.file.Source.Text[:oracle.Start], "proc;") + len("proc;")
	state := d.state(afterProc, "")
	wantStatus(t, state, "CBC_Oracle_enc_eq", compiler.ResourceBlocked)
	wantStatus(t, state, "P_init_eq", compiler.ResourceBlocked)
	if tried := d.state(afterProc, wantStatus(t, state, "I", compiler.ResourceLive).Tactic); tried.Preview == nil || len(tried.Preview.Goals) != 2 {
		t.Errorf("the state is\n%s", tried.Text())
	}
	d = d.edited(compiler.Edit{Span: oracle, Text: "exact/CBC_Oracle_enc_eq."})
	found := d.diagnose("CPA_direct_eq", "binding-missing", "binding missing for CBC_Oracle_enc_eq: P, P'")
	d.fixed(found, "P_f_eq).").wantProved("CPA_direct_eq")
}

// The invariant that a blocked oracle lemma carries is itself live.
func TestCorpusOracleInvariant(t *testing.T) {
	d := fromCorpus(t, "CBC.eca")
	state := d.state(d.use("success_eq", "enc_eq").Start, "")
	wantStatus(t, state, "enc_eq", compiler.ResourceBlocked)
	wantPhrases(t, wantStatus(t, state, "invariant of enc_eq", compiler.ResourceLive).Tactic, "call (_ : RCPA_Wrap.k{1} = PRP.k{2})")
}

// Bounds that only other bounds join to the goal are listed, and no losslessness fact is.
func TestCorpusLinkedBounds(t *testing.T) {
	d := fromCorpus(t, "chacha_poly.ec")
	state := d.state(d.use("step2", "step1").Start, "")
	for _, name := range []string{"step1", "step2_1", "step2_2", "step2_3"} {
		wantStatus(t, state, name, compiler.ResourceLive)
	}
	if slices.ContainsFunc(state.Resources, func(r compiler.Resource) bool { return r.Kind == "losslessness" }) {
		t.Errorf("the state is\n%s", state.Text())
	}
}

// The paper's three failure modes: lowering unawares, giving up on module arguments, and trusting look-alike names.
func TestCorpusFailureModes(t *testing.T) {
	d := fromCorpus(t, "chacha_poly.ec")
	step1, _ := d.file.Source.FindProof("step1")
	start := d.state(step1.Statement.End, "")
	wantStatus(t, start, "pr_RO_FinRO_D", "")
	wantPhrases(t, wantStatus(t, start, "pr_CCP_OCCP", compiler.ResourceLive).Tactic, "IFinRO G1")

	call := d.use("step3", "equ_cc")
	state := d.state(call.Start, "inline *.")
	if wantStatus(t, state, "equ_cc", compiler.ResourceLive); !slices.Contains(state.Preview.Lost, "equ_cc") {
		t.Errorf("the preview is\n%s", state.Preview.Text())
	}
}
