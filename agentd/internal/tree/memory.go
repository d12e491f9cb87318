package tree

import (
	"fmt"
	"slices"

	"ecls/internal/prose"
)

// Failure is a tactic that did not help with a goal.
type Failure struct{ Tactic, Why string }

// Piece is a script that has closed a goal.
type Piece struct {
	Script, Branch string
	// From has the goal as its focus, and To is the first state without it.
	From, To *State
}

// Failures lists what has failed on a goal, oldest first.
func (t *Tree) Failures(goal string) []Failure { return slices.Clone(t.failures[prose.OneLine(goal)]) }

// Piece finds a script that has closed a goal.
func (t *Tree) Piece(goal string) (Piece, bool) {
	piece, ok := t.pieces[prose.OneLine(goal)]
	return piece, ok
}

// noteDeadEnd blames the step that b took from fork, if that is on its path.
func (t *Tree) noteDeadEnd(b *Branch, fork *State, what string) {
	path := b.State.Path()
	i := slices.Index(path, fork)
	if i < 0 || i == len(path)-1 {
		return
	}
	why := "accepted, " + what
	if further := len(path) - 2 - i; further > 0 {
		why += fmt.Sprintf(" (%d more steps were made)", further)
	}
	if rejected := b.State.Rejected; len(rejected) > 0 {
		last := rejected[len(rejected)-1]
		why += fmt.Sprintf("; last, `%s` got: %s", prose.Abridge(last.Tactic, 80), prose.Abridge(last.Why, 160))
	}
	t.remember(fork.Goals, Failure{Tactic: path[i+1].Tactic(), Why: why})
}

// remember files a failure under the first of goals, the focus.
func (t *Tree) remember(goals []string, f Failure) {
	if len(goals) == 0 {
		return
	}
	key := prose.OneLine(goals[0])
	others := slices.DeleteFunc(t.failures[key], func(old Failure) bool { return prose.OneLine(old.Tactic) == prose.OneLine(f.Tactic) })
	t.failures[key] = append(others, f)
}

// notePieces finds the goals that the step to s has closed: the focus of each
// ancestor with one goal more, as far up as the count never fell that low.
func (t *Tree) notePieces(s *State) {
	path := s.Path()
	for i := len(path) - 2; i >= 0 && len(path[i].Goals) > len(s.Goals); i-- {
		key := prose.OneLine(path[i].Goals[0])
		if _, known := t.pieces[key]; !known && len(path[i].Goals) == len(s.Goals)+1 {
			t.pieces[key] = Piece{Script: script(path[i+1:]), Branch: s.Branch, From: path[i], To: s}
		}
	}
}

// ClosedOnPath lists the largest pieces between the root and s, in order.
func (t *Tree) ClosedOnPath(s *State) []Piece {
	var pieces []Piece
	path := s.Path()
	for from := 0; from < len(path); from++ {
		open := len(path[from].Goals)
		length := slices.IndexFunc(path[from:], func(later *State) bool { return len(later.Goals) < open })
		if length > 0 {
			to := from + length
			pieces = append(pieces, Piece{Script: script(path[from+1 : to+1]), Branch: path[to].Branch, From: path[from], To: path[to]})
			from = to - 1
		}
	}
	return pieces
}

// Best is the state with the most to show: the most goals closed, then the most
// steps, among the states that the branches were left in.
func (t *Tree) Best() *State {
	best, bestScore := t.States[0], []int{0, 1}
	for _, b := range t.Branches {
		path, closed := b.State.Path(), 0
		for _, s := range path[1:] {
			closed += max(0, len(s.Parent.Goals)-len(s.Goals))
		}
		if score := []int{closed, len(path)}; slices.Compare(score, bestScore) > 0 {
			best, bestScore = b.State, score
		}
	}
	return best
}
