//go:build corpus

package surface_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"testing"
	"time"
)

type ratio struct{ Good, All int }

func (r *ratio) count(good bool) {
	if r.All++; good {
		r.Good++
	}
}

func (r ratio) share() float64 { return 100 * float64(r.Good) / float64(max(r.All, 1)) }

func (r ratio) String() string { return fmt.Sprintf("%d of %d (%.1f%%)", r.Good, r.All, r.share()) }

// figures are the counts of a run. They can be saved, so that a later run goes on where this one stopped.
type figures struct {
	Replayed, Parsed, LiveFirst, LiveAny, Restored, Identical, Accepted ratio
	FalseWarnings, LongestList                                          int
	Times                                                               []time.Duration
	Sizes                                                               []int
	// Done is the number of proofs measured in each file, and Seen holds the goals counted in the latest file.
	Done map[string]int
	Seen map[string]bool
}

// resume reads the counts in a scratch file, if there is one, and writes them back when the test ends.
func resume(t *testing.T, path string) *figures {
	f := &figures{Done: map[string]int{}, Seen: map[string]bool{}}
	if path == "" {
		return f
	}
	saved, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(saved, f)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatalf("TALLY: %v: name a new file", err)
	}
	t.Cleanup(func() {
		text, _ := json.Marshal(f)
		if err := os.WriteFile(path, text, 0o600); err != nil {
			t.Error(err)
		}
	})
	return f
}

func percentile[T int | time.Duration](values []T, p int) T {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[(len(values)-1)*p/100]
}

func (f *figures) report(t *testing.T) {
	fmt.Printf("proofs replayed to their end:             %v\n", f.Replayed)
	fmt.Printf("distinct goals parsed:                    %v\n", f.Parsed)
	fmt.Printf("fact was live, first step of a sentence:  %v\n", f.LiveFirst)
	fmt.Printf("fact was live, any step of a chain:       %v\n", f.LiveAny)
	fmt.Printf("longest list of resources:                %d\n", f.LongestList)
	fmt.Printf("arguments deleted, first fix is accepted: %v\n", f.Accepted)
	fmt.Printf("  and restores the step:                  %v\n", f.Restored)
	fmt.Printf("  with the author's very goals:           %v\n", f.Identical)
	fmt.Printf("false warnings of missing modules:        %d\n", f.FalseWarnings)
	fmt.Printf("view of %d states: median %v, 95th percentile %v\n", len(f.Times),
		percentile(f.Times, 50).Round(time.Microsecond*100), percentile(f.Times, 95).Round(time.Microsecond*100))
	fmt.Printf("text beyond the goal: median %d characters, 95th percentile %d\n", percentile(f.Sizes, 50), percentile(f.Sizes, 95))
	for name, target := range map[string]struct {
		ratio
		least float64
	}{"goals parsed": {f.Parsed, 99}, "facts live": {f.LiveAny, 90}, "steps restored": {f.Restored, 90}} {
		if target.All > 0 && target.share() < target.least {
			t.Errorf("%s: %v is under %.0f%%", name, target.ratio, target.least)
		}
	}
}
