package main

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"ecls/agentd"
	"ecls/cmd/ecls/internal/check"
	"ecls/ecbridge"
	"ecls/internal/terminal"
)

type checkFlags struct {
	check.Options
	static  bool
	noCache bool
	format  *string
	cluster *clusterFlags
}

func newCheckCommand(common *commonFlags) *cobra.Command {
	var flags checkFlags
	command := &cobra.Command{
		Use:   "check PATH...",
		Short: "Check files or folders, and report every broken proof",
		Long: "Check files or folders with EasyCrypt, and report every broken proof.\n" +
			"The exit status is 0 without errors, 1 with errors, and 2 if the check could not be done.",
		Example: "  ecls check proofs/\n  ecls check --strict --format sarif proofs/ > ecls.sarif",
		RunE:    func(command *cobra.Command, paths []string) error { return runCheck(command, common, flags, paths) },
	}
	flags.format = formatFlag(command, "text", "json", "sarif")
	command.Flags().BoolVar(&flags.static, "static", false, "report only what is certain without EasyCrypt, and check no proof")
	command.Flags().BoolVar(&flags.noCache, "no-cache", false, "neither read nor store verdicts")
	command.Flags().IntVarP(&flags.Jobs, "jobs", "j", runtime.GOMAXPROCS(0), "check `N` proofs at once")
	command.Flags().BoolVar(&flags.Strict, "strict", false, "fail on anything admitted or unchecked and on a missing prover, and check the project's required files too")
	command.Flags().BoolVar(&flags.Assumptions, "assumptions", false, "list the axioms, open obligations and admitted lemmas in scope of each lemma")
	command.Flags().BoolVar(&flags.Timings, "timings", false, "list the checker's time for each sentence")
	flags.cluster = registerCluster(command)
	command.MarkFlagsMutuallyExclusive("static", "cluster")
	return command
}

func runCheck(command *cobra.Command, common *commonFlags, flags checkFlags, paths []string) error {
	if len(paths) == 0 {
		return errors.New("name a file or a folder to check, as in `ecls check .`")
	}
	if flags.Jobs < 1 {
		return errors.New("-j must be at least 1")
	}
	files, err := sourceFiles(paths)
	if err != nil {
		return err
	}
	options, _, err := common.load()
	if err != nil {
		return err
	}
	cluster, err := flags.cluster.connect(command)
	if err != nil {
		return err
	}
	defer cluster.Close(command.Context())
	options.Static, options.NoCache, options.KeepProvers = flags.static, flags.noCache, flags.Strict
	if flags.Jobs = flags.cluster.jobs(command, flags.Jobs); cluster == nil {
		options.Jobs = flags.Jobs
	}
	bridge := ecbridge.New(options)
	defer bridge.Close()

	out := command.OutOrStdout()
	flags.Progress, flags.Assumes = command.ErrOrStderr(), *flags.format == "json"
	if *flags.format == "text" {
		flags.OnFile = func(file *check.File) { check.PrintFile(out, file) }
	}
	service := agentd.New(agentd.Options{Bridge: bridge, Log: options.Log, Cluster: cluster})
	result, err := check.Run(command.Context(), bridge, service, files, flags.Options)
	if err != nil {
		return err
	}
	switch *flags.format {
	case "json":
		err = printResult(out, result.JSON(), bridge)
	case "sarif":
		sayReplaced(command.ErrOrStderr(), bridge)
		err = printJSON(out, result.SARIF(version()))
	default:
		sayReplaced(out, bridge)
		_, err = fmt.Fprintln(out, result.Summary())
	}
	for _, trouble := range result.Troubles {
		fmt.Fprintln(command.ErrOrStderr(), "ecls:", terminal.Safe(trouble))
	}
	switch {
	case err != nil:
		return err
	case len(result.Troubles) > 0:
		return errReported
	case result.HasErrors():
		return errFindings
	}
	return nil
}
