package tree

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ecls/internal/prose"
)

// Audit checks a script against the log: each of its sentences must be logged
// as accepted in the state that the one before it led to, and the last must
// leave exactly the goals in rest.
func (t *Tree) Audit(sentences, rest []string) error {
	if len(t.States) == 0 {
		return errors.New("the run's log has no first state")
	}
	at := t.States[0]
	for _, sentence := range sentences {
		next := at.Child(sentence)
		if next == nil {
			return fmt.Errorf("the run's log does not show `%s` accepted at checkpoint %d", strings.TrimSpace(sentence), at.ID)
		}
		at = next
	}
	if !slices.Equal(at.Goals, rest) {
		return fmt.Errorf("the run's log shows %s left by the script", prose.Count(len(at.Goals), "goal"))
	}
	return nil
}
