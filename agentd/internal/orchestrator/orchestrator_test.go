package orchestrator

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecls/agentd/internal/runlog"
)

// scene plays a search by hand, and keeps the decisions that have not been expected yet.
type scene struct {
	t         *testing.T
	o         Orchestrator
	now       runlog.Millis
	at        map[string]int
	states    int
	decisions []string
}

func newScene(t *testing.T, change func(*runlog.Plan)) *scene {
	t.Helper()
	plan := runlog.Plan{
		Agents: []runlog.Member{{Name: "model"}}, Budget: 1_000_000, InitialAgents: 2, MaxAgents: 4, MaxDepth: 6,
		MaxGiveUps: 3, SpawnAfterRejections: 4, SpawnAfter: 100, PruneAfter: 1000,
	}
	if change != nil {
		change(&plan)
	}
	s := &scene{t: t, at: map[string]int{}, states: 1}
	s.send(runlog.Event{Kind: runlog.Start, Plan: &plan})
	s.send(runlog.Event{Kind: runlog.Root, Goals: []string{"root"}})
	return s
}

func (s *scene) send(e runlog.Event) {
	e.At = s.now
	for _, d := range s.o.Observe(e) {
		text := fmt.Sprintf("%s %s", d.Kind, d.Branch)
		switch d.Kind {
		case runlog.Spawn:
			s.at[d.Branch], text = d.State, fmt.Sprintf("%s at %d", text, d.State)
		case runlog.Halt:
			text += d.Reason
		}
		s.decisions = append(s.decisions, text)
	}
}

func (s *scene) steps(branch string, tactics ...string) {
	for _, tactic := range tactics {
		s.send(runlog.Event{Kind: runlog.Step, Branch: branch, From: s.at[branch], State: s.states, Text: tactic, Goals: []string{fmt.Sprint(s.states)}})
		s.at[branch] = s.states
		s.states++
	}
}

func (s *scene) repeat(times int, kind runlog.Kind, branch string) {
	for range times {
		s.send(runlog.Event{Kind: kind, Branch: branch, State: s.at[branch]})
	}
}

func (s *scene) undo(branch string, to int) {
	s.send(runlog.Event{Kind: runlog.Undo, Branch: branch, From: s.at[branch], State: to})
	s.at[branch] = to
}

func (s *scene) wait(d runlog.Millis) {
	s.now += d
	s.send(runlog.Event{Kind: runlog.Tick})
}

func (s *scene) expect(decisions ...string) {
	s.t.Helper()
	if diff := cmp.Diff(decisions, s.decisions); diff != "" {
		s.t.Fatalf("decisions (-want +got):\n%s", diff)
	}
	s.decisions = nil
}

func TestStallSpawnsAtTheParentAndTheChildPrunesIt(t *testing.T) {
	s := newScene(t, func(p *runlog.Plan) { p.InitialAgents = 1 })
	s.expect("spawn 1 at 0")
	s.steps("1", "proc.", "wp.")
	s.repeat(4, runlog.Reject, "1")
	s.expect()
	s.wait(100)
	s.expect("spawn 1.0 at 1")
	s.repeat(10, runlog.Reject, "1")
	s.steps("1.0", "sp.")
	s.wait(1000)
	s.expect()
	s.steps("1.0", "skip.")
	s.expect("prune 1")
	s.send(runlog.Event{Kind: runlog.Pass, Branch: "1.0"})
	s.expect("halt branch 1.0 has finished")
}

func TestOnlyAStructuralUndoSpawnsAndOnlyOnce(t *testing.T) {
	s := newScene(t, nil)
	s.expect("spawn 1 at 0", "spawn 2 at 0")
	s.steps("1", "proc.", "wp; inline *.", "apply call_spec.")
	s.undo("1", 2)
	s.expect()
	s.undo("1", 1)
	s.expect("spawn 1.0 at 1")
	s.steps("1", "while (true).")
	s.undo("1", 1)
	s.expect()
}

func TestPruningSparesABranchThatIsBacktracking(t *testing.T) {
	s := newScene(t, func(p *runlog.Plan) { p.InitialAgents = 3 })
	s.expect("spawn 1 at 0", "spawn 2 at 0", "spawn 3 at 0")
	s.steps("1", "wp.", "wp.", "wp.", "wp.", "wp.", "wp.")
	s.steps("2", "wp.", "wp.", "wp.", "wp.")
	s.steps("3", "wp.")
	s.wait(999)
	s.undo("2", 7)
	s.expect()
	s.wait(1)
	s.expect("prune 3")
	s.wait(2000)
	s.expect("prune 2")
}

func TestThreeGiveUpsWithoutProgressEndAnAgent(t *testing.T) {
	s := newScene(t, func(p *runlog.Plan) { p.Single = true })
	s.expect("spawn 1 at 0")
	s.repeat(2, runlog.GiveUp, "1")
	s.steps("1", "proc.")
	s.repeat(2, runlog.GiveUp, "1")
	s.undo("1", 0)
	s.send(runlog.Event{Kind: runlog.Step, Branch: "1", State: 1}) // The same step again is no progress.
	s.expect()
	s.repeat(1, runlog.GiveUp, "1")
	s.expect("stop 1", "halt no agent found a proof")
}

func TestADeadAgentIsReplacedWhereItWasButNotForEver(t *testing.T) {
	s := newScene(t, func(p *runlog.Plan) { p.Single = true })
	s.steps("1", "proc.")
	for _, branch := range []string{"1", "1.0", "1.0.0"} {
		s.repeat(1, runlog.Crash, branch)
	}
	s.expect("spawn 1 at 0", "spawn 1.0 at 1", "spawn 1.0.0 at 1", "halt no agent found a proof")
}

func TestADeterministicAgentIsNeverCopiedOrPruned(t *testing.T) {
	s := newScene(t, func(p *runlog.Plan) {
		p.Agents, p.InitialAgents = []runlog.Member{{Name: "builtin", Deterministic: true}, {Name: "model"}}, 3
	})
	s.expect("spawn 1 at 0", "spawn 2 at 0", "spawn 3 at 0")
	s.repeat(10, runlog.Reject, "1")
	s.steps("2", "wp.", "wp.", "wp.", "wp.")
	s.wait(5000)
	s.expect("prune 3")
}

func TestResumeRestartsTheBranchesThatWereAtWork(t *testing.T) {
	s := newScene(t, nil)
	s.steps("2", "proc.")
	s.repeat(1, runlog.Exit, "1")
	s.send(runlog.Event{Kind: runlog.Cancel})
	s.send(runlog.Event{Kind: runlog.Resume, Deadline: 50})
	s.wait(50)
	s.expect("spawn 1 at 0", "spawn 2 at 0", "halt the search was cancelled", "spawn 2.0 at 1", "halt the time ran out")
}
