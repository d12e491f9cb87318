package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"ecls/agentd"
	"ecls/ecbridge"
	"ecls/internal/terminal"
)

type evalFlags struct {
	selection agentd.EvalSelection
	plan      agentd.EvalPlan
	match     string
	budget    time.Duration
	format    *string
	cluster   *clusterFlags
}

func newEvalCommand(common *commonFlags) *cobra.Command {
	var flags evalFlags
	command := &cobra.Command{
		Use:   "eval PATH...",
		Short: "Benchmark an agent: hide the proofs of files, and prove their lemmas again",
		Long: "Hide the proofs of files, prove their lemmas again, and write a report as JSON and as HTML.\n" +
			"The files are not changed. Run the same command again to go on with an unfinished report.",
		Example: "  ecls eval --sample 20 --budget 10s proofs/\n  ecls eval --baseline --out baseline.json proofs/",
		RunE:    func(command *cobra.Command, paths []string) error { return runEval(command, common, flags, paths) },
	}
	set, setup := command.Flags(), &flags.plan.Setup
	flags.format = formatFlag(command, "text", "json")
	flags.cluster = registerCluster(command)
	set.StringVar(&setup.Agent, "agent", "", "the agent's `NAME`, or several joined by commas (default from the settings)")
	set.DurationVar(&flags.budget, "budget", 30*time.Second, "the time for each lemma, once its context is loaded")
	set.BoolVar(&setup.Baseline, "baseline", false, "run no agent, and try a fixed list of one-line proofs")
	set.BoolVar(&setup.RawOutput, "raw-output", false, "show agents the checker's own output in place of the compiled view")
	set.BoolVar(&setup.SingleAgent, "single-agent", false, "run one agent in place of the tree")
	set.StringVar(&flags.match, "match", "", "take only the lemmas whose qualified name matches `REGEXP`")
	set.BoolVar(&flags.selection.Inline, "inline", false, "also take lemmas proved by 'by' and realized obligations")
	set.IntVar(&flags.selection.Sample, "sample", 0, "take `N` lemmas at random")
	set.Uint64Var(&flags.selection.Seed, "seed", 1, "the seed of --sample")
	set.StringArrayVar(&flags.plan.HeldOut, "held-out", nil, "also report the lemmas of `PATH` apart (repeat for several)")
	set.IntVarP(&flags.plan.Jobs, "jobs", "j", 1, "search `N` lemmas at once")
	set.StringVarP(&flags.plan.Out, "out", "o", "ecls-eval.json", "the report's JSON `FILE`, beside which its HTML page goes")
	command.MarkFlagsMutuallyExclusive("baseline", "agent")
	return command
}

func (f *evalFlags) validate(paths []string) (err error) {
	switch {
	case len(paths) == 0:
		return errors.New("name the files or folders whose lemmas to prove again, as in `ecls eval proofs/`")
	case f.budget <= 0 || f.plan.Jobs < 1 || f.selection.Sample < 0:
		return errors.New("--budget, -j and --sample must be positive")
	case filepath.Ext(f.plan.Out) != ".json":
		return errors.New("--out must end in .json: the HTML page gets the same name with .html")
	case f.match != "":
		if f.selection.Match, err = regexp.Compile(f.match); err != nil {
			return fmt.Errorf("--match: %w", err)
		}
	}
	return nil
}

func runEval(command *cobra.Command, common *commonFlags, flags evalFlags, paths []string) error {
	if err := flags.validate(paths); err != nil {
		return err
	}
	options, user, err := common.load()
	if err != nil {
		return err
	}
	if flags.plan.Setup.Baseline && options.Timeout == 0 {
		options.Timeout = 1
	}
	cluster, err := flags.cluster.connect(command)
	if err != nil {
		return err
	}
	defer cluster.Close(command.Context())
	if flags.plan.Jobs = flags.cluster.jobs(command, flags.plan.Jobs); cluster == nil {
		options.Jobs = flags.plan.Jobs
	}
	bridge := ecbridge.New(options)
	defer bridge.Close()

	flags.plan.Setup.BudgetSeconds, flags.plan.Setup.Checker = flags.budget.Seconds(), describeProvers(options)
	flags.plan.OnResult = func(result agentd.EvalResult, done, total int) {
		line := fmt.Sprintf("[%d/%d] %-10s %5.1f s  %s:%d %s", done, total, result.Status, result.Seconds, result.File, result.Line, result.Name)
		_, _ = fmt.Fprintln(command.ErrOrStderr(), terminal.Safe(line))
	}
	service := agentd.New(agentd.Options{Bridge: bridge, Settings: user, Log: options.Log, Cluster: cluster})
	report, err := service.Eval(command.Context(), paths, flags.selection, flags.plan)
	if report == nil || len(report.Results) == 0 {
		return err
	}
	page := strings.TrimSuffix(flags.plan.Out, ".json") + ".html"
	if err = errors.Join(err, writeEvalPage(report, page), printEval(command.OutOrStdout(), report, *flags.format)); err == nil {
		_, _ = fmt.Fprintf(command.ErrOrStderr(), "Wrote %s and %s.\n", flags.plan.Out, page)
	}
	return err
}

func describeProvers(options ecbridge.Options) string {
	description := "the project's provers"
	if len(options.Provers) > 0 {
		description = strings.Join(options.Provers, " and ")
	}
	if options.Timeout > 0 {
		description += fmt.Sprintf(" with a timeout of %d s", options.Timeout)
	}
	return description
}

func writeEvalPage(report *agentd.EvalReport, path string) error {
	page, err := report.HTML()
	if err != nil {
		return err
	}
	return os.WriteFile(path, page, 0o644)
}

func printEval(out io.Writer, report *agentd.EvalReport, format string) error {
	if format == "text" {
		_, err := io.WriteString(out, terminal.Safe(report.Text()))
		return err
	}
	data, err := report.JSON()
	if err == nil {
		_, err = out.Write(data)
	}
	return err
}
