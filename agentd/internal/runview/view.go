// Package runview shows a run to a person, as text or as one self-contained web page.
package runview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"ecls/agentd/internal/job"
	"ecls/agentd/internal/runlog"
	"ecls/agentd/internal/tree"
	"ecls/internal/prose"
)

// Summary is a run in one line of a list.
type Summary struct {
	Run     string    `json:"run"`
	Started time.Time `json:"started"`
	File    string    `json:"file"`
	Lemma   string    `json:"lemma"`
	Agent   string    `json:"agent"`
	// Status is that of its result, or else "cancelled", "running" or "interrupted".
	Status  string  `json:"status"`
	Seconds float64 `json:"seconds"`
	Cost    float64 `json:"cost"`
}

// View is a run, ready to be shown.
type View struct {
	Summary
	tree *tree.Tree
}

// Of prepares a run.
func Of(run runlog.Run) View {
	t := tree.Of(run.Events)
	v := View{tree: t, Summary: Summary{
		Run: run.ID, Started: t.Start.Time, File: t.Start.Request.Path, Lemma: t.Start.Text, Agent: t.Start.Request.Agent,
		Status: "interrupted", Seconds: t.Now.Duration().Seconds(), Cost: t.Stats().Cost,
	}}
	if t.Result != nil && strings.HasPrefix(t.Result.Reason, job.Cancelled) {
		v.Status = "cancelled"
	} else if t.Result != nil {
		v.Status = string(t.Result.Status)
	} else if run.Live {
		v.Status = "running"
	}
	return v
}

// stretch is a run of states with no fork, and the stretches that fork from its last.
type stretch struct {
	Steps []step
	Forks []stretch
}

type step struct {
	job.TreeNode
	// State is nil for a move of an agent's own search.
	State *tree.State
}

// root arranges the outline, which must not be empty.
func (v View) root() stretch {
	outline := v.tree.Outline()
	children := map[string][]step{}
	for i, node := range outline {
		s := step{TreeNode: node}
		if i < len(v.tree.States) {
			s.State = v.tree.States[i]
		}
		children[node.Parent] = append(children[node.Parent], s)
	}
	return stretchFrom(children[""][0], children)
}

func stretchFrom(s step, children map[string][]step) stretch {
	line := stretch{Steps: []step{s}}
	for len(children[s.ID]) == 1 {
		s = children[s.ID][0]
		line.Steps = append(line.Steps, s)
	}
	for _, child := range children[s.ID] {
		line.Forks = append(line.Forks, stretchFrom(child, children))
	}
	return line
}

// figure is one measure of a run.
type figure struct{ Value, Name string }

func (v View) figures() []figure {
	stats := v.tree.Stats()
	figures := []figure{
		{seconds(v.tree.Now), "in all"},
		{fmt.Sprint(stats.Attempts), "tactics tried"},
		{fmt.Sprint(stats.Rejections), "rejected"},
		{fmt.Sprint(stats.Backtracks), "backtracks"},
	}
	if stats.Turns > 0 {
		figures = append(figures, figure{fmt.Sprint(stats.Turns), "turns"})
	}
	if stats.Tokens > 0 {
		figures = append(figures, figure{fmt.Sprint(stats.Tokens), "tokens"}, figure{fmt.Sprintf("%.4f", stats.Cost), "cost"})
	}
	return figures
}

// ruleRow is how one rule of the built-in prover fared.
type ruleRow struct {
	Name string
	job.RuleStats
}

// rules lists those that won, and then the others, each with the dearest first.
func (v View) rules() (rows []ruleRow) {
	for name, stats := range v.tree.Rules() {
		rows = append(rows, ruleRow{name, stats})
	}
	slices.SortFunc(rows, func(a, b ruleRow) int {
		return cmp.Or(min(b.Won, 1)-min(a.Won, 1), cmp.Compare(b.Seconds, a.Seconds), strings.Compare(a.Name, b.Name))
	})
	return rows
}

func seconds(m runlog.Millis) string { return fmt.Sprintf("%.1f s", m.Duration().Seconds()) }

// Text draws the run for a terminal. It leaves control characters for the caller to make safe.
func (v View) Text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s: %s  (%s, run %s)\n", v.Lemma, v.Status, v.File, v.Run)
	var figures []string
	for _, f := range v.figures() {
		figures = append(figures, f.Value+" "+f.Name)
	}
	b.WriteString(strings.Join(figures, ", ") + "\n")
	if len(v.tree.States) > 0 {
		b.WriteString("\n")
		writeStretch(&b, v.root(), "", "")
		b.WriteString("\n")
	}
	for _, branch := range v.tree.Branches {
		fmt.Fprintf(&b, "Branch %s (%s) began at [%d] because %s. %s\n", branch.ID, branch.Agent, branch.Origin.ID, branch.Why, fateOf(branch))
	}
	for i, row := range v.rules() {
		if i == 0 {
			fmt.Fprintf(&b, "\n%-34s %6s %8s %4s %8s\n", "Rule", "Tried", "Accepted", "Won", "Seconds")
		}
		fmt.Fprintf(&b, "%-34s %6d %8d %4d %8.2f\n", row.Name, row.Tried, row.Accepted, row.Won, row.Seconds)
	}
	if r := v.tree.Result; r != nil {
		b.WriteString(outcomeText(r))
	}
	return b.String()
}

func fateOf(b *tree.Branch) string {
	fate := prose.UpperFirst(string(b.Fate))
	if b.Reason == "" {
		return fate + "."
	}
	return fate + ": " + strings.TrimSuffix(prose.OneLine(b.Reason), ".") + "."
}

var marks = map[string]string{"closed": "●", "open": "○", "failed": "·", "pruned": "×"}

// writeStretch starts its first line with first, and the others with rest.
func writeStretch(b *strings.Builder, line stretch, first, rest string) {
	for _, s := range line.Steps {
		label, rejected := prose.Abridge(s.Label, 100), []tree.Failure(nil)
		if s.State != nil {
			label, rejected = "["+s.ID+"] "+label, s.State.Rejected
		}
		fmt.Fprintf(b, "%s%s %s  (%s)\n", first, marks[s.Status], label, s.Detail)
		for _, f := range rejected {
			fmt.Fprintf(b, "%s    ✗ %s: %s\n", rest, prose.Abridge(f.Tactic, 60), prose.Abridge(f.Why, 80))
		}
		first = rest
	}
	for i, fork := range line.Forks {
		if i == len(line.Forks)-1 {
			writeStretch(b, fork, rest+"└─", rest+"  ")
		} else {
			writeStretch(b, fork, rest+"├─", rest+"│ ")
		}
	}
}

func outcomeText(r *job.Result) string {
	text := "\nNot proved: " + r.Reason + ".\n"
	if r.Edit != nil {
		text = "\n" + r.Proof + "\n"
	}
	if len(r.Assumes) > 0 {
		text += "\nIt may rest on what is not proved: " + strings.Join(r.Assumes, ", ") + ".\n"
	}
	if r.Stall != nil {
		text += r.Stall.Text()
	}
	return text
}
