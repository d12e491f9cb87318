package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"ecls/agentd"
)

func newWorkerCommand(common *commonFlags) *cobra.Command {
	command := &cobra.Command{
		Use:   "worker --cluster URL",
		Short: "Take jobs from a cluster",
		Long: "Check proofs and search for them, for whoever runs check, prove or eval with the same --cluster.\n" +
			"Sources and provers' settings come with each job. Agents and keys come from this machine's settings.",
		Example: "  ecls worker --cluster nats://hub:4222 -j 8",
		Args:    cobra.NoArgs,
	}
	var worker agentd.Worker
	cluster, flags := registerCluster(command), command.Flags()
	// A job keeps a checker and its provers busy.
	flags.IntVarP(&worker.Slots, "jobs", "j", max(runtime.GOMAXPROCS(0)/2, 1), "run `N` jobs at once")
	flags.DurationVar(&worker.Grace, "grace", 5*time.Second, "on SIGTERM, how long jobs may go on before they are handed back")
	flags.StringVar(&worker.Name, "name", "", "what submitters call this worker (default HOST/PID)")
	command.RunE = func(command *cobra.Command, _ []string) (err error) {
		for _, name := range []string{"include", "recursive", "prover", "timeout", "step-timeout"} {
			if flags.Changed(name) {
				return fmt.Errorf("--%s comes with each job: give it to check, prove or eval", name)
			}
		}
		switch {
		case cluster.URL == "":
			return errors.New("name the NATS server, as in `ecls worker --cluster nats://HOST:4222`")
		case worker.Slots < 1 || worker.Grace < 0:
			return errors.New("-j must be at least 1, and --grace cannot be negative")
		case worker.Name == "":
			worker.Name = fmt.Sprintf("%s/%d", hostname(), os.Getpid())
		}
		if worker.Bridge, worker.Settings, err = common.load(); err != nil {
			return err
		}
		encoder := zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig())
		worker.Journal = zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(command.ErrOrStderr())), zap.InfoLevel))
		worker.Address = cluster.ClusterAddress
		return worker.Work(command.Context())
	}
	return command
}
