package diagnosis

import (
	"cmp"
	"strings"

	"ecls/compiler/internal/diag"
	"ecls/internal/ec/goal"
	"ecls/internal/prose"
)

// Limits on the goal that a message shows.
const (
	longestGoal       = 900
	longestHypothesis = 160
	mostHypotheses    = 8
)

// showGoal spells the goal that the step failed on, if the reader cannot see it because it arose inside the sentence.
// The goal that the provers got is always shown.
func (q *inquiry) showGoal() string {
	if q.ir == nil {
		return ""
	}
	g, start := q.ir.Goal, cmp.Or(q.focus(q.Before), &goal.Goal{})
	if q.found.Code != diag.CodeSMTFailed && g.Text == start.Text {
		return ""
	}
	var added []string
	for _, h := range g.Hypotheses {
		if old := start.Hypothesis(h.Name); h.Role == goal.Fact && (old == nil || old.Text != h.Text) {
			added = append(added, "\n  with "+h.Name+": "+prose.Abridge(h.Text, longestHypothesis))
		}
	}
	opening := "The goal is: "
	if q.doubtful {
		opening = "The first goal that the provers do not prove quickly is: "
	}
	return opening + spell(g) + strings.Join(added[max(0, len(added)-mostHypotheses):], "")
}

func spell(g *goal.Goal) string {
	if len(g.Programs) == 0 {
		return elide(cmp.Or(g.Conclusion.Text, g.Judgement().String()), longestGoal)
	}
	return string(g.Kind) + ". " + frontiers(g) + "\n  pre = " + elide(g.Pre.Text, longestGoal/3) + "\n  post = " + elide(g.Post.Text, longestGoal/3)
}

// elide puts a formula on one line, and shortens it in the middle, since what is to be proved comes last.
func elide(formula string, limit int) string {
	runes := []rune(prose.OneLine(formula))
	if len(runes) <= limit {
		return string(runes)
	}
	return string(runes[:limit/2]) + " … " + string(runes[len(runes)-limit/2:])
}
