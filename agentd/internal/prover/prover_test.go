package prover

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ecls/ecbridge"
	"ecls/internal/ec/source"
	"ecls/internal/ectest"
)

// patience ends a search that has gone wrong. No test waits for it to pass.
const patience = 2 * time.Minute

type fixture struct {
	*testing.T
	bridge *ecbridge.Bridge
	path   string
	src    *source.Source
}

func newFixture(t *testing.T, text string) *fixture {
	bridge := ecbridge.New(ecbridge.Options{EasyCrypt: ectest.Live(t), CacheDir: t.TempDir()})
	t.Cleanup(bridge.Close)
	return &fixture{t, bridge, filepath.Join(t.TempDir(), "Test.ec"), source.New(text)}
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// run gives the start of a lemma's proof to work.
func (f *fixture) run(proof *source.Proof, work func(context.Context, Task) (Result, error)) Result {
	f.Helper()
	ctx, cancel := context.WithTimeout(f.Context(), patience)
	defer cancel()
	session := f.bridge.Session(f.path, f.src)
	defer session.Close()
	at, err := session.At(ctx, proof.Statement.End)
	if err != nil {
		f.Fatal(err)
	}
	result, err := work(ctx, Task{File: f.bridge.File(ctx, f.path, f.src), Offset: proof.Statement.End, At: at})
	if err != nil {
		f.Fatal(err)
	}
	return result
}

// expectProof requires a result to pass the gate, and returns its text.
func (f *fixture) expectProof(proof *source.Proof, result Result) string {
	f.Helper()
	text := strings.Join(result.Sentences, "\n")
	if _, err := f.bridge.Gate(f.Context(), f.path, f.src, proof, text); err != nil || !result.Closed {
		f.Errorf("%s: %v\n%s", proof.Name, err, text)
	}
	if slices.ContainsFunc(solverCalls(text), func(call solverCall) bool { return !call.isExplicit || len(call.lemmas) > 8 }) {
		f.Errorf("%s: an smt call does not name a short list:\n%s", proof.Name, text)
	}
	return text
}

func TestProvesRoutineLemmas(t *testing.T) {
	for _, path := range []string{filepath.Join(ectest.Root(), "testdata", "Twin.ec"), "testdata/Routine.ec"} {
		f := newFixture(t, read(t, path))
		for i := range slices.Backward(f.src.Proofs) {
			proof := f.src.Proofs[i]
			f.src = f.src.Apply(f.src.ReplaceProof(&proof, "admit.", source.Admitted))
		}
		for i := range f.src.Proofs {
			f.expectProof(&f.src.Proofs[i], f.run(&f.src.Proofs[i], Prove))
		}
	}
}

func TestAFalseLemmaGivesAPartialProof(t *testing.T) {
	f := newFixture(t, "require import AllCore.\nmodule M = { proc f() = { return 1; } }.\nlemma no : hoare [M.f : true ==> res = 2].\nadmitted.\n")
	result := f.run(&f.src.Proofs[0], func(ctx context.Context, task Task) (Result, error) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		task.OnStep = func(step Step) {
			if strings.HasPrefix(step.Tactic, "smt") {
				cancel()
			}
		}
		return Prove(ctx, task)
	})
	if result.Closed || len(result.Open) != 1 || !strings.HasPrefix(result.Sentences[0], "proc") || !slices.Contains(result.Sentences, "admit.") {
		t.Errorf("got %+v", result)
	}
}

const lists = `require import AllCore List.
lemma both (s t : int list) : size (s ++ t) = size s + size t /\ 0 <= size s /\ rev (rev t) = t.
admitted.
`

func TestRepairKeepsTheStepsThatWork(t *testing.T) {
	f := newFixture(t, lists)
	old := []string{"split; last split.", "+ by rewrite   size_cat.", "+ have h := renamed s.", "  exact h.", "by rewrite   revK."}
	result := f.run(&f.src.Proofs[0], func(ctx context.Context, task Task) (Result, error) { return Repair(ctx, task, old) })
	f.expectProof(&f.src.Proofs[0], result)
	if got := result.Sentences; len(got) != 4 || !slices.Equal(got[:2], old[:2]) || !strings.HasPrefix(got[2], "+ ") || got[3] != old[4] {
		t.Errorf("got %q", got)
	}
}

