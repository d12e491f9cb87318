package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"ecls/internal/terminal"
	"ecls/lsp"
)

func newServeCommand(common *commonFlags) *cobra.Command {
	command := &cobra.Command{Use: "serve", Short: "Run the language server, on stdio", Args: cobra.NoArgs}
	static := command.Flags().Bool("static", false, "start no checker and no agent, whatever the editor says")
	command.Flags().Bool("stdio", true, "speak on stdio, which is the only transport")
	command.Flags().Int("clientProcessId", 0, "")
	_ = command.Flags().MarkHidden("clientProcessId") // Some clients add it. The initialize request says the same.
	address := registerCluster(command)

	command.RunE = func(command *cobra.Command, _ []string) error {
		cluster, done, err := address.forEditor(command)
		if err != nil {
			return err
		}
		defer done()
		bridge, _, err := common.load()
		bridge.NoProcess = *static
		options := lsp.Options{Bridge: bridge, Version: version(), Cluster: cluster}
		if err != nil {
			// A mistake in the settings file must not cost the user the editor's support.
			options.Warning = "ecls: " + err.Error()
		}
		if terminal.Is(os.Stdin) {
			fmt.Fprintln(command.ErrOrStderr(), "ecls: this is the language server, which an editor starts. Press Ctrl-C and see `ecls --help`.")
		}
		// Writing to an editor that has died must not end ecls before it has ended its checkers.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
		err = lsp.Serve(command.Context(), closable(command.InOrStdin()), command.OutOrStdout(), options)
		if errors.Is(err, lsp.ErrNoShutdown) {
			return errFindings
		}
		return err
	}
	return command
}

// closable returns a reader whose Close unblocks a Read, as that of standard input does not.
// Nothing can wait for the goroutine that is left reading: it ends with the process.
func closable(in io.Reader) io.ReadCloser {
	reader, writer := io.Pipe()
	go func() {
		_, err := io.Copy(writer, in)
		writer.CloseWithError(err)
	}()
	return reader
}
