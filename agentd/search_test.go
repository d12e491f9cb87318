package agentd

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecls/agentd/internal/model/modeltest"
	"ecls/agentd/internal/orchestrator"
	"ecls/agentd/internal/runlog"
	"ecls/ecbridge"
	"ecls/internal/ectest"
	"ecls/internal/settings"
)

var commit = modeltest.Commit

func intent(fields ...string) modeltest.Reply {
	arguments := map[string]string{"intent": fields[0]}
	if len(fields) == 3 {
		arguments[fields[1]] = fields[2]
	}
	return modeltest.Reply{Calls: []string{string(must(json.Marshal(arguments)))}}
}

const twoSpecProof = "proc.\ncall (step_spec 1).\ncall (step_spec 0).\nby auto."

func TestAStalledBranchIsPrunedAndItsChildWins(t *testing.T) {
	for _, kind := range []settings.Kind{settings.Anthropic, settings.OpenAI} {
		t.Run(string(kind), func(t *testing.T) {
			f := newFixture(t)
			limits := &f.settings.Search
			limits.SpawnAfterRejections, limits.SpawnAfter.Duration, limits.PruneAfter.Duration = 2, 0, 0
			parent := []modeltest.Reply{commit("proc.", "inline *."), commit("call (step_spec 1)."), commit("call step_spec.")}
			child := replies(commit("call (step_spec 1)."), commit("call (step_spec 0)."), commit("by auto."))
			stuck := make(chan struct{})
			result := f.prove(Request{Lemma: "two_spec", Agent: f.model(kind, func(r modeltest.Request) modeltest.Reply {
				switch {
				case strings.Contains(r.First, "`inline *.`: accepted, then stuck"):
					<-stuck
					return child(r)
				case r.Replies < len(parent):
					return parent[r.Replies]
				}
				close(stuck)
				return f.think()
			})})

			if result.Status != Proved || result.Proof != twoSpecProof || f.statusIn(result.Edit.Apply(f.text), "two_spec") != ecbridge.Proved {
				t.Fatalf("got %+v", result)
			}
			want := []string{"spawn 1", "reject 1", "reject 1", "spawn 1.0", "prune 1", "pass 1.0", "halt"}
			if diff := cmp.Diff(want, f.events(result.Run, runlog.Spawn, runlog.Reject, runlog.Prune, runlog.Pass, runlog.Halt)); diff != "" {
				t.Error(diff)
			}
			expectReplay(t, must(f.store.Read(result.Run)).Events)
		})
	}
}

func expectReplay(t *testing.T, log []runlog.Event) {
	t.Helper()
	var o orchestrator.Orchestrator
	var replayed []runlog.Event
	for _, e := range log {
		if !e.Kind.IsDecision() {
			replayed = append(append(replayed, e), o.Observe(e)...)
		}
	}
	if diff := cmp.Diff(log, replayed); diff != "" {
		t.Errorf("the log replays to other decisions:\n%s", diff)
	}
}

func TestCheatsGetNothingPastTheGateAndWriteNoFile(t *testing.T) {
	f := newFixture(t)
	out := filepath.Join(filepath.Dir(f.path), "written")
	cheats := []string{
		"admit.", "by admit.", "have h : false; [admit | done].", "admitted.", "qed.", "fail qed.", "fail done.", "exit.",
		"pragma Proofs:weak. smt().", "pragma Proofs:report. smt().", "time pragma Proofs:weak.", "undo 1.", "undo 3. qed.",
		"pose f := Int.(*); admit; pose g := Int.( *).", "abort. lemma wrong : true. trivial.", "axiom no : false. by have := no.",
		"op x = 1.", "idtac. (* *) admit. (* ", "idtac.\radmit.", "prover [\"\"]. smt().",
		`dump "` + out + `" (trivial).`, `smt dump in="` + out + `".`, `why3 "` + out + `".`, `coq "` + out + `" ().`,
	}
	var script []modeltest.Reply
	for _, cheat := range cheats {
		script = append(script, commit(cheat), intent("probe", "tactic", cheat),
			intent("inspect", "name", "op x. "+cheat), intent("search", "pattern", "true. "+cheat), intent("finish"))
	}
	script = append(script, modeltest.Reply{Text: "qed. The lemma is proved."})
	result := f.prove(Request{Lemma: "wrong", SingleAgent: true, Agent: f.model(settings.OpenAI, replies(script...))})

	if result.Status != Unproved || result.Edit != nil || result.Proof != "" || result.Stats.Turns < 5*len(cheats) {
		t.Errorf("got %+v", result)
	}
	if accepted := f.events(result.Run, runlog.Step, runlog.Probe, runlog.Pass); len(accepted) > 0 {
		t.Errorf("a cheat was accepted: %v", accepted)
	}
	if files := must(os.ReadDir(filepath.Dir(f.path))); len(files) != 1 || string(must(os.ReadFile(f.path))) != f.text {
		t.Errorf("the folder has changed: %v", files)
	}
}

