package run

import (
	"strings"
	"testing"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/task"
	"ecls/compiler"
	"ecls/ecbridge"
)

func TestARefusalIsBlamedByItsPlace(t *testing.T) {
	const text = "lemma a : p.\nproof.\nsplit.\nadmit.\ndone.\nqed.\n"
	goal, err := task.Locate(job.Request{Path: "/A.ec", Text: text, Lemma: "a"})
	if err != nil {
		t.Fatal(err)
	}
	at := strings.Index(text, "admit.")
	goal.From, goal.Span = at, compiler.Span{Start: at, End: at + len("admit.")}
	// The script repeats the sentences around it, so their text says nothing.
	spliced := task.Spliced{Script: "split. split. done. done."}
	for step, own := range []bool{false, false, true, true, false} {
		if got := blames(&ecbridge.Refusal{Sentence: "done.", Step: step}, goal, spliced); got != own {
			t.Errorf("step %d: got %v", step, got)
		}
	}
}
