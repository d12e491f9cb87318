package install

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"ecls/compiler"
	"ecls/internal/disk"
	"ecls/internal/ec/reply"
	"ecls/internal/prose"
	"ecls/internal/scratch"
	"ecls/internal/stamp"
)

const configTimeout = time.Minute

// Installation is what `easycrypt config` and the files behind it say.
type Installation struct {
	Program string `json:"program"`
	// Version is the tag that EasyCrypt prints. It may be "n/a", and does not identify a build.
	Version string `json:"version"`
	// Library is the load path before any project adds to it.
	Library []compiler.LoadDir `json:"library"`
	// Provers are names with versions, as in Z3@4.13.3.
	Provers []string `json:"provers"`
	// Why3Config is empty if `easycrypt why3config` was never run.
	Why3Config string `json:"why3Config"`
	// Build is a digest of the checker, the provers and their settings. It is empty if the
	// checker's executable cannot be found behind a wrapper, and then no verdict is stored.
	Build string `json:"build"`
	// Stamps cover every file that Build depends on.
	Stamps []stamp.Stamp `json:"stamps"`

	settingsFiles []string
	// pinned means that only a change to a stamped file or to the environment can change the answer.
	pinned bool
}

// Request says which installation to inspect, and where.
type Request struct {
	Program string
	// Flags are passed on: -why3 and -no-evict change what EasyCrypt sees.
	Flags    []string
	CacheDir string
}

// Inspect runs `easycrypt config`, unless an earlier answer is known to hold still.
func Inspect(ctx context.Context, request Request) (*Installation, error) {
	if installation := recall(request); installation != nil {
		return installation, nil
	}
	output, executables, err := runConfig(ctx, request)
	if err != nil {
		return nil, err
	}
	config := reply.ParseConfig(output)
	if config.Version == "" {
		return nil, cannotRun(request.Program, output)
	}
	installation := &Installation{
		Program: request.Program, Version: config.Version, Library: library(config.LoadPath),
		Provers: config.Provers, Why3Config: config.Why3Config, settingsFiles: config.SettingsFiles,
	}
	installation.identify(executables)
	if installation.pinned {
		remember(request, installation)
	}
	return installation, nil
}

// runConfig also returns the executables that it saw running, to see through a wrapper script.
func runConfig(ctx context.Context, request Request) (string, []string, error) {
	limited, cancel := context.WithTimeout(ctx, configTimeout)
	defer cancel()
	// EasyCrypt would take the settings of a project above its working directory.
	dir := "/"
	if neutral, err := scratch.New(); err == nil {
		defer neutral.Remove()
		dir = neutral.Path
	}
	var output bytes.Buffer
	command := exec.CommandContext(limited, request.Program, append([]string{"config"}, request.Flags...)...)
	command.Dir, command.Env = dir, Environment(request.Program)
	command.Stdout, command.Stderr = &output, &output
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	command.WaitDelay = time.Second
	if err := command.Start(); err != nil {
		return "", nil, errors.Join(ctx.Err(), cannotRun(request.Program, err.Error()))
	}
	executables, err := watchExecutables(command)
	switch {
	case ctx.Err() != nil:
		return "", nil, ctx.Err()
	case err != nil:
		return "", nil, cannotRun(request.Program, output.String()+" ("+err.Error()+")")
	}
	return output.String(), executables, nil
}

func cannotRun(program, output string) *Error {
	const shown = 400
	output = prose.OneLine(output)
	return &Error{
		Cause:  fmt.Sprintf("`%s config` does not answer as EasyCrypt does: %q", program, output[:min(len(output), shown)]),
		Remedy: "Run that command to see the fault, name another program with --easycrypt, or install EasyCrypt again: " + Guide,
	}
}

// library leaves out what is not on this file system, as behind a wrapper that starts a container.
func library(loadPath []string) (dirs []compiler.LoadDir) {
	for _, item := range loadPath {
		namespace, path, _ := strings.Cut(item, "@")
		if _, err := os.Stat(path); err == nil && filepath.IsAbs(path) {
			dirs = append(dirs, compiler.LoadDir{Namespace: namespace, Path: disk.Abs(path)})
		}
	}
	return dirs
}
