package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// release is set by the build, with -ldflags "-X main.release=…".
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

func newVersionCommand() *cobra.Command {
	command := &cobra.Command{Use: "version", Short: "Print the version of ecls", Args: cobra.NoArgs}
	format := formatFlag(command, "text", "json")
	command.RunE = func(command *cobra.Command, _ []string) error {
		platform := runtime.GOOS + "/" + runtime.GOARCH
		if *format == "json" {
			return printJSON(command.OutOrStdout(), map[string]string{"version": version(), "go": runtime.Version(), "platform": platform})
		}
		_, err := fmt.Fprintf(command.OutOrStdout(), "ecls %s (%s, %s)\n", version(), runtime.Version(), platform)
		return err
	}
	return command
}
