package eval

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ecls/agentd/internal/job"
	"ecls/compiler"
)

const development = `require import AllCore.
lemma first : 1 = 1.
proof.
(* secret remark *)
hint simplify foo.
secret_one.
qed.
lemma short : 2 = 2 by secret_two.
clone T as U with (* a remark *) op p <- true proof h by
  secret_six, k by secret_seven.
lemma dropped : false.
proof. secret_three. abort.
lemma assumed : false.
proof. admit. qed.
lemma loop : hoare [M.f : true ==> true].
proof. proc; while (secret_four). qed.
lemma hop &m : Pr[M.f() @ &m : res] = 0%r.
proof. by rewrite secret_five. qed.
op later = 3.
`

func write(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "Dev.ec")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func tasksIn(t *testing.T, path string, selection Selection) []Task {
	t.Helper()
	tasks, err := Tasks([]string{path}, selection)
	if err != nil {
		t.Fatal(err)
	}
	return tasks
}

func names(tasks []Task) string {
	var names []string
	for _, task := range tasks {
		names = append(names, task.Name)
	}
	return strings.Join(names, " ")
}

func TestSelection(t *testing.T) {
	path := write(t, development)
	for want, selection := range map[string]Selection{
		"first loop hop":       {},
		"first short loop hop": {Inline: true},
		"loop hop":             {Match: regexp.MustCompile("op$")},
	} {
		if got := names(tasksIn(t, filepath.Dir(path), selection)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	draws := map[string]bool{}
	for seed := range uint64(12) {
		selection := Selection{Sample: 2, Seed: seed}
		draw := tasksIn(t, path, selection)
		if len(draw) != 2 || names(draw) != names(tasksIn(t, path, selection)) {
			t.Fatalf("seed %d drew %q, and then something else", seed, names(draw))
		}
		draws[names(draw)] = true
	}
	if len(draws) < 2 {
		t.Error("the seed makes no difference")
	}
	if _, err := Tasks([]string{path}, Selection{Match: regexp.MustCompile("absent")}); err == nil {
		t.Error("an empty selection is no error")
	}
}

func TestHiddenTextHasNoProofAndNothingLater(t *testing.T) {
	task := tasksIn(t, write(t, development), Selection{})[2]
	text := task.Hidden()
	if strings.Contains(text, "secret") || strings.Contains(text, "later") {
		t.Errorf("the prover can see:\n%s", text)
	}
	if !strings.Contains(text, "hint simplify foo.") {
		t.Error("a setting that outlives its proof is lost")
	}
	src := compiler.NewSource(text)
	if target := src.ProofAt((&Plan{}).request(task).Offset); target.Name != "hop" || src.Lines().Line(target.Start)+1 != task.Line {
		t.Errorf("the request points at %s, or its line has moved", target.Name)
	}
	for _, proof := range src.Proofs {
		if (proof.Ending == compiler.EndAborted) != (proof.Name == "dropped") || proof.Ending == compiler.EndQed {
			t.Errorf("%s ends wrongly:\n%s", proof.Name, text)
		}
	}
}

func TestShapes(t *testing.T) {
	for text, want := range map[string]Shape{
		"lemma l : p. proof. proc; call (_ : true); auto. qed.":                            Procedural,
		"lemma l : p. proof. proc; call spec; auto. qed.":                                  Procedural,
		"lemma l : p. proof. proc; call (: ={x}). qed.":                                    Invariant,
		"lemma l : p. proof. proc (I). qed.":                                               Invariant,
		"lemma l : Pr[A.f() @ &m : res] = p. proof. byphoare; proc; while (I). qed.":       Invariant,
		"lemma l : Pr[A.f() @ &m : res] = p. proof. byphoare; proc; auto. qed.":            Procedural,
		"lemma l : Pr[A.f() @ &m : res] = p. proof. by rewrite hop. qed.":                  GameHop,
		"lemma l : Pr[A.f() @ &m : res] = p. proof. have : Pr[B.f() @ &m : res] = p. qed.": GameHop,
	} {
		src := compiler.NewSource(text)
		if got := shapeOf(src, &src.Proofs[0]); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

func TestRunResumesAndKeepsNoInterruptedResult(t *testing.T) {
	path := write(t, development)
	plan := Plan{Setup: Setup{BudgetSeconds: 1}, Tasks: tasksIn(t, path, Selection{}), HeldOut: []string{path}, Out: path + ".json"}
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	report, err := Run(ctx, plan, func(_ context.Context, request job.Request) job.Result {
		if calls++; calls == 2 {
			cancel()
		}
		if !request.Blind {
			t.Error("the request lets agents read proofs")
		}
		return job.Result{Status: job.Proved, Proof: "done.", Seconds: 3, Stats: job.Stats{LoadSeconds: 1}}
	})
	if !errors.Is(err, context.Canceled) || len(report.Results) != 1 || !strings.Contains(report.Text(), "2 of 3 lemmas are left") {
		t.Fatalf("after an interrupt: %v\n%s", err, report.Text())
	}

	answers := []job.Result{{Status: job.Closed}, {Status: job.Failed, Reason: "unknown module"}}
	report, err = Run(t.Context(), plan, func(context.Context, job.Request) (answer job.Result) {
		answer, answers = answers[0], answers[1:]
		return answer
	})
	if err != nil {
		t.Fatal(err)
	}
	all := report.Summary.All
	if all.Proved != 1 || all.Unloadable != 1 || all.SolveRate != 0.5 || all.MedianSeconds != 2 || report.Summary.BySet[1].Lemmas != 3 {
		t.Errorf("summary: %+v", report.Summary)
	}

	other := plan
	other.Setup.BudgetSeconds = 2
	fewer := plan
	fewer.Tasks = plan.Tasks[:1]
	for _, changed := range []Plan{other, fewer} {
		if _, err := Run(t.Context(), changed, nil); err == nil || !strings.Contains(err.Error(), "--out") {
			t.Errorf("a different run took the report over: %v", err)
		}
	}
}

func TestBrokenEnvironmentIsNoResult(t *testing.T) {
	path := write(t, development)
	report, err := Run(t.Context(), Plan{Tasks: tasksIn(t, path, Selection{}), Out: path + ".json"}, func(context.Context, job.Request) job.Result {
		return job.Result{Status: job.Failed, Reason: "no EasyCrypt", Environment: true}
	})
	if err == nil || err.Error() != "no EasyCrypt" || len(report.Results) != 0 {
		t.Errorf("got %v and %d results", err, len(report.Results))
	}
}

func TestLoadRefusesOtherFiles(t *testing.T) {
	for _, text := range []string{`{"name": "package"}`, `{"version": 99}`, `notes`} {
		if _, err := Load(write(t, text)); err == nil {
			t.Errorf("%s was read as a report", text)
		}
	}
}

func TestStoredReportOpensAndDraws(t *testing.T) {
	report, err := Load("testdata/v1.json")
	if err != nil || report == nil {
		t.Fatal(err)
	}
	if !slices.ContainsFunc(report.Results, func(r Result) bool { return r.Status == Proved && r.Proof != "" }) || summarise(report.Results).All != report.Summary.All {
		t.Errorf("the sample reads as %+v", report)
	}
	stored, err := os.ReadFile("testdata/v1.json")
	if again, _ := report.JSON(); err != nil || string(again) != string(stored) {
		t.Errorf("the sample is written back as another report (%v):\n%s", err, again)
	}
	report.Results[0].Proof = "</pre><script>alert(1)</script>"
	page, err := report.HTML()
	if err != nil {
		t.Fatal(err)
	}
	if text := string(page); strings.Contains(text, "<script") || strings.Contains(text, "http") && strings.Contains(text, "://") ||
		strings.Count(text, "<svg") != 3 || strings.Contains(text, "NaN") || strings.Contains(text, "ZgotmplZ") {
		t.Errorf("the page is not safe, whole and self-contained:\n%s", text)
	}
}
