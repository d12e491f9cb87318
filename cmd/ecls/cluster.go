package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"ecls/agentd"
	"ecls/internal/terminal"
)

// clusterJobs is the default of -j on a cluster, whose workers set the pace.
const clusterJobs = 256

// clusterFlags say where the cluster is.
type clusterFlags struct{ agentd.ClusterAddress }

func registerCluster(command *cobra.Command) *clusterFlags {
	f, flags := &clusterFlags{}, command.Flags()
	flags.StringVar(&f.URL, "cluster", "", "the `URL` of the NATS server through which jobs go to workers")
	flags.StringVar(&f.Credentials, "cluster-creds", "", "the NATS credentials `FILE`")
	flags.StringVar(&f.CA, "cluster-ca", "", "require TLS, and trust the authority in this PEM `FILE`")
	flags.StringVar(&f.Certificate, "cluster-cert", "", "the PEM `FILE` with this machine's TLS certificate")
	flags.StringVar(&f.Key, "cluster-key", "", "the PEM `FILE` with that certificate's key")
	command.MarkFlagsRequiredTogether("cluster-cert", "cluster-key")
	return f
}

// open returns nil without --cluster. It does not connect yet.
func (f *clusterFlags) open(command *cobra.Command, name string, onStuck func(string)) (*agentd.Cluster, error) {
	switch {
	case f.URL != "":
		return agentd.NewCluster(f.ClusterAddress, name, onStuck), nil
	case command.Flags().Changed("cluster") || f.ClusterAddress != agentd.ClusterAddress{}:
		return nil, errors.New("name the NATS server, as in --cluster nats://HOST:4222")
	}
	return nil, nil
}

// connect returns nil without --cluster. The same command in the same place takes over from one that was killed.
func (f *clusterFlags) connect(command *cobra.Command) (*agentd.Cluster, error) {
	here, _ := os.Getwd()
	stderr := command.ErrOrStderr()
	cluster, err := f.open(command, fmt.Sprintf("%q %d %q %q", hostname(), os.Getuid(), here, os.Args[1:]), func(reason string) {
		if terminal.Is(stderr) {
			fmt.Fprint(stderr, "\r\x1b[K") // A progress bar may be on this line.
		}
		fmt.Fprintln(stderr, "ecls:", terminal.Safe(reason))
	})
	if cluster == nil {
		return nil, err
	}
	return cluster, cluster.Connect(command.Context())
}

// forEditor returns a cluster that connects at the first search, and that nothing takes over.
func (f *clusterFlags) forEditor(command *cobra.Command) (cluster *agentd.Cluster, done func(), err error) {
	cluster, err = f.open(command, agentd.NewRunID(), nil)
	return cluster, func() { cluster.Close(context.WithoutCancel(command.Context())) }, err
}

// jobs returns how many jobs to keep going, given the value of -j.
func (f *clusterFlags) jobs(command *cobra.Command, flag int) int {
	if f.URL != "" && !command.Flags().Changed("jobs") {
		return clusterJobs
	}
	return flag
}

func hostname() string {
	name, _ := os.Hostname() // A machine without a name is told apart by its process id.
	return name
}
