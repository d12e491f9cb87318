// Package process runs one `easycrypt cli -emacs` and keeps in step with it.
//
// A prompt cannot frame a reply: one write can bring several, an interrupt can add one, and
// source text can imitate one. So every exchange ends with a pragma whose name is a secret of
// this process. EasyCrypt warns that it does not know the pragma, and that warning ends the reply.
package process

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"

	"ecls/internal/ec/reply"
)

// Config says how to start a checker.
type Config struct {
	Program string
	Args    []string
	Dir     string
	Env     []string
	// Scratch is a folder to remove if ecls is killed.
	Scratch string
	// Restore, if not nil, is applied to all that the checker prints.
	Restore func(printed string) string
	// Niceness lowers the priority of the checker and its provers.
	Niceness int
	// MemoryLimit, in bytes, ends a checker that grows past it during one command. 0 is no limit.
	MemoryLimit int64
}

// Checker is a running EasyCrypt. It is not safe for concurrent use.
// Between calls it prints no goals and is in strict mode.
type Checker struct {
	config   Config
	watchdog *exec.Cmd
	lifeline *os.File
	command  *exec.Cmd
	input    *os.File
	output   *os.File
	lines    *bufio.Reader

	secret  string
	markers int
	state   int
	broken  bool
}

// StartError is a checker that never gave its first prompt.
type StartError struct {
	Message string
	// Refused means that EasyCrypt gave the message, and would give it again.
	Refused bool
}

func (e *StartError) Error() string { return "EasyCrypt did not start: " + e.Message }

// The watchdog leads the checker's process group and ends it when ecls is gone, even by SIGKILL.
// A checker that is busy does not notice that its input has closed.
const watchdogScript = `trap '' INT; read -r _; [ -z "$1" ] || rm -rf -- "$1"; kill -s KILL 0`

// Start starts a checker and waits for its first prompt.
func Start(ctx context.Context, config Config) (*Checker, error) {
	c := &Checker{config: config, secret: "ecls_" + strings.ToLower(rand.Text()[:16])}
	if err := errors.Join(c.startWatchdog(), ctx.Err()); err != nil {
		c.Close()
		return nil, err
	}
	if err := c.startEasyCrypt(); err != nil {
		c.Close()
		return nil, &StartError{Message: err.Error()}
	}
	answer, err := c.exchange(ctx, "pragma silent.")
	if err != nil {
		c.Close()
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if answer.Failure != nil {
			return nil, &StartError{Message: answer.Failure.Message, Refused: true}
		}
		return nil, &StartError{Message: strings.TrimSpace(err.Error() + "\n" + answer.Text)}
	}
	return c, nil
}

func (c *Checker) startWatchdog() error {
	held, lifeline, err := os.Pipe()
	if err != nil {
		return err
	}
	defer held.Close()
	c.lifeline = lifeline
	watchdog := exec.Command("/bin/sh", "-c", watchdogScript, "ecls-watchdog", c.config.Scratch)
	watchdog.Stdin, watchdog.Dir, watchdog.Env = held, "/", []string{"PATH=/usr/bin:/bin:" + os.Getenv("PATH")}
	watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := watchdog.Start(); err != nil {
		return err
	}
	c.watchdog = watchdog
	return nil
}

func (c *Checker) startEasyCrypt() error {
	stdin, input, err := os.Pipe()
	if err != nil {
		return err
	}
	defer stdin.Close()
	c.input = input
	// Errors go to stderr and prompts to stdout. Only a shared pipe keeps their order.
	output, stdout, err := os.Pipe()
	if err != nil {
		return err
	}
	defer stdout.Close()
	c.output, c.lines = output, bufio.NewReaderSize(output, 64<<10)

	command := exec.Command(c.config.Program, append([]string{"cli", "-emacs"}, c.config.Args...)...)
	command.Dir, command.Env = c.config.Dir, c.config.Env
	command.Stdin, command.Stdout, command.Stderr = stdin, stdout, stdout
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: c.group()}
	if err := command.Start(); err != nil {
		return err
	}
	c.command = command
	if c.config.Niceness > 0 {
		_ = syscall.Setpriority(syscall.PRIO_PGRP, c.group(), c.config.Niceness) // Only speed is at stake.
	}
	return nil
}

func (c *Checker) group() int { return c.watchdog.Process.Pid }

// signal reaches the whole group, since the program may be a wrapper script.
func (c *Checker) signal(signal syscall.Signal) { _ = syscall.Kill(-c.group(), signal) }

// State returns the number in the last prompt.
func (c *Checker) State() int { return c.state }

// Broken reports whether the checker has died or fallen out of step. Then it can only be closed.
func (c *Checker) Broken() bool { return c.broken }

// Close ends the checker. Why3's server and the provers exit when it does.
func (c *Checker) Close() {
	c.broken = true
	if c.watchdog != nil {
		c.signal(syscall.SIGKILL)
	}
	for _, pipe := range []*os.File{c.input, c.output, c.lifeline} {
		_ = pipe.Close() // A nil file only returns an error.
	}
	for _, command := range []*exec.Cmd{c.command, c.watchdog} {
		if command != nil {
			_ = command.Process.Kill()
			_ = command.Wait()
		}
	}
	c.command, c.watchdog = nil, nil
}

// Replay is Run with every smt call taken on trust. It is only for a sentence that has been
// accepted in strict mode in this same state.
func (c *Checker) Replay(ctx context.Context, sentence string) (reply.Reply, error) {
	return c.Run(ctx, "pragma Proofs:weak.\n"+sentence+"\npragma Proofs:check.")
}

// Goals returns what EasyCrypt prints for all open goals.
func (c *Checker) Goals(ctx context.Context) (string, error) {
	answer, err := c.Run(ctx, "pragma Goals:printall.\npragma verbose.\npragma silent.")
	return answer.Text, err
}

// Undo returns to an earlier state. It is too quick to be worth interrupting.
func (c *Checker) Undo(state int) error {
	if state == c.state {
		return nil
	}
	answer, err := c.exchangeWithin(undoTimeout, fmt.Sprintf("undo %d.", state))
	if err == nil && answer.State != state {
		err = fmt.Errorf("%w: undo %d led to state %d", ErrOutOfStep, state, answer.State)
	}
	c.broken = c.broken || err != nil
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("%w: undo got no answer", ErrOutOfStep)
	}
	return err
}

// Run sends commands, which the lexer has cleaned. If ctx ends first, they are
// interrupted and undone. After any other error the checker is broken.
func (c *Checker) Run(ctx context.Context, commands string) (reply.Reply, error) {
	if err := ctx.Err(); err != nil {
		return reply.Reply{}, err
	}
	before := c.state
	answer, err := c.exchange(ctx, commands)
	switch {
	case err == nil && answer.Mode != strictMode:
		err = fmt.Errorf("%w: it is in mode %q", ErrOutOfStep, answer.Mode)
	case err != nil && errors.Is(err, ctx.Err()):
		c.broken = c.interrupt() != nil || c.Undo(before) != nil
		return reply.Reply{}, err
	}
	c.broken = c.broken || err != nil
	return answer, err
}
