package orchestrator

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/tree"
)

// simulation runs agents that act at random, and watches the orchestrator through the tree alone.
type simulation struct {
	t    *rapid.T
	plan runlog.Plan
	o    Orchestrator
	tree *tree.Tree
	log  []runlog.Event
	now  runlog.Millis
}

func drawPlan(t *rapid.T) runlog.Plan {
	upTo := func(low, high int, label string) int { return rapid.IntRange(low, high).Draw(t, label) }
	plan := runlog.Plan{
		Single: upTo(0, 5, "single") == 5, Budget: runlog.Millis(upTo(1, 20_000, "budget")),
		InitialAgents: upTo(1, 4, "initial"), MaxAgents: upTo(1, 6, "agents"), MaxDepth: upTo(0, 4, "depth"),
		MaxTurns: 20 * upTo(0, 10, "turns"), MaxTokens: 2000 * upTo(0, 10, "tokens"), MaxCost: float64(upTo(0, 10, "cost")),
		MaxGiveUps: 3, SpawnAfterRejections: upTo(1, 4, "rejections"),
		SpawnAfter: runlog.Millis(upTo(0, 200, "spawnAfter")), PruneAfter: runlog.Millis(upTo(0, 500, "pruneAfter")),
	}
	for i := range upTo(1, 3, "members") {
		plan.Agents = append(plan.Agents, runlog.Member{Name: fmt.Sprint("agent", i), Deterministic: upTo(0, 3, "deterministic") == 3})
	}
	return plan
}

func simulate(t *rapid.T) *simulation {
	s := &simulation{t: t, plan: drawPlan(t), tree: tree.Of(nil)}
	s.send(runlog.Event{Kind: runlog.Start, Plan: &s.plan})
	s.send(runlog.Event{Kind: runlog.Root, Goals: []string{"root"}})
	for s.tree.Halted == "" {
		if s.now >= s.plan.Budget {
			t.Fatalf("still running at %d, with a budget of %d", s.now, s.plan.Budget)
		}
		if len(s.live()) == 0 {
			t.Fatal("still running with no agent")
		}
		s.now += runlog.Millis(rapid.IntRange(10, 100).Draw(t, "delay"))
		s.act(rapid.SampledFrom(s.live()).Draw(t, "branch"))
	}
	return s
}

func (s *simulation) live() []*tree.Branch {
	return slices.DeleteFunc(slices.Clone(s.tree.Branches), func(b *tree.Branch) bool { return b.Fate != tree.Live })
}

var moves = slices.Concat(
	slices.Repeat([]runlog.Kind{runlog.Step, runlog.Reject, runlog.Step, runlog.Reject, runlog.Usage, runlog.Undo, runlog.Tick}, 8),
	[]runlog.Kind{runlog.GiveUp, runlog.GiveUp, runlog.GiveUp, runlog.Crash, runlog.Crash, runlog.Exit, runlog.Pass})

func (s *simulation) act(b *tree.Branch) {
	e := runlog.Event{Kind: rapid.SampledFrom(moves).Draw(s.t, "move"), Branch: b.ID, From: b.State.ID, State: b.State.ID}
	switch e.Kind {
	case runlog.Step:
		e.Text, e.State = rapid.SampledFrom([]string{"proc.", "wp.", "inline *.", "skip."}).Draw(s.t, "tactic"), len(s.tree.States)
		e.Goals = []string{fmt.Sprint(rapid.IntRange(0, 50).Draw(s.t, "goal"))}
		if known := b.State.Child(e.Text); known != nil {
			e.State = known.ID
		}
	case runlog.Undo:
		e.State = rapid.SampledFrom(append(b.State.Path(), s.tree.States...)).Draw(s.t, "checkpoint").ID
	case runlog.Usage:
		e.Tokens, e.Cost = rapid.IntRange(0, 1000).Draw(s.t, "tokens"), rapid.Float64Range(0, 0.5).Draw(s.t, "cost")
	default:
	}
	if slices.Contains([]runlog.Kind{runlog.Step, runlog.Reject, runlog.Undo, runlog.GiveUp}, e.Kind) {
		s.send(runlog.Event{Kind: runlog.Turn, Branch: b.ID})
	}
	if b.Fate == tree.Live {
		s.send(e)
	}
}

func (s *simulation) send(e runlog.Event) {
	e.At = s.now
	decisions := s.o.Observe(e)
	if e.Kind == runlog.Tick && len(decisions) == 0 {
		return // As in a real log.
	}
	for _, event := range append([]runlog.Event{e}, decisions...) {
		s.checkDecision(event)
		s.log = append(s.log, event)
		s.tree.Apply(event)
	}
	s.checkCaps()
}

func (s *simulation) checkDecision(d runlog.Event) {
	b := s.tree.Branch(d.Branch)
	switch {
	case d.Kind.IsDecision() && s.tree.Halted != "":
		s.t.Fatalf("%+v comes after the halt", d)
	case d.Kind == runlog.Spawn && (b != nil || d.State >= len(s.tree.States)):
		s.t.Fatalf("%+v reuses an id, or names no state", d)
	case (d.Kind == runlog.Prune || d.Kind == runlog.Stop) && b.Fate != tree.Live:
		s.t.Fatalf("%+v ends a branch that has ended", d)
	case d.Kind == runlog.Prune && (len(s.live()) < 2 || s.plan.Single):
		s.t.Fatalf("%+v prunes the only branch", d)
	}
}

func (s *simulation) checkCaps() {
	limit := s.plan.MaxAgents
	if s.plan.Single {
		limit = 1
	}
	if live := len(s.live()); live > limit {
		s.t.Fatalf("%d agents are live, with a cap of %d", live, limit)
	}
	stats, plan := s.tree.Stats(), s.plan
	spent := plan.MaxTurns > 0 && stats.Turns > plan.MaxTurns || plan.MaxTokens > 0 && stats.Tokens >= plan.MaxTokens ||
		plan.MaxCost > 0 && stats.Cost > plan.MaxCost+1e-9
	if spent && s.tree.Halted == "" {
		s.t.Fatalf("still running after %+v, with the plan %+v", stats, plan)
	}
}

func TestCapsHoldAndEverySearchEnds(t *testing.T) {
	seen := map[runlog.Kind]int{}
	for range 10 {
		rapid.Check(t, func(t *rapid.T) {
			for _, e := range simulate(t).log {
				seen[e.Kind]++
			}
		})
	}
	if seen[runlog.Prune] == 0 || seen[runlog.Spawn] <= seen[runlog.Root] {
		t.Errorf("the simulations were too tame: %v", seen)
	}
}

func TestALogReplaysToTheSameDecisions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		log := simulate(t).log
		var stored, replayed []runlog.Event
		if data, err := json.Marshal(log); err != nil || json.Unmarshal(data, &stored) != nil {
			t.Fatal("the log does not survive JSON")
		}
		var o Orchestrator
		for _, e := range stored {
			if !e.Kind.IsDecision() {
				replayed = append(append(replayed, e), o.Observe(e)...)
			}
		}
		if diff := cmp.Diff(log, replayed); diff != "" {
			t.Fatalf("log (-first +replayed):\n%s", diff)
		}
	})
}
