package tree

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/runlog"
)

// twoBranches has branch 1 split, close A in two steps and fail on B, while branch 2 takes another route to A.
func twoBranches() *Tree {
	return Of([]runlog.Event{
		{Kind: runlog.Start, Plan: &runlog.Plan{}, Text: "lemma"},
		{Kind: runlog.Root, Goals: []string{"A and B"}},
		{Kind: runlog.Spawn, Branch: "1"},
		{Kind: runlog.Spawn, Branch: "2"},
		{Kind: runlog.Usage, Branch: "1", Tokens: 100, Cost: 3},
		{Kind: runlog.Step, Branch: "1", State: 1, Text: "\nsplit.", Goals: []string{"A", "B"}},
		{Kind: runlog.Step, Branch: "1", From: 1, State: 2, Text: "\n+ left.", Goals: []string{"A1", "B"}},
		{Kind: runlog.Step, Branch: "1", From: 2, State: 3, Text: "\n  done.", Goals: []string{"B"}},
		{Kind: runlog.Reject, Branch: "1", State: 3, Text: "smt().", Reason: "cannot prove goal"},
		{Kind: runlog.Usage, Branch: "1", Tokens: 100, Cost: 1},
		{Kind: runlog.Reject, Branch: "1", State: 3, Text: "smt().", Reason: "cannot prove goal"},
		{Kind: runlog.Step, Branch: "2", State: 4, Text: "\napply both.", Goals: []string{"A", "C"}},
	})
}

func TestBranchesShareWhatIsKnownAboutAGoal(t *testing.T) {
	tr := twoBranches()
	if piece, ok := tr.Piece(tr.Branch("2").State.Goals[0]); !ok || piece.Script != "+ left.\n  done." {
		t.Errorf("the piece for A is %+v", piece)
	}
	if _, ok := tr.Piece("A and B"); ok {
		t.Error("a goal with an open subgoal counts as closed")
	}
	if diff := cmp.Diff([]Failure{{Tactic: "smt().", Why: "cannot prove goal"}}, tr.Failures(" B\n")); diff != "" {
		t.Error(diff)
	}
	if pieces := tr.ClosedOnPath(tr.States[3]); len(pieces) != 1 || pieces[0].From.ID != 1 || tr.Best().ID != 3 {
		t.Errorf("closed pieces %+v, best state %d", pieces, tr.Best().ID)
	}
}

func TestADeadEndSaysWhy(t *testing.T) {
	tr := twoBranches()
	tr.Apply(runlog.Event{Kind: runlog.Undo, Branch: "1", From: 3, Reason: "B is false"})
	failures := tr.Failures("A and B")
	if len(failures) != 1 || failures[0].Tactic != "split." ||
		!strings.Contains(failures[0].Why, "B is false") || !strings.Contains(failures[0].Why, "cannot prove goal") {
		t.Errorf("got %+v", failures)
	}
}

func TestStatsCountDistinctAttemptsAndFriction(t *testing.T) {
	want := job.Stats{Branches: 2, Attempts: 5, Rejections: 1, Tokens: 200, Cost: 4, Friction: 0.25}
	if diff := cmp.Diff(want, twoBranches().Stats(), cmp.Comparer(func(a, b float64) bool { return math.Abs(a-b) < 1e-9 })); diff != "" {
		t.Error(diff)
	}
}

func TestAuditNeedsEveryStepInTheLog(t *testing.T) {
	tr := twoBranches()
	script := []string{"split.", "+ left.", "done."}
	if err := tr.Audit(script, []string{"B"}); err != nil {
		t.Error(err)
	}
	if tr.Audit(script, nil) == nil || tr.Audit(append(script, "smt()."), nil) == nil || tr.Audit([]string{"split.", "done."}, []string{"B"}) == nil {
		t.Error("a script that the log does not show passed")
	}
}
