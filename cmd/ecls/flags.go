package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"ecls/ecbridge"
	"ecls/internal/settings"
)

// commonFlags are those of every command.
type commonFlags struct {
	easycrypt     string
	includeDirs   []string
	recursiveDirs []string
	provers       []string
	timeout       int
	stepTimeout   time.Duration
	logFile       string
}

func (f *commonFlags) register(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.StringVar(&f.easycrypt, "easycrypt", "", "the EasyCrypt `program` to run (default $ECLS_EASYCRYPT, then PATH, opam and Nix)")
	flags.StringArrayVarP(&f.includeDirs, "include", "I", nil, "add `DIR` or NAMESPACE:DIR to the load path")
	flags.StringArrayVarP(&f.recursiveDirs, "recursive", "R", nil, "add `DIR` and the folders below it to the load path")
	flags.StringArrayVarP(&f.provers, "prover", "p", nil, "use `PROVER` in place of those that the project and its files name (repeat for several)")
	flags.IntVar(&f.timeout, "timeout", 0, "the provers' time limit in `SECONDS` (default the project's)")
	flags.DurationVar(&f.stepTimeout, "step-timeout", 0, "give up on a sentence after this long (default 20 prover timeouts, at least 2m)")
	flags.StringVar(&f.logFile, "log", "", "append a debug log to `FILE`")
}

func (f *commonFlags) validate() error {
	if f.timeout < 0 || f.stepTimeout < 0 {
		return errors.New("a timeout cannot be negative")
	}
	for _, dir := range slices.Concat(f.includeDirs, f.recursiveDirs) {
		path := dir[strings.IndexByte(dir, ':')+1:]
		if info, err := os.Stat(path); (err != nil || !info.IsDir()) && !strings.HasPrefix(path, "~") {
			return fmt.Errorf("%s is not a folder: correct the -I or -R flag", path)
		}
	}
	return nil
}

// load reads the user's settings, and joins them with the flags into options for ecbridge.New.
func (f *commonFlags) load() (ecbridge.Options, settings.Settings, error) {
	user, settingsErr := settings.Load()
	log, logErr := f.logger()
	return ecbridge.Options{
		EasyCrypt:     f.easycrypt,
		IncludeDirs:   f.includeDirs,
		RecursiveDirs: f.recursiveDirs,
		Provers:       f.provers,
		Timeout:       f.timeout,
		StepTimeout:   f.stepTimeout,
		Trusts:        user.Trusts,
		Log:           log,
	}, user, errors.Join(settingsErr, logErr)
}

// logger never writes to stdout, which belongs to results and protocols.
func (f *commonFlags) logger() (*zap.Logger, error) {
	output, level := os.Stderr, zap.ErrorLevel
	if f.logFile != "" {
		file, err := os.OpenFile(f.logFile, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
		if err != nil {
			return zap.NewNop(), fmt.Errorf("cannot open the log: %w", err)
		}
		output, level = file, zap.DebugLevel
	}
	return zap.New(zapcore.NewCore(zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig()), zapcore.Lock(output), level)), nil
}

// formatFlag adds --format, which takes one of choices and defaults to the first.
func formatFlag(command *cobra.Command, choices ...string) *string {
	format := &choice{value: choices[0], choices: choices}
	command.Flags().Var(format, "format", "the form of the output")
	_ = command.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	return &format.value
}

type choice struct {
	value   string
	choices []string
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.choices, "|") }

func (c *choice) Set(value string) error {
	if !slices.Contains(c.choices, value) {
		return fmt.Errorf("choose one of %s", strings.Join(c.choices, ", "))
	}
	c.value = value
	return nil
}
