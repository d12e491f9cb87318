package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"ecls/ecbridge"
	"ecls/internal/terminal"
)

func newDoctorCommand(common *commonFlags) *cobra.Command {
	command := &cobra.Command{
		Use:   "doctor [DIR]",
		Short: "Say what is installed, what is wrong, and how to mend it",
		Args:  cobra.MaximumNArgs(1),
	}
	format := formatFlag(command, "text", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		options, _, settingsErr := common.load()
		bridge := ecbridge.New(options)
		defer bridge.Close()
		findings := bridge.Doctor(command.Context(), append(args, ".")[0])
		if settingsErr != nil {
			findings = slices.Insert(findings, 0, ecbridge.Finding{Check: "settings", Status: "error", Message: settingsErr.Error()})
		}
		if *format == "text" {
			printFindings(command.OutOrStdout(), findings)
		} else if err := printJSON(command.OutOrStdout(), map[string]any{"findings": findings}); err != nil {
			return err
		}
		if slices.ContainsFunc(findings, func(f ecbridge.Finding) bool { return f.Status == "error" }) {
			return errReported
		}
		return nil
	}
	return command
}

func printFindings(out io.Writer, findings []ecbridge.Finding) {
	for _, finding := range findings {
		if finding.Source != "" {
			finding.Message += " (from " + finding.Source + ")"
		}
		fmt.Fprintf(out, "%-8s %-10s %s\n", finding.Status, finding.Check, terminal.Safe(finding.Message))
		if finding.Remedy != "" {
			fmt.Fprintf(out, "%20s%s\n", "", terminal.Safe(finding.Remedy))
		}
	}
}
