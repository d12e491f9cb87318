package surface_test

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecls/compiler"
	"ecls/compiler/internal/view"
	"ecls/internal/ectest"
)

var update = flag.Bool("update", false, "rewrite the sample of the compiled state")

// The sample pins the JSON that editors and scripts read. The printed text of a goal is EasyCrypt's, and varies with its release.
func TestStateSample(t *testing.T) {
	d := open(t, ectest.EasyCrypt(t), "Twin.ec")
	state := d.state(d.endOfLine(102), "inline *.")
	state.Snapshot, state.Goals[0].Text, state.Preview.Goals[0].Text = "…", "…", "…"
	got, err := json.MarshalIndent(state, "", " ")
	path := filepath.Join("testdata", "state.json")
	if err == nil && *update {
		err = os.WriteFile(path, got, 0o600)
	}
	want, _ := os.ReadFile(path)
	if diff := cmp.Diff(string(want), string(got)); err != nil || diff != "" {
		t.Errorf("error %v, and (-want +got):\n%s", err, diff)
	}
}

func TestStates(t *testing.T) {
	hops := open(t, ectest.EasyCrypt(t), "Hops.ec")
	for _, c := range []struct {
		name string
		test func(development)
	}{
		{"bridge through a clone and an alias", bridgeThroughClone},
		{"inside a chain", insideChain},
		{"behind a failing step", behindFailingStep},
		{"outside a proof", outsideProof},
		{"rejected preview", rejectedPreview},
		{"inspection", inspection},
		{"candidates", candidates},
	} {
		t.Run(c.name, func(t *testing.T) { c.test(hops.in(t)) })
	}
}

func bridgeThroughClone(d development) {
	state := d.state(d.after("Logged).main() @ &m : res].\n  proof."), "")
	if flip := wantStatus(d.T, state, "Mirror.flip", compiler.ResourceLive); flip.Tactic != "rewrite (Mirror.flip AsPlayer &m)." {
		d.Errorf("Mirror.flip is offered as %q", flip.Tactic)
	}
	if logged := wantStatus(d.T, state, "logged", compiler.ResourceLive); logged.Tactic != "rewrite -(logged J &m (fun x1 => x1))." {
		d.Errorf("logged is offered as %q", logged.Tactic)
	}
	if len(state.Bridges) != 1 || len(state.Bridges[0].Hops) != 2 || state.Bridges[0].Hops[1].Lemma != "logged" {
		d.Errorf("the bridges are %+v", state.Bridges)
	}
	if g := state.Goals[0]; g.Layer != view.Probability || len(g.Probabilities) != 2 || g.Probabilities[0].Procedure != "Game(J, Coin).main" {
		d.Errorf("the goal is %+v", g)
	}
	wantStatus(d.T, state, "add_spec", "")
}

func insideChain(d development) {
	const sentence = "by move=> decide_ll; proc; call decide_ll;"
	end := d.after(sentence)
	for _, c := range []struct {
		offset        int
		last          string
		live, blocked string
	}{{end - 1, "proc", "decide_ll", "coin_ll"}, {end, "call decide_ll", "coin_ll", ""}} {
		state := d.state(c.offset, "")
		if state.LastStep.Text != c.last || state.Goals[0].Layer != view.Call {
			d.Errorf("the state is\n%s", state.Text())
		}
		wantStatus(d.T, state, c.live, compiler.ResourceLive)
		if c.blocked != "" {
			wantStatus(d.T, state, c.blocked, compiler.ResourceBlocked)
		}
	}
	if removed := d.state(end, "").LastStep.Removed; !slices.Equal(removed, []string{"d <@ J.decide(b)"}) {
		d.Errorf("the last step removed %q", removed)
	}
}

func behindFailingStep(d development) {
	for _, proof := range []string{"proc.\nrnd.\nauto.", "proc; rnd; auto; trivial"} {
		d := d.withProof("once_spec", proof+" (* here *) .")
		state := d.state(d.after("(* here *)"), "")
		if state.Failure == nil || state.Failure.Code != "not-at-frontier" || state.Failure.Validity != "invalidated" ||
			state.LastStep.Text[:4] != "proc" || len(state.Goals) != 1 {
			d.Errorf("the state is\n%s", state.Text())
		}
	}
}

func outsideProof(d development) {
	state := d.state(d.after("op weight_of : int -> int."), "")
	if state.Lemma != "" || len(state.Goals) > 0 || state.Goals == nil || state.Resources == nil || state.LastStep != nil {
		d.Errorf("the state is %+v", state)
	}
}

func rejectedPreview(d development) {
	state := d.state(d.after("res = 4].\nproof."), "proc. call add_spec")
	p := state.Preview
	if p.Accepted || p.Error == "" || p.Diagnosis.Code != "binding-missing" || !slices.Contains(p.Diagnosis.Fixes, "ecall (add_spec (k + 1) 2)") {
		d.Errorf("the preview is\n%s", p.Text())
	}
	if state.Failure != nil || state.Goals[0].Layer != view.Judgement {
		d.Errorf("the probe shows in the state:\n%s", state.Text())
	}
}

func inspection(d development) {
	offset := d.after("proof. by proc; ecall") - len("ecall")
	at, err := d.at(d.Context(), offset)
	if err != nil {
		d.Fatal(err)
	}
	for name, phrases := range map[string][]string{
		"add_spec":   {"hoare[", "add_spec is live here", "x0 : int is k + 1"},
		"Rounds.add": {"total <- total + x"},
		"nothing":    {"Nothing in scope"},
	} {
		text, err := compiler.Inspect(d.Context(), d.file, offset, at, name)
		if wantPhrases(d.T, text, phrases...); err != nil {
			d.Error(err)
		}
	}
	if _, err := compiler.Inspect(d.Context(), d.file, offset, at, "a. admit"); err == nil {
		d.Error("two sentences pass for a name")
	}
}

func candidates(d development) {
	offset := d.after("res = 4].")
	at, err := d.at(d.Context(), offset)
	if err != nil {
		d.Fatal(err)
	}
	found, err := compiler.Candidates(d.Context(), d.file, offset, at)
	if err != nil || len(found) != 1 || found[0].Name != "add_spec" || found[0].Depth != 1 || len(found[0].Tactics) > 0 {
		d.Errorf("error %v, and the candidates %+v", err, found)
	}
}