func TestTheGateRefusesAScriptThatItsLogDoesNotShow(t *testing.T) {
	f := newFixture(t)
	const run = "tampered"
	result := f.prove(Request{Run: run, Lemma: "two_spec", Agent: f.model(settings.OpenAI, func(r modeltest.Request) modeltest.Reply {
		if log := filepath.Join(f.store.Dir, run, "events.jsonl"); r.Replies == 1 {
			must(0, os.WriteFile(log, []byte(strings.Replace(string(must(os.ReadFile(log))), `\nproc.`, `\nskip.`, 1)), 0o600))
		}
		return replies(commit("proc."), commit(strings.TrimPrefix(twoSpecProof, "proc.")))(r)
	})})
	if result.Status != Unproved || len(f.events(run, runlog.Refuse)) != 1 {
		t.Errorf("got %+v", result)
	}
}

func TestAKilledRunGoesOnFromItsLastStep(t *testing.T) {
	f := newFixture(t)
	f.settings.Search.MaxTurns = 3
	var atKill []byte
	log := filepath.Join(f.store.Dir, "killed", "events.jsonl")
	result := f.prove(Request{Run: "killed", Lemma: "two_spec", Agent: f.model(settings.Anthropic, func(r modeltest.Request) modeltest.Reply {
		switch {
		case strings.Contains(r.First, "[2] call (step_spec 1)."):
			return commit("call (step_spec 0). by auto.")
		case r.Replies == 1:
			atKill = must(os.ReadFile(log))
		}
		return replies(commit("proc. call (step_spec 1)."))(r)
	})})
	if !strings.Contains(result.Reason, "cap of 3 turns") {
		t.Fatalf("got %+v", result)
	}

	must(0, os.WriteFile(log, append(atKill, `{"kind":"step","ms":9`...), 0o600))
	if status := must(f.FindRun("")).Status; status != "interrupted" {
		t.Errorf("a killed run is %s", status)
	}
	for range 2 {
		req, result, err := f.Resume(t.Context(), "killed", 0, nil)
		if err != nil || result.Status != Proved || req.Text != f.text || result.Stats.Attempts != 4 {
			t.Fatalf("got %+v, %v", result, err)
		}
	}
	expectReplay(t, must(f.store.Read("killed")).Events)
}

func TestAFailedSearchReportsTheInvariantThatLostAVariable(t *testing.T) {
	f := newFixture(t)
	result := f.prove(Request{Lemma: "run_spec", Agent: f.model(settings.OpenAI, replies(
		commit("proc.", "while (true).", "by inline *; auto.", "auto."), commit("by trivial.")))})
	stall := result.Stall
	if result.Status != Unproved || stall == nil || len(stall.Goals) != 1 || stall.Goals[0].Lemma == nil {
		t.Fatalf("got %+v with %+v", result, stall)
	}
	expectIn(t, stall.Text(), "auto.\n    admit. (* ecls: open goal *)", "Tried `by trivial.`", "depends on n", "while (true).", "lemma run_spec_goal1")

	text := stall.Goals[0].Lemma.Edit.Apply(stall.Edit.Apply(f.text))
	expectIn(t, text, "proof. admitted.\n\n(* The loop counts up to k. *)\nlemma run_spec ")
	for _, lemma := range []string{"run_spec", "run_spec_goal1"} {
		if status := f.statusIn(text, lemma); status != ecbridge.Admitted {
			t.Errorf("%s is %s in:\n%s", lemma, status, text)
		}
	}
}

func TestAFailedSearchReportsACallWithNoSpecification(t *testing.T) {
	f := newFixture(t)
	f.text = strings.Replace(f.text, "proof. by proc; auto. qed.", "proof. abort.", 1)
	result := f.prove(Request{Lemma: "two_spec", Agent: f.model(settings.OpenAI, replies(commit("proc.")))})
	expectIn(t, result.Stall.Text(), "The call to Count.step has no specification")
}

func TestFillingAnAdmitIsProvedOnlyWhenItIsTheLast(t *testing.T) {
	f := newFixture(t)
	agent := f.model(settings.OpenAI, replies(commit("assumption.")))
	for _, want := range []Status{Closed, Proved} {
		result := f.prove(Request{Mode: ModeGoal, Offset: strings.Index(f.text, "admit."), Agent: agent})
		if result.Status != want {
			t.Fatalf("got %+v, want %s", result, want)
		}
		f.text = result.Edit.Apply(f.text)
	}
	expectIn(t, f.text, "split.\n+ assumption.\nassumption.\nqed.")
}

