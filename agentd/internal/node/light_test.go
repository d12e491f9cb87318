package node

import (
	"context"
	"testing"
	"time"

	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/tree"
	"ecls/compiler"
)

type memoryJournal struct{ tree *tree.Tree }

func (j memoryJournal) Update(f func(*tree.Tree) []runlog.Event) {
	for _, e := range f(j.tree) {
		j.tree.Apply(e)
	}
}

// slowChecker rejects everything after a second, unless a limit cuts it short.
type slowChecker struct {
	compiler.Prober
	asked *int
}

func (slowChecker) ID() string { return "state" }

func (slowChecker) Goals(context.Context) ([]string, error) { return []string{"goal"}, nil }

func (c slowChecker) Try(ctx context.Context, _ string) (compiler.Outcome, error) {
	*c.asked++
	return compiler.Outcome{Error: "no", Elapsed: time.Second, TimedOut: compiler.Limit(ctx) > 0}, nil
}

func TestAResumedSearchGetsItsSlowFailuresFromTheLog(t *testing.T) {
	journal := memoryJournal{tree.Of([]runlog.Event{
		{Kind: runlog.Start, Plan: &runlog.Plan{}}, {Kind: runlog.Root}, {Kind: runlog.Spawn, Branch: "1"},
	})}
	asked := 0
	at := NewManager(Config{Journal: journal, Start: slowChecker{asked: &asked}}).Node("1").Work().At
	expect := func(text string, limit time.Duration, wantAsked int) {
		t.Helper()
		outcome, err := at.Try(compiler.WithLimit(t.Context(), limit), text)
		if err != nil || outcome.Error != "no" || outcome.TimedOut != (limit > 0) || asked != wantAsked {
			t.Errorf("%s within %s: got %+v, %v, after %d questions", text, limit, outcome, err, asked)
		}
	}
	expect("done.", 0, 1)
	expect("smt().", time.Second, 2)

	journal.tree.Apply(runlog.Event{Kind: runlog.Resume, At: 1})
	expect("done.", 0, 2)
	expect("smt().", time.Second, 2)
	expect("smt().", 3*time.Second, 3)
	expect("auto.", 0, 4)
}

func TestBranchesShareFailuresAndClosedGoalsAtOnce(t *testing.T) {
	journal := memoryJournal{tree.Of([]runlog.Event{
		{Kind: runlog.Start, Plan: &runlog.Plan{}}, {Kind: runlog.Root, Goals: []string{"other", "goal"}},
		{Kind: runlog.Spawn, Branch: "1"}, {Kind: runlog.Spawn, Branch: "2"},
		{Kind: runlog.Step, Branch: "2", State: 1, Text: "exact h.", Goals: []string{"goal"}},
	})}
	n := NewManager(Config{Journal: journal, Start: slowChecker{asked: new(int)}}).Node("1")
	for _, text := range []string{"search (+).", "smt()."} {
		if _, err := n.Work().At.Try(t.Context(), text); err != nil {
			t.Fatal(err)
		}
	}
	if got := adviceOn(journal.tree, journal.tree.States[1], ""); got != "Failed before on this goal:\n  `smt().`: no" {
		t.Errorf("the other branch reads %q", got)
	}
	if got := n.Closer("other"); len(got) != 1 || got[0] != "\nexact h." || n.Closer("goal") != nil {
		t.Errorf("the goal that the other branch closed has the script %q", got)
	}
}
