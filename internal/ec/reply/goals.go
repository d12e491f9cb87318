package reply

import (
	"strconv"
	"strings"
)

// Goals cuts what EasyCrypt prints for all goals at its "Goal #n" headings. The result is never nil.
func Goals(printed string) []string {
	goals := []string{}
	heading, rest, _ := strings.Cut(printed, "\n")
	if !strings.HasPrefix(heading, "Current goal") {
		return goals
	}
	var goal strings.Builder
	margin := ""
	for line := range strings.Lines(rest) {
		if trimmed := strings.TrimLeft(line, " "); strings.TrimSpace(trimmed) == "Goal #"+strconv.Itoa(len(goals)+2) {
			goals = append(goals, strings.Trim(goal.String(), "\n"))
			goal.Reset()
			margin = line[:len(line)-len(trimmed)]
			continue
		}
		// Only the first lines under the heading share its margin.
		line, indented := strings.CutPrefix(line, margin)
		if goal.WriteString(line); !indented {
			margin = ""
		}
	}
	return append(goals, strings.Trim(goal.String(), "\n"))
}
