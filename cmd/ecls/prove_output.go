package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"ecls/agentd"
	"ecls/ecbridge"
	"ecls/internal/sourcefile"
	"ecls/internal/terminal"
)

// proofOutput takes the results of searches in one file, for `prove` and `runs resume`.
// It prints each, and collects its edit for the diff or writes it.
type proofOutput struct {
	command                 *cobra.Command
	format                  *string
	budget                  budgetFlag
	write, partial, extract bool

	file *sourcefile.File
	// text is the file's, with the edits so far.
	text    string
	results []agentd.Result
	// trouble is why the searches stopped early.
	trouble error
	bar     *progressbar.ProgressBar
}

func registerProofOutput(command *cobra.Command) *proofOutput {
	o := &proofOutput{command: command, format: formatFlag(command, "text", "json"), results: []agentd.Result{}}
	flags := command.Flags()
	flags.Var(&o.budget, "budget", "the time to search for each lemma (default from the settings, else 60s)")
	flags.BoolVar(&o.write, "write", false, "write the proofs into the file")
	flags.BoolVar(&o.partial, "partial", false, "where no proof is found, take the best partial proof, with a marked admit for each open goal")
	flags.BoolVar(&o.extract, "extract", false, "where no proof is found, add each open goal as an admitted lemma")
	return o
}

func (o *proofOutput) begin(file *sourcefile.File) { o.file, o.text = file, file.Text }

// barSteps is the resolution of the bar, which shows how much of the budget is used.
const barSteps = 1000

// status shows what is going on, on a terminal only. An empty text clears the line.
func (o *proofOutput) status(text string) {
	stderr := o.command.ErrOrStderr()
	switch {
	case text == "" && o.bar != nil:
		_ = o.bar.Clear() // A terminal that has gone needs no tidying.
		o.bar = nil
	case text != "" && terminal.Is(stderr):
		if o.bar == nil {
			o.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(stderr), progressbar.OptionSetWidth(20),
				progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
		}
		runes := []rune(terminal.Safe(text))
		o.bar.Describe(string(runes[:min(len(runes), max(terminal.Width(stderr, 80)-32, 0))]))
	}
}

func (o *proofOutput) progress(index, count int) func(agentd.Progress) {
	return func(p agentd.Progress) {
		o.status(fmt.Sprintf("%s (%d of %d), %.0f s: %s", p.Lemma, index+1, count, p.Seconds, p.Message))
		if o.bar != nil && p.Budget > 0 {
			_ = o.bar.Set(min(int(barSteps*p.Seconds/p.Budget), barSteps-1)) // A full bar would draw no more.
		}
	}
}

// add takes a result whose edits are for o.text, and reports whether to go on.
func (o *proofOutput) add(result agentd.Result) bool {
	o.status("")
	o.results = append(o.results, result)
	if result.Environment {
		o.trouble = errors.New(result.Reason)
		return false
	}
	if *o.format == "text" {
		o.print(describeResult(result))
	}
	for _, edit := range o.editsOf(result) {
		o.text = edit.Apply(o.text)
	}
	// Each proof is written when it is found, so that an interrupt loses none.
	if o.write && o.text != o.file.Text {
		o.trouble = o.file.Write(o.text)
	}
	return o.trouble == nil
}

// editsOf lists the edits to take, from the bottom of the file up.
func (o *proofOutput) editsOf(result agentd.Result) (edits []agentd.Edit) {
	if result.Edit != nil {
		return []agentd.Edit{*result.Edit}
	}
	if result.Stall == nil {
		return nil
	}
	if o.partial && result.Stall.Edit != nil {
		edits = append(edits, *result.Stall.Edit)
	}
	for _, goal := range slices.Backward(result.Stall.Goals) {
		if o.extract && goal.Lemma != nil {
			edits = append(edits, goal.Lemma.Edit)
		}
	}
	return edits
}

func describeResult(r agentd.Result) string {
	if r.Edit != nil && r.Reason != "" {
		return fmt.Sprintf("%s: %s\n", r.Lemma, r.Reason)
	}
	switch r.Status {
	case agentd.Proved:
		text := fmt.Sprintf("%s: proved in %.1f s\n", r.Lemma, r.Seconds)
		if len(r.Assumes) > 0 {
			text += "  It may rest on what is not proved: " + strings.Join(r.Assumes, ", ") + "\n"
		}
		return text
	case agentd.Closed:
		return fmt.Sprintf("%s: that step is done in %.1f s, but the lemma is not proved yet\n", r.Lemma, r.Seconds)
	case agentd.Unproved:
		text := fmt.Sprintf("%s: not proved after %.1f s: %s", r.Lemma, r.Seconds, r.Reason)
		if r.Run != "" { // A job that no worker has finished has no run.
			text += " (run " + r.Run + ")"
		}
		text += "\n"
		if r.Stall != nil {
			text += r.Stall.Text() + "\n"
		}
		return text
	default:
		return fmt.Sprintf("%s: error: %s\n", r.Lemma, r.Reason)
	}
}

func (o *proofOutput) print(text string) {
	_, _ = io.WriteString(o.command.OutOrStdout(), terminal.Safe(text)) // The exit status still tells.
}

// end prints what is left to print, and returns the command's outcome.
func (o *proofOutput) end(ctx context.Context, bridge *ecbridge.Bridge) error {
	// After a write that failed, the diff is what keeps the proof.
	var err error
	switch out := o.command.OutOrStdout(); {
	case *o.format == "json":
		diff := o.patch()
		if !utf8.ValidString(diff) {
			diff = o.file.Diff(o.text)
		}
		err = printResult(out, map[string]any{"results": o.results, "diff": diff}, bridge)
	case len(o.results) == 0:
		o.print("Nothing to prove: no lemma is admitted, empty or failing.\n")
	case terminal.Is(out):
		o.print(o.file.Diff(o.text))
	default:
		_, err = io.WriteString(out, o.patch())
	}
	if err := errors.Join(o.trouble, ctx.Err(), err); err != nil {
		return err
	}
	if slices.ContainsFunc(o.results, func(r agentd.Result) bool { return r.Edit == nil }) {
		return errFindings
	}
	return nil
}

// patch has the file's own bytes, and less context if that leaves out what a terminal would obey.
func (o *proofOutput) patch() string {
	const usualContext = 3
	for lines := usualContext; lines > 0; lines-- {
		patch := o.file.Patch(o.text, lines)
		if text := strings.ToValidUTF8(strings.ReplaceAll(patch, "\r", ""), ""); terminal.Safe(text) == text {
			return patch
		}
	}
	return o.file.Patch(o.text, usualContext)
}
