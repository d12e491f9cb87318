//go:build bench

package agentd

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"ecls/agentd/internal/node"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/tree"
	"ecls/internal/ectest"
)

// timedAgent times intents. Every tactic is new, so that no answer comes from a cache.
type timedAgent struct{ times map[string][]time.Duration }

const rounds = 100

func (a timedAgent) Run(ctx context.Context, n *node.Node) error {
	timed := func(name string, in node.Intent) {
		start := time.Now()
		if !must(n.Submit(ctx, in)).Accepted {
			panic(fmt.Sprintf("%+v was refused", in))
		}
		a.times[name] = append(a.times[name], time.Since(start))
	}
	fresh := 0
	step := func(intent string) node.Intent {
		fresh++
		return node.Intent{Intent: intent, Tactic: fmt.Sprintf("pose x%d := 1.", fresh)}
	}
	timed("start", node.Intent{Intent: node.Commit, Tactic: "proc."})
	for range rounds {
		for range 8 {
			timed("commit", step(node.Commit))
		}
		timed("probe", step(node.Probe))
		// The checker moves only when it is next asked, so that question counts as part of going back.
		for _, back := range []struct {
			name string
			in   node.Intent
		}{{"undo", node.Intent{Intent: node.Undo}}, {"rewind", node.Intent{Intent: node.Undo, Checkpoint: "1"}}} {
			timed(back.name, back.in)
			timed("next", step(node.Probe))
			a.times[back.name][len(a.times[back.name])-1] += a.times["next"][len(a.times["next"])-1]
		}
	}
	return nil
}

// TestBenchIntents prints the median time of each intent, with the log and
// without the compiled view. The checker's own time is included.
func TestBenchIntents(t *testing.T) {
	f := newFixtureOn(t, ectest.Live(t))
	agent := timedAgent{map[string][]time.Duration{}}
	plan := runlog.Plan{Agents: []runlog.Member{{Name: "timed"}}, Single: true, Budget: runlog.MillisOf(time.Hour)}
	req := Request{Path: f.path, Text: f.text, Lemma: "run_spec", RawOutput: true}
	result := f.search(t.Context(), req, plan, f.config(map[string]node.Agent{"timed": agent}, nil))
	if fault := tree.Of(must(f.store.Read(result.Run)).Events).Branches[0].Fault; fault != "" {
		t.Fatal(fault)
	}
	for _, name := range []string{"commit", "probe", "undo", "rewind"} {
		times := slices.Sorted(slices.Values(agent.times[name]))
		fmt.Printf("%-7s median %6.2f ms, 95th percentile %6.2f ms, of %d (target: 20 ms over the checker's own time)\n",
			name, times[len(times)/2].Seconds()*1000, times[len(times)*95/100].Seconds()*1000, len(times))
	}
}
