package agentd

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"ecls/agentd/internal/model/modeltest"
	"ecls/internal/ectest"
	"ecls/internal/settings"
)

func TestEvalWithAModelAgent(t *testing.T) {
	f := newFixture(t)
	must(0, os.WriteFile(f.path, []byte(`theory T. op p : bool. axiom h : p. end T.
clone T as U with op p <- true proof h by (have secret : true by done).
lemma easy (a b : bool) : a /\ b => a.
proof. by move=> [secret _]. qed.
lemma hard (a b : bool) : a /\ b => b.
proof. by move=> [_ secret]. qed.
`), 0o600))
	f.settings.Search.MaxTurns = 4
	agent := f.model(settings.OpenAI, func(r modeltest.Request) modeltest.Reply {
		if strings.Contains(r.First, "secret") {
			t.Errorf("the model sees a proof:\n%s", r.First)
		}
		reply := replies(commit("split."), commit("by case."))(r)
		if strings.Contains(r.First, "lemma hard") {
			reply = commit("admit.")
		}
		reply.Input = 1000
		return reply
	})
	plan := EvalPlan{Out: filepath.Join(t.TempDir(), "report.json"), Setup: EvalSetup{Agent: agent, SingleAgent: true, BudgetSeconds: time.Minute.Seconds()}}
	results := must(f.Eval(t.Context(), []string{f.path}, EvalSelection{}, plan)).Results
	if easy := results[0]; easy.Status != "proved" || easy.Proof != "by case." || easy.Rejections != 1 || easy.Cost == 0 || easy.Friction == 0 {
		t.Errorf("got %+v", easy)
	}
	if hard := results[1]; hard.Status != "unproved" || hard.Tokens == 0 {
		t.Errorf("got %+v", hard)
	}
}

func TestAnAdmitIsFilledUnderStrictBullets(t *testing.T) {
	f := newFixtureOn(t, ectest.Live(t))
	f.text = `pragma +strict_bullets.
require import AllCore.
module M = { proc f() = { return 1; } }.
lemma l : (islossless M.f /\ hoare [M.f : true ==> res = 1]) /\ true.
proof.
split.
+ admit.
done.
qed.
`
	result := f.prove(Request{Mode: ModeGoal, Offset: strings.Index(f.text, "admit"), Budget: 2 * time.Minute})
	if result.Status != Proved || !strings.Contains(result.Proof, "+ split") {
		t.Errorf("got %+v", result)
	}
}
