package job

import (
	"fmt"
	"strings"
)

// Stall is what a failed search learnt. Nothing in it is proved.
type Stall struct {
	// Partial is the whole script of the best attempt, with a marked admit for
	// each open goal. It is empty when no step was made.
	Partial string `json:"partial,omitempty"`
	// Edit puts Partial into the request's text, and ends the proof in "admitted.".
	Edit *Edit `json:"edit,omitempty"`
	// Goals are the goals that the attempt left, in the order of its admits.
	Goals []OpenGoal `json:"goals"`
}

// OpenGoal is a goal that no agent closed.
type OpenGoal struct {
	// Text is the goal as EasyCrypt prints it.
	Text string `json:"text"`
	// Tried lists the last tactics that failed on it.
	Tried []Attempt `json:"tried,omitempty"`
	// Findings say what the goal suggests about the decomposition of the proof.
	Findings []string `json:"findings,omitempty"`
	// Lemma is the goal as a lemma of its own, when EasyCrypt accepts it as one.
	Lemma *Extract `json:"lemma,omitempty"`
}

// Attempt is a tactic that failed, and why.
type Attempt struct {
	Tactic string `json:"tactic"`
	Why    string `json:"why"`
}

// Extract is an open goal stated as an admitted lemma.
type Extract struct {
	Name string `json:"name"`
	// Text is the declaration with its admitted proof.
	Text string `json:"text"`
	// Edit inserts Text before the lemma that was searched.
	Edit Edit `json:"edit"`
}

// Text renders the report for a person.
func (s *Stall) Text() string {
	var b strings.Builder
	if s.Partial != "" {
		fmt.Fprintf(&b, "Best partial proof (not proved):\n%s\n", indent(s.Partial))
	}
	for i, goal := range s.Goals {
		fmt.Fprintf(&b, "\nOpen goal %d of %d:\n%s\n", i+1, len(s.Goals), indent(goal.Text))
		for _, attempt := range goal.Tried {
			fmt.Fprintf(&b, "Tried `%s`: %s\n", attempt.Tactic, attempt.Why)
		}
		for _, finding := range goal.Findings {
			fmt.Fprintf(&b, "Note: %s\n", finding)
		}
		if goal.Lemma != nil {
			fmt.Fprintf(&b, "As a lemma:\n%s\n", indent(goal.Lemma.Text))
		}
	}
	return strings.TrimLeft(b.String(), "\n")
}

func indent(text string) string {
	lines := strings.Split(strings.Trim(text, "\n"), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight("    "+line, " ")
	}
	return strings.Join(lines, "\n")
}
