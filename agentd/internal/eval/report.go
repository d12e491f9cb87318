package eval

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/google/renameio/v2/maybe"

	"ecls/agentd/internal/job"
)

// Version is the version of the report format that this build writes and reads.
const Version = 1

// Report is the outcome of a benchmark, as it is stored.
type Report struct {
	Version int   `json:"version"`
	Setup   Setup `json:"setup"`
	// Planned is the number of tasks. A report with fewer results is unfinished.
	Planned int `json:"planned"`
	// Summary is derived from Results whenever the report is written.
	Summary Summary  `json:"summary"`
	Results []Result `json:"results"`
}

// Setup is what a run must share with the report that it resumes.
type Setup struct {
	// Agent is empty for the default agent.
	Agent         string  `json:"agent"`
	BudgetSeconds float64 `json:"budgetSeconds"`
	RawOutput     bool    `json:"rawOutput"`
	SingleAgent   bool    `json:"singleAgent"`
	Baseline      bool    `json:"baseline"`
	// Checker describes the provers and their timeout.
	Checker string `json:"checker"`
}

// Status is how a task ended.
type Status string

// The statuses of a task.
const (
	Proved     Status = "proved"
	Unproved   Status = "unproved"
	Unloadable Status = "unloadable" // the checker does not accept the lemma or its context today
)

// Result is one task's outcome.
type Result struct {
	Lemma
	HeldOut bool   `json:"heldOut,omitempty"`
	Status  Status `json:"status"`
	Reason  string `json:"reason,omitempty"`
	Proof   string `json:"proof,omitempty"`
	// ProofTokens is the length of Proof.
	ProofTokens int `json:"proofTokens,omitempty"`
	// Seconds runs from the loaded context to the verdict, polishing and the gate included.
	Seconds     float64 `json:"seconds"`
	LoadSeconds float64 `json:"loadSeconds"`
	Attempts    int     `json:"attempts"`
	Rejections  int     `json:"rejections"`
	Backtracks  int     `json:"backtracks"`
	Friction    float64 `json:"friction"`
	Tokens      int     `json:"tokens"`
	Cost        float64 `json:"cost"`
	// Rules is a pointer so that results can be compared with ==.
	Rules *job.Rules `json:"rules,omitempty"`
	// Run names the search's log, for `ecls runs show`.
	Run string `json:"run,omitempty"`
}

// Load reads a stored report. It returns nil if there is none.
func Load(path string) (*Report, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	var report Report
	if err := json.Unmarshal(data, &report); err != nil || report.Version == 0 {
		return nil, fmt.Errorf("%s is not a report of ecls eval: give another --out", path)
	}
	if report.Version != Version {
		return nil, fmt.Errorf("%s has format version %d, and this ecls reads version %d: upgrade, or give another --out", path, report.Version, Version)
	}
	return &report, nil
}

// JSON returns the report as it is stored.
func (r *Report) JSON() ([]byte, error) {
	r.Summary = summarise(r.Results)
	data, err := json.MarshalIndent(r, "", "  ")
	return append(data, '\n'), err
}

func (r *Report) save(path string) error {
	data, err := r.JSON()
	if err == nil {
		err = maybe.WriteFile(path, data, 0o644)
	}
	if err != nil {
		return fmt.Errorf("cannot write the report %s: %w", path, err)
	}
	return nil
}

// Summary holds the figures of a report.
type Summary struct {
	All     Figures   `json:"all"`
	ByShape []Figures `json:"byShape"`
	// BySet sets the held-out files apart. It is empty if there are none.
	BySet  []Figures `json:"bySet,omitempty"`
	ByFile []Figures `json:"byFile"`
	// Rules sums up those of the results.
	Rules job.Rules `json:"rules,omitempty"`
}

// Figures sums up a group of tasks. Unloadable tasks count in Lemmas and in nothing else but their own field.
type Figures struct {
	Group      string `json:"group"`
	Lemmas     int    `json:"lemmas"`
	Unloadable int    `json:"unloadable"`
	Proved     int    `json:"proved"`
	// SolveRate is Proved over the lemmas that load.
	SolveRate float64 `json:"solveRate"`
	// MedianSeconds and LengthRatio, a proof's tokens over the author's, are medians over proved lemmas.
	MedianSeconds float64 `json:"medianSeconds"`
	LengthRatio   float64 `json:"lengthRatio"`
	// ErrorRate is the share of all attempts that the checker rejected.
	ErrorRate float64 `json:"errorRate"`
	// Friction and Backtracks are means over the lemmas that load.
	Friction   float64 `json:"friction"`
	Backtracks float64 `json:"backtracks"`
	// Cost is the total.
	Cost float64 `json:"cost"`
}

func summarise(results []Result) Summary {
	group := func(name string, member func(Result) bool) Figures {
		return figuresOf(name, slices.DeleteFunc(slices.Clone(results), func(r Result) bool { return !member(r) }))
	}
	summary := Summary{All: figuresOf("all", results)}
	for _, r := range results {
		if r.Rules != nil {
			summary.Rules.Add(*r.Rules)
		}
	}
	for _, shape := range shapes {
		summary.ByShape = append(summary.ByShape, group(string(shape), func(r Result) bool { return r.Shape == shape }))
	}
	if slices.ContainsFunc(results, func(r Result) bool { return r.HeldOut }) {
		summary.BySet = []Figures{
			group("tuning", func(r Result) bool { return !r.HeldOut }),
			group("held out", func(r Result) bool { return r.HeldOut }),
		}
	}
	seen := map[string]bool{}
	for _, result := range results {
		if !seen[result.File] {
			seen[result.File] = true
			summary.ByFile = append(summary.ByFile, group(result.File, func(r Result) bool { return r.File == result.File }))
		}
	}
	return summary
}

func figuresOf(group string, results []Result) Figures {
	f := Figures{Group: group, Lemmas: len(results)}
	var seconds, lengths []float64
	var attempts, rejections float64
	for _, r := range results {
		switch r.Status {
		case Unloadable:
			f.Unloadable++
			continue
		case Proved:
			f.Proved++
			seconds = append(seconds, r.Seconds)
			lengths = append(lengths, ratio(float64(r.ProofTokens), float64(r.AuthorTokens)))
		}
		attempts, rejections = attempts+float64(r.Attempts), rejections+float64(r.Rejections)
		f.Friction += r.Friction
		f.Backtracks += float64(r.Backtracks)
		f.Cost += r.Cost
	}
	loaded := float64(f.Lemmas - f.Unloadable)
	f.SolveRate, f.ErrorRate = ratio(float64(f.Proved), loaded), ratio(rejections, attempts)
	f.Friction, f.Backtracks = ratio(f.Friction, loaded), ratio(f.Backtracks, loaded)
	f.MedianSeconds, f.LengthRatio = median(seconds), median(lengths)
	return f
}

func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
}
