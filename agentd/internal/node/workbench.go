package node

import (
	"fmt"
	"path/filepath"
	"strings"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/task"
	"ecls/agentd/internal/tree"
	"ecls/compiler"
	"ecls/internal/ec/source"
	"ecls/internal/prose"
)

// Limits that keep the workbench short enough to start a conversation with.
const (
	maxAdvice = 6
	maxShapes = 10
	maxTactic = 200
	maxWhy    = 240
)

// assignment says what is to be proved.
func (n *Node) assignment() string {
	t := n.m.Task
	statement := fmt.Sprintf("%s, line %d:\n%s", filepath.Base(t.Path), t.Line(), t.Source.Slice(t.Proof.Statement.Span))
	if above := n.m.declarationsAbove(); above != "" {
		statement = paragraphs("Just above the lemma, without proofs:\n"+above, "To prove, in "+statement)
	}
	switch t.Mode {
	case job.Repair:
		return paragraphs(statement, "This proof no longer works. Mend it, and keep the steps that still do:\n"+task.ScriptOf(t.Source, t.Proof))
	case job.Minimize:
		return paragraphs(statement, "Reach the same goals as this sentence, giving each smt only the lemmas that it needs:\n"+t.Old())
	case job.Goal:
		if t.Old() != "" && !task.IsBareAdmit(t.Old()) {
			return paragraphs(statement, "Reach the same goals as this sentence, without admit:\n"+t.Old())
		}
		return paragraphs(statement, "Close the first goal below, and leave the others.")
	default:
		return statement
	}
}

// describe is the view of a state, with what the search knows about its focus.
func (n *Node) describe(s *tree.State, view compiler.State, justRejected string) string {
	switch {
	case n.m.closed(s):
		return "No goal is left. Submit finish."
	case n.m.Task.RawOutput:
		return rawGoals(s.Goals)
	}
	var advice string
	n.m.read(func(t *tree.Tree) { advice = adviceOn(t, s, justRejected) })
	return paragraphs(view.Text(), advice)
}

func rawGoals(goals []string) string {
	if len(goals) == 0 {
		return "No more goals"
	}
	return fmt.Sprintf("Current goal (remaining: %d)\n\n%s", len(goals), goals[0])
}

func adviceOn(t *tree.Tree, s *tree.State, justRejected string) string {
	if len(s.Goals) == 0 {
		return ""
	}
	var closed string
	if piece, ok := t.Piece(s.Goals[0]); ok {
		closed = fmt.Sprintf("Branch %s has closed this goal, and auto reuses its script:\n%s", piece.Branch, piece.Script)
	}
	var lines []string
	for _, f := range lastOf(t.Failures(s.Goals[0]), maxAdvice) {
		if f.Tactic != justRejected {
			lines = append(lines, fmt.Sprintf("`%s`: %s", prose.Abridge(f.Tactic, maxTactic), prose.Abridge(f.Why, maxWhy)))
		}
	}
	return paragraphs(closed, section("Failed before on this goal", lines))
}

// workbench is the bookkeeping that an agent would otherwise rebuild from its transcript.
func (n *Node) workbench() (text string) {
	n.m.read(func(t *tree.Tree) {
		b := t.Branch(n.branch)
		text = paragraphs(
			section("Script so far. Each [checkpoint] is a safe prefix to undo to", scriptLines(b.State)),
			section("Closed pieces", pieceLines(t.ClosedOnPath(b.State))),
			section("Open subgoals", goalLines(t, b.State.Goals[:max(0, len(b.State.Goals)-len(n.m.Rest))])),
			section("Failed tactic shapes", shapeLines(t)),
			section("Other branches", branchLines(t, b)))
	})
	return text
}

func scriptLines(s *tree.State) []string {
	var lines []string
	for _, step := range s.Path() {
		tactic := "(start)"
		if step.Parent != nil {
			tactic = step.Tactic()
		}
		lines = append(lines, fmt.Sprintf("[%d] %s  (%s)", step.ID, tactic, prose.Count(len(step.Goals), "goal")))
	}
	return lines
}

func pieceLines(pieces []tree.Piece) []string {
	var lines []string
	for _, piece := range pieces {
		lines = append(lines, fmt.Sprintf("[%d] to [%d]: %s", piece.From.ID, piece.To.ID, conclusionOf(piece.From.Goals[0])))
	}
	return lines
}

func goalLines(t *tree.Tree, goals []string) []string {
	var lines []string
	for i, goal := range goals {
		line := fmt.Sprintf("%d. %s", i+1, conclusionOf(goal))
		if failures := t.Failures(goal); len(failures) > 0 {
			line += fmt.Sprintf("  (%s)", prose.Count(len(failures), "failed tactic"))
		}
		lines = append(lines, line)
	}
	return lines
}

// conclusionOf is what follows the rule under a goal's hypotheses, on one line.
func conclusionOf(goal string) string {
	if _, below, found := strings.Cut(goal, "-----\n"); found {
		goal = below
	}
	return prose.Abridge(goal, maxTactic)
}

// shapeLines groups the rejections of the whole search by their first word and their error.
func shapeLines(t *tree.Tree) []string {
	var shapes []string
	counts := map[string]int{}
	for _, s := range t.States {
		for _, f := range s.Rejected {
			shape := fmt.Sprintf("%s: %s", headOf(f.Tactic), prose.Abridge(f.Why, 100))
			if counts[shape]++; counts[shape] == 1 {
				shapes = append(shapes, shape)
			}
		}
	}
	var lines []string
	for _, shape := range lastOf(shapes, maxShapes) {
		lines = append(lines, fmt.Sprintf("%s  (%s)", shape, prose.Count(counts[shape], "time")))
	}
	return lines
}

func headOf(tactic string) string {
	for _, token := range source.Lex(tactic) {
		if token.Text != "by" && strings.Trim(token.Text, "+-*") != "" {
			return token.Text
		}
	}
	return "(nothing)"
}

func branchLines(t *tree.Tree, own *tree.Branch) []string {
	var lines []string
	for _, b := range t.Branches {
		if b != own {
			lines = append(lines, fmt.Sprintf("%s is at [%d], %s, after %s with %s",
				b.ID, b.State.ID, b.Fate, prose.Count(len(b.State.Path())-1, "step"), prose.Count(len(b.State.Goals), "goal")))
		}
	}
	return lastOf(lines, maxAdvice)
}

func section(title string, lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return title + ":\n  " + strings.Join(lines, "\n  ")
}

func lastOf[T any](items []T, n int) []T { return items[max(0, len(items)-n):] }
