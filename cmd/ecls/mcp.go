package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"ecls/agentd"
	"ecls/internal/disk"
)

func newMCPCommand(common *commonFlags) *cobra.Command {
	command := &cobra.Command{
		Use:   "mcp",
		Short: "Let an MCP client prove lemmas",
		Long: "Serve the Model Context Protocol, on stdio unless --http is given.\n" +
			"Clients reach the EasyCrypt files under the working directory, their own roots and the load path.",
		Args: cobra.NoArgs,
	}
	address := command.Flags().String("http", "", "serve at `127.0.0.1:PORT`, with the token $ECLS_MCP_TOKEN or a new one")
	command.RunE = func(command *cobra.Command, _ []string) error {
		err := withService(common, func(service proofService) error {
			server := agentd.MCP{Version: version(), Dir: disk.Abs(".")}
			if *address == "" {
				return service.ServeMCP(command.Context(), server, command.InOrStdin(), command.OutOrStdout())
			}
			token := os.Getenv("ECLS_MCP_TOKEN")
			shown := "$ECLS_MCP_TOKEN"
			if token == "" {
				token = rand.Text()
				shown = token
			}
			return service.ServeMCPOverHTTP(command.Context(), server, *address, token, func(url string) {
				fmt.Fprintf(command.ErrOrStderr(), "Serving MCP at %s\nAuthorization: Bearer %s\n", url, shown)
			})
		})
		if errors.Is(err, context.Canceled) {
			return nil // A signal is how a server is told to stop.
		}
		return err
	}
	return command
}
