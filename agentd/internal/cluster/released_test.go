package cluster

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ecls/agentd/internal/cluster/queue"
	"ecls/agentd/internal/job"
	"ecls/agentd/internal/task"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

// whole decodes a message, and fails if it has a field that this build would drop.
func whole[T any](t *testing.T, message []byte) (value T) {
	t.Helper()
	decoder := json.NewDecoder(bytes.NewReader(message))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&value); err != nil {
		t.Fatalf("%v in %s", err, message)
	}
	return value
}

func TestTheMessagesOfTheFirstReleaseOpenWhole(t *testing.T) {
	sample := map[string][]byte{}
	for _, file := range must(txtar.ParseFile("testdata/messages-v1.txtar")).Files {
		sample[file.Name] = file.Data
	}
	answerIn := func(name string) answer { return whole[answer](t, whole[queue.Result](t, sample[name]).Body) }
	text := string(sample["Sample.ec"])
	for _, name := range []string{"check order", "prove order"} {
		if o := must(readOrder(sample[name], whole[order](t, sample[name]).Project.EasyCrypt)); o.File.Digest != queue.Digest(text) {
			t.Errorf("the %s is %+v", name, o)
		}
	}
	if progress := whole[job.Progress](t, whole[queue.Update](t, sample["progress"]).Progress); len(progress.Tree) == 0 {
		t.Errorf("the progress is %+v", progress)
	}
	if result := answerIn("unproved result").Search; len(result.Stall.Goals[0].Tried) != 2 {
		t.Errorf("the failed search is %+v", result)
	}

	bridge := ecbridge.New(ecbridge.Options{EasyCrypt: ectest.EasyCrypt(t), CacheDir: t.TempDir()})
	defer bridge.Close()
	req := *whole[order](t, sample["prove order"]).Prove
	req.Path, req.Text = filepath.Join(t.TempDir(), "Sample.ec"), text
	located, result := must(task.Locate(req)), answerIn("proved result").Search
	shiftEdits(result, located.Proof.Start)
	if must(0, vet(t.Context(), bridge, located, result, "w")); result.Status != job.Proved {
		t.Errorf("the proof is %+v", result)
	}
	report := must(bridge.Assemble(t.Context(), req.Path, located.Source, answerIn("check result").Verdicts))
	for i, want := range []ecbridge.Status{ecbridge.Proved, ecbridge.Failed, ecbridge.Admitted} {
		if got := report.Lemmas[i]; got.Status != want {
			t.Errorf("%s is %s, not %s", got.Proof.Name, got.Status, want)
		}
	}
}
