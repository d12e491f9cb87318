package view

import (
	"fmt"
	"slices"
	"strings"

	"ecls/internal/ec/goal"
	"ecls/internal/prose"
)

// Limits that keep the text form short enough for a model to read at every turn.
const (
	maxSummary    = 110 // characters for a goal other than the focus
	maxSummarized = 6   // such goals listed
)

// Text renders the state for a terminal or a model: the focus as EasyCrypt prints it,
// then one line for each other goal and resource.
func (s State) Text() string {
	var b strings.Builder
	s.writeHeading(&b)
	if s.Failure != nil {
		s.Failure.write(&b)
	}
	writeGoals(&b, s.Goals)
	writeResources(&b, s.Resources)
	for _, bridge := range s.Bridges {
		fmt.Fprintf(&b, "\nBridge: %s\n", bridge.From)
		for _, hop := range bridge.Hops {
			fmt.Fprintf(&b, "  %s %s  (%s)\n", hop.Relation, hop.To, hop.Lemma)
		}
	}
	if s.Preview != nil {
		b.WriteString("\n" + s.Preview.Text())
	}
	return b.String()
}

func (s State) writeHeading(b *strings.Builder) {
	if s.Lemma == "" && len(s.Goals) == 0 {
		b.WriteString("No proof is open here.\n")
		return
	}
	if s.Lemma != "" {
		b.WriteString(s.Lemma + ": ")
	}
	b.WriteString(prose.Count(len(s.Goals), "goal"))
	if len(s.Goals) > 0 {
		fmt.Fprintf(b, ", layer %s", s.Goals[0].Layer)
	}
	if s.LastStep != nil {
		fmt.Fprintf(b, ", after `%s`", prose.Abridge(s.LastStep.Text, maxSummary))
	}
	b.WriteString("\n")
}

func writeGoals(b *strings.Builder, goals []Goal) {
	if len(goals) == 0 {
		return
	}
	fmt.Fprintf(b, "\n%s\n", goal.Trim(goals[0].Text))
	if frontier := goals[0].frontier(); frontier != "" {
		fmt.Fprintf(b, "\nFrontier: %s\n", frontier)
	}
	if len(goals) > 1 {
		b.WriteString("\nOther goals:\n")
	}
	for i, g := range goals[1:] {
		if i == maxSummarized {
			fmt.Fprintf(b, "  and %d more\n", len(goals)-1-i)
			break
		}
		fmt.Fprintf(b, "  %d. [%s] %s\n", i+2, g.Layer, g.Summary())
	}
}

func writeResources(b *strings.Builder, resources []Resource) {
	if len(resources) > 0 {
		b.WriteString("\nResources:\n")
	}
	for _, r := range resources {
		fmt.Fprintf(b, "  %-7s %s: ", r.Status, r.Name)
		if r.Status != Live {
			b.WriteString(r.Reason + "\n")
			continue
		}
		b.WriteString(r.Tactic)
		if r.Subgoals != nil {
			fmt.Fprintf(b, "  (leaves %s%s)", prose.Count(*r.Subgoals, "goal"), r.guesses())
		}
		b.WriteString("\n")
	}
}

// guesses names the arguments of a live tactic that the goal does not determine.
func (r Resource) guesses() string {
	var open []string
	for _, b := range r.Bindings {
		if b.Value == "" && slices.Contains(r.Missing, b.Name) {
			open = append(open, b.Name)
		}
	}
	if len(open) == 0 {
		return ""
	}
	return "; the goal does not determine " + strings.Join(open, ", ")
}

func (f Failure) write(b *strings.Builder) {
	where := ""
	if f.Location != nil {
		where = fmt.Sprintf(" on line %d", f.Location.Line)
	}
	fmt.Fprintf(b, "Rejected%s: `%s`\n[%s] %s\n", where, prose.Abridge(f.Step, maxSummary), f.Code, f.Message)
	for _, fix := range f.Fixes {
		fmt.Fprintf(b, "EasyCrypt accepts: %s\n", fix)
	}
}

// Text renders the preview alone.
func (p Preview) Text() string {
	var b strings.Builder
	switch {
	case p.Diagnosis != nil:
		p.Diagnosis.write(&b)
	case !p.Accepted:
		fmt.Fprintf(&b, "Rejected: `%s`\n%s\n", prose.Abridge(p.Tactic, maxSummary), p.Error)
	default:
		fmt.Fprintf(&b, "Tried, not committed: `%s` leaves %s", prose.Abridge(p.Tactic, maxSummary), prose.Count(len(p.Goals), "goal"))
		if p.Level != nil {
			fmt.Fprintf(&b, " (level %d, %s)", p.Level.Depth, p.Level.Name)
		}
		b.WriteString("\n")
		writeList(&b, "Lost", p.Lost)
		writeList(&b, "Kept", p.Kept)
		for _, message := range p.Messages {
			b.WriteString(message + "\n")
		}
		writeGoals(&b, p.Goals)
	}
	return b.String()
}

func writeList(b *strings.Builder, label string, names []string) {
	if len(names) > 0 {
		fmt.Fprintf(b, "%s: %s\n", label, strings.Join(names, ", "))
	}
}

// Summary is the goal in one short line.
func (g Goal) Summary() string {
	var summary string
	switch {
	case len(g.Procedures) > 0:
		summary = g.Kind + " " + strings.Join(g.Procedures, " ~ ")
	case len(g.Programs) > 0:
		summary = g.Kind + ", frontier " + g.frontier()
	case g.Conclusion != nil:
		summary = g.Conclusion.Text
	default:
		summary = g.Text
	}
	return prose.Abridge(summary, maxSummary)
}

func (g Goal) frontier() string {
	sides := make([]string, len(g.Programs))
	for i, program := range g.Programs {
		sides[i] = "(empty)"
		for _, line := range program.Lines {
			if line.Frontier {
				sides[i] = fmt.Sprintf("(%s) %s", line.Position, prose.Abridge(line.Text, maxSummary))
			}
		}
	}
	return strings.Join(sides, "  ~  ")
}
