package eval

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
)

// String describes the settings in one line.
func (s Setup) String() string {
	parts := []string{"agent " + cmp.Or(s.Agent, "default"), fmt.Sprintf("%g s a lemma", s.BudgetSeconds)}
	if s.Baseline {
		parts[0] = "one-line baseline"
	}
	if s.RawOutput {
		parts = append(parts, "raw checker output")
	}
	if s.SingleAgent {
		parts = append(parts, "one agent")
	}
	if s.Checker != "" {
		parts = append(parts, s.Checker)
	}
	return strings.Join(parts, ", ")
}

var columns = []string{"", "Lemmas", "Proved", "Rate", "Median time", "Length", "Error rate", "Friction", "Backtracks", "Cost"}

// cells formats the figures under columns.
func (f Figures) cells() []string {
	seconds, length := "-", "-"
	if f.Proved > 0 {
		seconds, length = fmt.Sprintf("%.1f s", f.MedianSeconds), fmt.Sprintf("%.2f", f.LengthRatio)
	}
	return []string{
		f.Group, fmt.Sprint(f.Lemmas), fmt.Sprint(f.Proved), percent(f.SolveRate), seconds, length,
		percent(f.ErrorRate), percent(f.Friction), fmt.Sprintf("%.1f", f.Backtracks), fmt.Sprintf("%.2f", f.Cost),
	}
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

func (s Summary) groups() []Figures { return slices.Concat([]Figures{s.All}, s.ByShape, s.BySet) }

// Text draws the report for a terminal.
func (r *Report) Text() string {
	summary := summarise(r.Results)
	var text strings.Builder
	fmt.Fprintf(&text, "%s\n\n", r.Setup)
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, strings.Join(columns, "\t"))
	for _, figures := range slices.Concat(summary.groups(), summary.ByFile) {
		_, _ = fmt.Fprintln(table, strings.Join(figures.cells(), "\t"))
	}
	_ = table.Flush() // A strings.Builder cannot fail.
	for _, result := range r.Results {
		if result.Status == Unloadable {
			fmt.Fprintf(&text, "%s:%d: %s does not load: %q\n", result.File, result.Line, result.Name, result.Reason)
		}
	}
	if left := r.Planned - len(r.Results); left > 0 {
		fmt.Fprintf(&text, "\nUnfinished: %d of %d lemmas are left. Run the same command to go on.\n", left, r.Planned)
	}
	return text.String()
}
