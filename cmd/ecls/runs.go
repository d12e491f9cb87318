package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"ecls/agentd"
	"ecls/internal/sourcefile"
	"ecls/internal/terminal"
)

func newRunsCommand(common *commonFlags) *cobra.Command {
	command := &cobra.Command{
		Use:   "runs",
		Short: "List past searches, show one, or go on with it",
		Long:  "List past searches, newest first.\nA RUN is an id, or its start or end. Without one, show and resume take the newest.",
		Args:  cobra.NoArgs,
	}
	format := formatFlag(command, "text", "json")
	limit := command.Flags().UintP("limit", "n", 20, "list at most `N` runs")
	command.RunE = func(command *cobra.Command, _ []string) error {
		return withService(common, func(service proofService) error {
			runs, err := service.Runs(int(min(*limit, 1<<30)))
			if err != nil {
				return err
			} else if *format == "json" {
				return printJSON(command.OutOrStdout(), map[string]any{"runs": runs})
			}
			return printRuns(command.OutOrStdout(), runs)
		})
	}
	command.AddCommand(newShowRunCommand(common), newResumeRunCommand(common))
	return command
}

func printRuns(out io.Writer, runs []agentd.RunSummary) error {
	rows := "RUN\tSTATUS\tTIME\tAGENT\tLEMMA\tFILE\n"
	if len(runs) == 0 {
		rows = "There is no run yet: `ecls prove` makes one.\n"
	}
	for _, r := range runs {
		rows += fmt.Sprintf("%s\t%s\t%.1f s\t%s\t%s\t%s\n", r.Run, r.Status, r.Seconds, r.Agent, r.Lemma, r.File)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	_, err := io.WriteString(table, terminal.Safe(rows))
	return errors.Join(err, table.Flush())
}

// runCommand is a subcommand that works on one run.
func runCommand(common *commonFlags, command *cobra.Command, f func(proofService, agentd.Run) error) *cobra.Command {
	command.Args = cobra.MaximumNArgs(1)
	command.RunE = func(_ *cobra.Command, args []string) error {
		return withService(common, func(service proofService) error {
			run, err := service.FindRun(strings.Join(args, ""))
			if err != nil {
				return err
			}
			return f(service, run)
		})
	}
	return command
}

func newShowRunCommand(common *commonFlags) *cobra.Command {
	command := &cobra.Command{Use: "show [RUN]", Short: "Draw a search's proof tree"}
	page := command.Flags().String("html", "", "write one self-contained web page to `FILE`")
	return runCommand(common, command, func(_ proofService, run agentd.Run) error {
		if *page == "" {
			_, err := io.WriteString(command.OutOrStdout(), terminal.Safe(run.Text()))
			return err
		}
		if isSource(*page) {
			return fmt.Errorf("--html would overwrite the EasyCrypt file %s: give a name such as run.html", *page)
		}
		var html bytes.Buffer
		if err := run.WriteHTML(&html); err != nil {
			return err
		}
		return os.WriteFile(*page, html.Bytes(), 0o666)
	})
}

func newResumeRunCommand(common *commonFlags) *cobra.Command {
	command := &cobra.Command{Use: "resume [RUN]", Short: "Go on with a search that was killed or ran out of time"}
	output := registerProofOutput(command)
	return runCommand(common, command, func(service proofService, run agentd.Run) error {
		return resume(command.Context(), service, run, output)
	})
}

func resume(ctx context.Context, service proofService, run agentd.Run, output *proofOutput) error {
	req, result, err := service.Resume(ctx, run.Run, output.budget.Duration, output.progress(0, 1))
	if output.status(""); err != nil {
		return err
	}
	file, err := sourcefile.Read(req.Path)
	switch {
	case err != nil || file.Text == req.Text:
	case result.Status == agentd.Proved:
		result, err = service.Transplant(ctx, req, result, file.Text)
	case len(output.editsOf(result)) > 0:
		err = fmt.Errorf("%s has changed since the search began", req.Path)
	}
	if err != nil {
		// What was found is still shown, as a diff of the text that was searched.
		file, output.write = &sourcefile.File{Path: req.Path, Text: req.Text}, false
	}
	output.begin(file)
	output.add(result)
	if err != nil {
		output.trouble = fmt.Errorf("the result does not fit the file as it is now: %w", err)
	}
	return output.end(ctx, service.bridge)
}
