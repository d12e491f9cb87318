package runview

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/runlog"
)

// sample is the log of a real search, in version 1 of the format.
func sample(t *testing.T) runlog.Run {
	t.Helper()
	run, err := runlog.Store{Dir: "testdata"}.Read("v1")
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func TestVersion1IsDrawn(t *testing.T) {
	const want = `
● [0] two_spec  (1 goal)
● [1] proc.  (1 goal)
├─× [2] inline *.  (1 goal, 2 rejected, branch 1 (anthropic) pruned)
│     ✗ call (step_spec 1).: invalid last instruction
│     ✗ call step_spec.: cannot infer all placeholders
└─● [3] call (step_spec 1).  (1 goal)
  ● [4] call (step_spec 0).  (1 goal)
  ● [5] by auto.  (no goal, branch 1.0 (anthropic) won)
`
	if v := Of(sample(t)); v.Status != "proved" || v.Cost == 0 || !strings.Contains(v.Text(), want) {
		t.Errorf("got %+v:\n%s", v.Summary, v.Text())
	}
}

func TestVersion1OpensWhole(t *testing.T) {
	stored, err := os.ReadFile("testdata/v1/events.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	var again strings.Builder
	encoder := json.NewEncoder(&again)
	encoder.SetEscapeHTML(false)
	for _, e := range sample(t).Events {
		if err := encoder.Encode(e); err != nil {
			t.Fatal(err)
		}
	}
	if again.String() != string(stored) {
		t.Errorf("the sample is written back as another log:\n%s", &again)
	}
}

func TestACancelledRunSaysSo(t *testing.T) {
	run := sample(t)
	*run.Events[len(run.Events)-1].Result = job.Result{Status: job.Unproved, Reason: job.Cancelled}
	if v := Of(run); v.Status != "cancelled" {
		t.Errorf("got %s", v.Status)
	}
}

func TestEveryPrefixOfALogCanBeShown(t *testing.T) {
	run := sample(t)
	for all := run.Events; len(all) > 1; {
		all = all[:len(all)-1]
		v := Of(runlog.Run{Events: all})
		if err := v.WriteHTML(new(strings.Builder)); err != nil || !strings.Contains(v.Text(), "two_spec: interrupted") {
			t.Fatalf("after %d events: %v\n%s", len(all), err, v.Text())
		}
	}
}

func TestSourceTextStaysTextInThePage(t *testing.T) {
	const markup = `</pre><script src="x">`
	run := sample(t)
	for i := range run.Events {
		e := &run.Events[i]
		e.Text, e.Reason, e.Goals = markup, markup, []string{markup}
		if e.Result != nil {
			goal := job.OpenGoal{Text: markup, Findings: []string{markup}, Lemma: &job.Extract{Text: markup}}
			e.Result = &job.Result{Status: markup, Reason: markup, Stall: &job.Stall{Partial: markup, Goals: []job.OpenGoal{goal}}}
		}
	}
	var page strings.Builder
	if err := Of(run).WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	if text := page.String(); strings.Contains(text, "<script") || strings.Contains(text, "ZgotmplZ") || strings.Count(text, "&lt;script") < 20 {
		t.Error(text)
	}
}

func TestRulesAreSummedWithTheWinnersFirst(t *testing.T) {
	run := sample(t)
	tally := runlog.Event{Kind: runlog.Tally, Branch: "1", Counts: runlog.Counts{Rules: job.Rules{
		"smt/few": {Tried: 2, Seconds: 1}, "proc/open": {Tried: 1, Accepted: 1, Won: 1, Seconds: 0.01},
	}}}
	run.Events = append(run.Events, tally, tally)
	var page strings.Builder
	if err := Of(run).WriteHTML(&page); err != nil || !strings.Contains(page.String(), "<code>smt/few</code>") {
		t.Errorf("%v\n%s", err, page.String())
	}
	if text := strings.Join(strings.Fields(Of(run).Text()), " "); !strings.Contains(text, "Seconds proc/open 2 2 2 0.02 smt/few 4 0 0 2.00") {
		t.Error(text)
	}
}
