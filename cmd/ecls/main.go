// Command ecls is a language server, checker front end and prover for EasyCrypt.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"ecls/internal/terminal"
)

// The exit statuses.
const (
	exitClean    = 0
	exitFindings = 1 // a file has errors, or a lemma is left unproved
	exitTrouble  = 2 // ecls could not do the job
)

// errFindings ends a command that has done its job and printed what is wrong.
var errFindings = errors.New("there are findings")

// errReported ends a command that could not do its job, and has said why.
var errReported = errors.New("the job could not be done")

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	// A second signal is not caught, so it ends a shutdown that takes too long.
	context.AfterFunc(ctx, stop)

	switch err := newRootCommand().ExecuteContext(ctx); {
	case err == nil:
		return exitClean
	case errors.Is(err, errFindings):
		return exitFindings
	case errors.Is(err, errReported):
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "ecls: interrupted")
	default:
		fmt.Fprintln(os.Stderr, "ecls:", terminal.Safe(err.Error()))
	}
	return exitTrouble
}