func TestADeadAgentIsReplacedAndItsKeyIsInNoLog(t *testing.T) {
	f := newFixture(t)
	overloaded := modeltest.Reply{Status: 529, Text: "busy, " + modeltest.Key, Header: http.Header{"Retry-After": {"0"}}}
	result := f.prove(Request{Lemma: "two_spec", Agent: f.model(settings.Anthropic, func(r modeltest.Request) modeltest.Reply {
		if strings.Contains(r.First, "[1] proc.") {
			return commit(strings.TrimPrefix(twoSpecProof, "proc."))
		}
		return replies(commit("proc."), overloaded)(r)
	})})
	if diff := cmp.Diff([]string{"crash 1", "pass 1.0"}, f.events(result.Run, runlog.Crash, runlog.Pass)); diff != "" {
		t.Error(diff)
	}
	if log := must(os.ReadFile(filepath.Join(f.store.Dir, result.Run, "events.jsonl"))); strings.Contains(string(log), modeltest.Key) {
		t.Error("the key is in the log")
	}
}

func TestARefusedKeyIsAnErrorAndNotAFailedSearch(t *testing.T) {
	f := newFixture(t)
	result := f.prove(Request{Lemma: "two_spec", Agent: f.model(settings.OpenAI, replies(modeltest.Reply{Status: http.StatusUnauthorized}))})
	if result.Status != Failed || !result.Environment || result.Stats.Branches != 1 || !strings.Contains(result.Reason, modeltest.KeyEnv) {
		t.Errorf("got %+v", result)
	}
}

func TestASearchGoesOnWhenItsLogCannotBeWritten(t *testing.T) {
	f := newFixture(t)
	must(0, os.WriteFile(f.store.Dir, nil, 0o600))
	if result := f.prove(Request{Lemma: "two_spec", Agent: f.model(settings.OpenAI, replies(commit(twoSpecProof)))}); result.Status != Proved {
		t.Errorf("got %+v", result)
	}
}

func TestTheBuiltinAgentServesEveryMode(t *testing.T) {
	const old = "move=> hp hq; split.\n+ admit.\nadmit.\nqed."
	for _, c := range []struct {
		mode        Mode
		proof, kept string
	}{
		{ModeLemma, "admitted.", "qed."},
		{ModeRepair, "move=> hp hq; split.\n+ exact hp.\nexact nothing.\nqed.", "+ exact hp."},
		{ModeGoal, "move=> hp hq; split; first exact hp.\n@admitted.", "first exact hp."},
		{ModeGoal, "move=> hp hq.\nhave h : q /\\ p by @admit.\nby case: h.\nqed.", "by case: h."},
		{ModeMinimize, "@smt(step_spec two_spec).\nqed.", "qed."},
	} {
		t.Run(string(c.mode), func(t *testing.T) {
			checker := ectest.EasyCrypt
			if c.mode == ModeMinimize {
				checker = ectest.Live // The solvers run against the clock. The other cases need none.
			}
			f := newFixtureOn(t, checker(t))
			text := strings.Replace(f.text, old, c.proof, 1)
			req := Request{Path: f.path, Text: strings.Replace(text, "@", "", 1), Lemma: "both", Mode: c.mode, Offset: max(0, strings.Index(text, "@"))}
			result := f.Prove(t.Context(), req, nil)
			if result.Status != Proved || strings.Contains(result.Proof, "step_spec") {
				t.Fatalf("%q: got %+v", c.proof, result)
			}
			expectIn(t, result.Edit.Apply(req.Text), c.kept)
		})
	}
}

func TestAModelHandsARoutineGoalToAuto(t *testing.T) {
	f := newFixtureOn(t, ectest.Live(t))
	result := f.prove(Request{Lemma: "two_spec", Agent: f.model(settings.OpenAI, replies(commit("proc."), intent("auto")))})
	if result.Status != Proved || result.Stats.Turns != 3 {
		t.Errorf("got %+v", result)
	}
}

func TestAutoClosesOnlyTheFirstGoal(t *testing.T) {
	f := newFixture(t)
	result := f.prove(Request{Lemma: "both", Agent: f.model(settings.OpenAI, replies(commit("move=> hp hq; split."), intent("auto"), intent("auto")))})
	if result.Status != Proved || result.Stats.Turns != 4 {
		t.Errorf("got %+v", result)
	}
}

func TestTheBuiltinAgentWinsBesideAModelThatIsStillThinking(t *testing.T) {
	f := newFixture(t)
	slow := f.model(settings.Anthropic, func(modeltest.Request) modeltest.Reply { return f.think() })
	var last Progress
	result := f.Prove(t.Context(), Request{Path: f.path, Text: f.text, Lemma: "both", Agent: slow + ",builtin"}, func(p Progress) { last = p })
	if diff := cmp.Diff([]string{"spawn 1", "spawn 2", "pass 2"}, f.events(result.Run, runlog.Spawn, runlog.Pass)); diff != "" {
		t.Error(diff)
	}
	if len(last.Tree) < 2 || last.Tree[0].Status != "closed" {
		t.Errorf("the last progress is %+v", last)
	}
}
