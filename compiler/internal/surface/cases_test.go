package surface_test

import (
	"slices"
	"strings"
	"testing"

	"ecls/compiler"
	"ecls/compiler/internal/view"
	"ecls/internal/ectest"
)

func TestTwin(t *testing.T) {
	twin := open(t, ectest.EasyCrypt(t), "Twin.ec")
	for _, c := range []struct {
		name string
		test func(development)
	}{
		{"at the adversary call", atAdversaryCall},
		{"at the oracle", atOracle},
		{"bare lemma", func(d development) { missingModules(d, "+ exact twice_eq.", "P, Q") }},
		{"half the modules", func(d development) { missingModules(d, "+ apply (twice_eq P).", "Q") }},
		{"wrong module", wrongModule},
		{"misspelt lemma", misspeltLemma},
		{"call behind the adversary", callBehindAdversary},
		{"assignment after the call", assignmentAfterCall},
		{"preview of inline", previewOfInline},
		{"call after inline", callAfterInline},
		{"missing value", missingValue},
	} {
		t.Run(c.name, func(t *testing.T) { c.test(twin.in(t)) })
	}
}

func atAdversaryCall(d development) {
	state := d.state(d.endOfLine(63), "call (_ : I (glob P){1} (glob Q){2}).")
	if state.Lemma != "game_eq" || state.Goals[0].Layer != view.Call {
		d.Errorf("the lemma is %s and the layer %s", state.Lemma, state.Goals[0].Layer)
	}
	if invariant := wantStatus(d.T, state, "I", compiler.ResourceLive); invariant.Tactic != state.Preview.Tactic || *invariant.Subgoals != 2 {
		d.Errorf("I is offered as %q", invariant.Tactic)
	}
	wantPhrases(d.T, wantStatus(d.T, state, "twice_eq", compiler.ResourceBlocked).Reason, "oracle", "Twice(P).ask")
	wantPhrases(d.T, wantStatus(d.T, state, "init_eq", compiler.ResourceBlocked).Reason, "statement 2", "statement 3")
	wantStatus(d.T, state, "step_spec", "")
	if p := state.Preview; !p.Accepted || len(p.Goals) != 2 || len(p.Lost) > 0 || p.Goals[0].Validity != "speculative" {
		d.Errorf("the preview is\n%s", p.Text())
	}
	if len(state.Goals) != 1 || state.Goals[0].Validity != "current" {
		d.Errorf("the probe shows in the committed goals:\n%s", state.Text())
	}
}

func atOracle(d development) {
	r := wantStatus(d.T, d.state(d.endOfLine(64), ""), "twice_eq", compiler.ResourceLive)
	if !slices.Equal(r.Missing, []string{"P", "Q"}) || r.Location.Line != 43 {
		d.Errorf("twice_eq misses %v, and is at %+v", r.Missing, r.Location)
	}
	d.withLine(65, "+ "+r.Tactic).wantProved("game_eq")
}

func missingModules(d development, line, missing string) {
	d = d.withLine(65, line)
	found := d.diagnose("game_eq", "binding-missing")
	if !strings.HasPrefix(found.Message, "binding missing for twice_eq: "+missing+".") {
		d.Errorf("the message is %q", found.Message)
	}
	d.fixed(found, "(twice_eq P Q I f_eq)").wantProved("game_eq")
}

func wrongModule(d development) {
	d = d.withLine(65, "+ apply (twice_eq P A).")
	d.fixed(d.diagnose("game_eq", "binding-mismatch", "A is no Prim", "Q fits"), "(twice_eq P Q I f_eq)").wantProved("game_eq")
}

func misspeltLemma(d development) {
	d = d.withLine(65, "+ apply twice_qe.")
	found := d.diagnose("game_eq", "unknown-name", "twice_eq")
	if name := d.file.Source.Slice(found.Span); name != "twice_qe" {
		d.Errorf("%q is underlined", name)
	}
	d.fixed(found, "apply (twice_eq P Q I f_eq)").wantProved("game_eq")
}

func callBehindAdversary(d development) {
	found := d.withLine(64, "call init_eq.").diagnose("game_eq", "not-at-frontier", "P.init is statement 2", "frontier is statement 3")
	if len(found.Fixes) > 0 {
		d.Errorf("nothing reaches that call, yet there are fixes: %+v", found.Fixes)
	}
}

func assignmentAfterCall(d development) {
	d = d.withLine(50, "")
	d.fixed(d.diagnose("twice_eq", "not-at-frontier", "An assignment follows the call"), "wp.\ncall f_eq.").wantProved("twice_eq")
}

func previewOfInline(d development) {
	if p := d.state(d.endOfLine(101), "inline *.").Preview; !p.Accepted || !slices.Equal(p.Lost, []string{"step_spec"}) || p.Level.Depth != 4 {
		d.Errorf("the preview is\n%s", p.Text())
	}
	for _, tactic := range []string{"inline 3.", "call (step_spec 1).", "inline *; auto."} {
		if p := d.state(d.endOfLine(101), tactic).Preview; !p.Accepted || len(p.Lost) > 0 {
			d.Errorf("the preview is\n%s", p.Text())
		}
	}
}

func callAfterInline(d development) {
	d = d.withLine(101, "proc.\ninline *.")
	found := d.diagnose("two_spec", "structure-consumed", "the `inline *` on line 102 consumed the call to Count.step")
	if len(found.Related) != 1 || d.file.Source.Slice(found.Related[0].Span) != "inline *" {
		d.Errorf("it points at %+v", found.Related)
	}
	if stale := wantStatus(d.T, d.state(d.endOfLine(102), ""), "step_spec", compiler.ResourceStale); stale.ConsumedBy.Location.Line != 102 {
		d.Errorf("step_spec was consumed by %+v", stale.ConsumedBy)
	}
}

func missingValue(d development) {
	d = d.withLine(102, "call step_spec.")
	d.fixed(d.diagnose("two_spec", "binding-missing", "binding missing for step_spec: m"), "ecall (step_spec Count.n)").wantProved("two_spec")
}
