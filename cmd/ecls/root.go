package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

func newRootCommand() *cobra.Command {
	common := &commonFlags{}
	root := &cobra.Command{
		Use:   "ecls",
		Short: "A language server, checker and prover for EasyCrypt",
		Long: "ecls keeps EasyCrypt in sync with your editor, says what applies at each point of a proof, and proves lemmas.\n" +
			"With no command it is the language server, on stdio.",
		Version:           version(),
		SilenceUsage:      true,
		SilenceErrors:     true,
		PersistentPreRunE: func(*cobra.Command, []string) error { return common.validate() },
	}
	common.register(root)
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w: see `%s --help`", err, command.CommandPath())
	})
	root.AddCommand(
		newServeCommand(common),
		newCheckCommand(common),
		newGoalsCommand(common),
		newProveCommand(common),
		newRunsCommand(common),
		newMCPCommand(common),
		newEvalCommand(common),
		newWorkerCommand(common),
		newDoctorCommand(common),
		newVersionCommand(),
	)
	// `ecls` alone is `ecls serve`.
	if serve, _, err := root.Find([]string{"serve"}); err == nil && serve != root {
		root.RunE = serve.RunE
		root.Flags().AddFlagSet(serve.LocalNonPersistentFlags())
	}
	return root
}