func TestStrictBullets(t *testing.T) {
	const header = "pragma +strict_bullets.\nrequire import AllCore List.\n"
	const statement = `lemma deep : ((((islossless M.f /\ hoare [M.f : true ==> res = 1]) /\ 1 = 1) /\ 2 = 2) /\ 3 = 3) /\ rev (rev [1]) = [1].`
	f := newFixture(t, header+"module M = { proc f() = { return 1; } }.\n"+statement+"\nadmitted.\n")
	f.expectProof(&f.src.Proofs[0], f.run(&f.src.Proofs[0], Prove))
	old := []string{"split.", "+ exact gone.", "by rewrite revK."}
	result := f.run(&f.src.Proofs[0], func(ctx context.Context, task Task) (Result, error) { return Repair(ctx, task, old) })
	if text := f.expectProof(&f.src.Proofs[0], result); !strings.HasPrefix(text, "split.\n+ ") || !strings.HasSuffix(text, old[2]) {
		t.Errorf("got\n%s", text)
	}
}

// The loop does not keep `fresh x`. The operators are abstract, so only the checker can tell.
func TestAnInvariantLosesTheConjunctsThatAreNotKept(t *testing.T) {
	f := newFixture(t, `require import AllCore.
type t. op next : t -> t. op good : t -> bool. op rest : t -> bool.
axiom next_good x : good x => good (next x).
axiom good_rest x : good x => rest x.
op fresh : t -> bool. op more : t -> bool.
module M = { proc f(x : t) = { while (more x) { x <- next x; } return x; } }.
lemma kept : hoare [M.f : good x /\ fresh x ==> rest res].
admitted.
`)
	proof := &f.src.Proofs[len(f.src.Proofs)-1]
	text := f.expectProof(proof, f.run(proof, Prove))
	if !strings.Contains(text, "good x") || strings.Contains(text, "fresh x") {
		t.Errorf("got\n%s", text)
	}
}

func TestMinimise(t *testing.T) {
	f := newFixture(t, lists)
	for sentence, want := range map[string]string{
		"by rewrite size_cat revK; smt(size_map size_ge0 cats0).": "by rewrite size_cat revK; smt(size_ge0).",
		"split; first by rewrite size_cat; smt(@List).":           "split; first by rewrite size_cat; smt().",
	} {
		result := f.run(&f.src.Proofs[0], func(ctx context.Context, task Task) (Result, error) { return Minimise(ctx, task, sentence) })
		if !result.Closed || result.Sentences[0] != want {
			t.Errorf("%s: got %+v", sentence, result)
		}
	}
}

func TestMinimiseNamesWhatABareCallUses(t *testing.T) {
	f := newFixture(t, "op f : bool -> bool.\naxiom f_true : f true.\naxiom f_false : f false.\nlemma l : f true.\nadmitted.\n")
	result := f.run(&f.src.Proofs[0], func(ctx context.Context, task Task) (Result, error) { return Minimise(ctx, task, "smt.") })
	if !slices.Equal(result.Sentences, []string{"smt(f_true)."}) {
		t.Errorf("got %+v", result)
	}
}

func TestSolverCalls(t *testing.T) {
	const sentence = "rewrite a 1:#smt:(b) ?c; [smt ml=0 | smt(T.d -e)]; smt."
	var got []string
	for _, call := range solverCalls(sentence) {
		got = append(got, sentence[call.Start:call.End])
	}
	if want := []string{"smt:(b)", "smt ml=0", "smt(T.d -e)", "smt"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNeighboursAreReworded(t *testing.T) {
	const text = `lemma far : 1 < 2.
proof. done. qed.
lemma left_ok x : size (pad_left x) = width /\ 0 < width.
proof. rewrite /pad_left (* why *) size_cat. smt. by smt(gt0_width). qed.
lemma right_ok x : size (pad_right x) = width /\ 0 < width.
admitted.`
	found := neighbours(source.New(text), len(text)-len("\nadmitted."))
	if want := []string{"rewrite /pad_right size_cat.", "by smt(gt0_width)."}; len(found) != 1 || !slices.Equal(found[0].sentences, want) {
		t.Errorf("got %+v", found)
	}
}
